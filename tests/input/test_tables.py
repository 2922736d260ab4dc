import csv
import io
import random

import pytest

from costcolor import InputError

EDGES = [("007", "db"), ("db", "7"), ("7", "web")]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.edges", "007 db\ndb 7\n7 web"),
        ("g.edges", "# made by hand\n\n  007   db  # first\ndb\t7\n7 web\n\n"),
        ("g.txt", "# FromNodeId\tToNodeId\n007\tdb\ndb\t7\n7\tweb\n"),
        ("g.txt", "007\tdb\n" + "db 7\n7\t\tweb\n"),
        ("g.txt", "% konect\n007 db\ndb 7\n7 web\n"),
        ("g", "Source Target\n007 db\ndb 7\n7 web\n"),
        ("g.csv", "007,db\ndb,7\n7,web\n"),
        ("g.csv", "007,\tdb\ndb,\t7\n7,\tweb\n"),
        ("g.csv", 'FROM ; to\n "007" ; db;\n;;\n\ndb;7\n7;"web"\n'),
        ("g.csv", "sep=|\nu|v\n007|db\ndb|7\n7|web\n"),
        ("g.csv", "#,Target Host,note,Source Host\n1,db,a;b,007\n2,7,c;d,db\n3,web,e;f,7\n"),
        ("g.csv", ",src,dst,,\n0,007,db,,\n1,db,7,,x\n2,7,web,,\n"),
        ("g.tsv", "from_node\tto_node\n007\tdb\ndb\t7\n7\tweb\n"),
        ("g.edgelist", "007 db {}\ndb 7 {}\n7 web {}\n"),
    ],
)
def test_plain_tables_read_without_a_note(read, name, text):
    assert read(name, text) == (EDGES, "")


@pytest.mark.parametrize(
    ("name", "text", "note"),
    [
        (
            "g.csv",
            "Transfers, March\n\nsource;target\n007;db\ndb;7\n7;web\n",
            "line 1, 'Transfers, March', is above",
        ),
        ("g.csv", "Transfers,,\nsource,target,x\n007,db\ndb,7\n7,web\n", "is above the header"),
        ("g.txt", "My network\nfrom to\n007 db\ndb 7\n7 web\n", "is above the header"),
        ("g.csv", "source,target,Weight\n007,db,1\ndb,7,2\n7,web,3\n", "'Weight' is not used"),
        ("g.csv", "one,other,duration\n007,db,1\ndb,7,2\n7,web,3\n", "'duration' is not used"),
        ("g.txt", "007 db 0,5\ndb 7 1,5\n7 web 2,5\n", "any weight"),
        ("g.txt", "007 db {'a': 1, 'b': 2}\ndb 7\n7 web\n", "any weight"),
        ("g.csv", "node1,node2\n007,db\ndb,7\n7,web\n", "read as a header"),
        ("g.csv", "007,db\n# old,row\ndb,7\n7,web\n", "starting with '#'"),
    ],
)
def test_what_is_left_out_is_said_once(read, name, text, note):
    edges, notes = read(name, text)
    assert edges == EDGES
    assert notes.count(note) == 1


@pytest.mark.parametrize(
    ("name", "text", "edges"),
    [
        ("g.txt", "a b\nc d\n", [("a", "b"), ("c", "d")]),
        ("g.txt", "s u\nu v\nv t\n", [("s", "u"), ("u", "v"), ("v", "t")]),
        ("g.txt", "s t\nu v\n", [("s", "t"), ("u", "v")]),
        ("g.txt", "gw lan\nnode1 node2\nlan x\n", [("gw", "lan"), ("node1", "node2"), ("lan", "x")]),
        ("g.csv", "host1,host2\nhost3,host4\n", [("host1", "host2"), ("host3", "host4")]),
        ("g.csv", "start,end\nstart,mid\n", [("start", "end"), ("start", "mid")]),
        ("g.csv", "New York,San José\nSan José,Oslo\n", [("New York", "San José"), ("San José", "Oslo")]),
        ("g.txt", '"New York" C#\nC# "a, b"\n', [("New York", "C#"), ("C#", "a, b")]),
        ("g.csv", "source,target\n#red,#blue\n", [("#red", "#blue")]),
        ("g.edges", "1,1 1,2\n1,2 2,2\n", [("1,1", "1,2"), ("1,2", "2,2")]),
        ("g.txt", "(0, 0) (0, 1) {}\n", [("(0, 0)", "(0, 1)")]),
        ("g.csv", "source,target\n", []),
        ("g.txt", "# nothing\n", []),
    ],
)
def test_edges_are_not_taken_for_anything_else(read, name, text, edges):
    assert read(name, text) == (edges, "")


@pytest.mark.parametrize("first", ["alpha,beta", "giver,taker"])
def test_a_first_row_that_might_be_a_header_is_read_as_an_edge_with_a_note(read, first):
    edges, notes = read("g.csv", f"{first}\nann,bob\nbob,cy\n")
    assert (len(edges), "--header" in notes) == (3, True)


@pytest.mark.parametrize("text", ["Giver,Taker\nann,bob\nbob,cy\n", "x y\n1 2\n2 3\n", "u v\nv w\nw u\n"])
def test_an_ambiguous_first_row_names_the_flags_that_settle_it(read, text):
    with pytest.raises(InputError, match=r"line 1: .*--header or --no-header"):
        read("g.txt", text)
    assert len(read("g.txt", text, header=True)[0]) == 2
    assert len(read("g.txt", text, header=False)[0]) == 3


@pytest.mark.parametrize("columns", ["Giver,taker", ["GIVER", "Taker"], "3,2", (3, 2)])
def test_columns_by_name_or_number(read, columns):
    text = "id,taker,giver\n1,db,007\n2,7,db\n3,web,7\n"
    with pytest.raises(InputError, match="--columns"):
        read("g.csv", text)
    assert read("g.csv", text, columns=columns) == (EDGES, "")


@pytest.mark.parametrize(
    ("name", "text", "options", "message"),
    [
        ("g.edges", "a b\nc\n", {}, "g.edges, line 2: an edge needs two"),
        ("g.edges", "lonely\n", {}, "line 1: an edge needs two"),
        ("g.edges", "a b\nb # c\n", {}, "line 2: an edge needs two"),
        ("g.csv", "source,target\na,b\n\n,c\n", {}, "line 4: an edge needs two"),
        ("g.csv", 'source,target\na,b\nb,"c\nc,d\n', {}, "line 3: a quotation mark is not closed"),
        ("g.csv", "source,target\nSmith, J,b\n", {}, "line 2: expected 2 fields"),
        ("g.txt", "a b\nNew York a\n", {}, "line 2: expected 2 fields"),
        ("g.csv", "source,target\na,b\nsource,target\nb,c\n", {}, "line 3: the header appears again"),
        ("g.csv", "1,2\nsource,target\n2,3\n", {}, "line 2: .* looks like a header"),
        ("g.csv", "source,target\na,b\n", {"columns": "x,y"}, "no header has"),
        ("g.csv", "a,b\n", {"columns": "x"}, "two different columns"),
        ("g.csv", "a,b\n", {"columns": "0,1"}, "counts from 1"),
        ("g.csv", "a,b\n", {"delimiter": "::"}, "one character"),
        ("g.csv", "a," * 3000, {}, "columns, which is the limit"),
        ("g.json", "[]", {"header": True}, "for tables"),
    ],
)
def test_faults_name_the_cause_and_the_line(read, name, text, options, message):
    with pytest.raises(InputError, match=message):
        read(name, text, **options)


@pytest.mark.parametrize("seed", range(120))
def test_whatever_a_spreadsheet_saves_reads_back(read, seed):
    rng = random.Random(seed)
    pieces = rng.choice([["a", "0", "7"], ["a", "é", "Ü", "0", "x y", ",", ";", '"', "'", "-", "|", "€"]])
    labels = ["n" + "".join(rng.choices(pieces, k=rng.randint(1, 4))) for _ in range(8)]
    edges = [tuple(rng.choices(labels, k=2)) for _ in range(rng.randint(1, 40))]
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(
        text, delimiter=rng.choice(",;\t"), lineterminator=rng.choice(["\n", "\r\n", "\r"]), quoting=quoting
    )
    writer.writerows([["Transfers"], []] * rng.randint(0, 1))
    writer.writerows([rng.choice([("source", "target"), ("From", "To"), ("U", "V")]), *edges])
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
    assert read("g.csv", text.getvalue().encode(encoding), duplicates="keep")[0] == edges


@pytest.mark.parametrize(
    ("text", "default", "merged"),
    [
        ("1 2\n2 1\n2 3\n3 3\n3 2\n", 3, 3),
        ("1 2\n2 1\n2 3\n", 3, 2),
        ("1 2\n1 2\n", 2, 1),
        ("1 2\n2 1\n1 2\n2 1\n", 4, 1),
        ("1 2\n3 2\n", 2, 2),
    ],
)
def test_links_merge_only_if_each_is_listed_once_each_way(read, text, default, merged):
    edges, notes = read("g.txt", text)
    assert len(edges) == default
    assert ("merged" in notes) == (default < text.count("\n"))
    assert len(read("g.txt", text, duplicates="merge")[0]) == merged
    assert len(read("g.txt", text, duplicates="keep")[0]) == text.count("\n")
