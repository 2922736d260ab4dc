import bz2
import contextlib
import io
import json
import lzma
import os
import random
import warnings

import networkx as nx
import openpyxl
import pandas as pd
import pytest

from costcolor import InputError, read_costs, read_graph

SEASON = [("Owls", "Foxes"), ("Foxes", "Owls")]


def written(write, **options):
    def run(graph):
        write(graph, content := io.BytesIO(), **options)
        return content.getvalue()

    return run


def metis(graph):
    lines = (" ".join(str(int(other[1:])) for other in graph[v]) for v in graph)
    return f"{len(graph)} {graph.size()}\n" + "\n".join(lines) + "\n"


def workbook(graph):
    book = openpyxl.Workbook()
    for row in [("A title",), (), ("From", "To"), *graph.edges]:
        book.active.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def lines(form, first=""):
    return lambda graph: (
        first + "".join(form.format(u, v, n) + "\n" for n, (u, v) in enumerate(graph.edges, 1))
    )


WRITERS = {
    "g.net": written(nx.write_pajek),
    "g.gexf": written(nx.write_gexf),
    "g.adjlist": written(nx.write_adjlist),
    "multiline.adjlist": written(nx.write_multiline_adjlist),
    "g.cyjs": lambda graph: json.dumps(nx.cytoscape_data(graph)),
    "g.graph": metis,
    "g.sif": lines("{}\tpp\t{}"),
    "g.dot": lambda graph: lines("{}:p -- {} [label=<<b>x</b>>] /* -- */", "strict graph {\n")(graph) + "}",
    "g.md": lines("| {} | {} |", "# Links\n\n| one | other |\n|:--|--|\n"),
    "arrows.txt": lines("{} → {}"),
    "r.txt": lines('"{2}" "{0}" "{1}"', '"V1" "V2"\n'),
    "frame.csv": lambda graph: pd.DataFrame(list(graph.edges)).to_csv(),
    "matrix.csv": lambda graph: nx.to_pandas_adjacency(graph).to_csv(),
    "counts.txt": lambda graph: lines(
        "{} {}", f"{sum(map(bool, dict(graph.degree).values()))} {graph.size()}\n"
    )(graph),
    "g.xlsx": workbook,
    "g.csv.xz": lambda graph: lzma.compress(lines("{},{}")(graph).encode()),
    "g.txt.bz2": lambda graph: bz2.compress(lines("{} {}")(graph).encode()),
}


def sample(seed):
    rng = random.Random(seed)
    graph = nx.gnm_random_graph(rng.randint(6, 45), rng.randint(8, 40), seed=seed)
    return nx.relabel_nodes(graph, lambda v: f"n{v + 1}")


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("name", WRITERS)
def test_each_format_reads_back(read, name, seed):
    def links(edges):
        return sorted(sorted(str(end).removeprefix("n") for end in edge) for edge in edges)

    assert links(read(name, WRITERS[name](sample(seed)))[0]) == links(sample(seed).edges)


def damaged(rng, content):
    content = bytearray(content.encode() if isinstance(content, str) else content)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content) + 1)
        signs = b'{}[]<>"\\,;:|*%#-=\n\t 09e.'
        start = rng.randrange(len(content) + 1)
        patch = rng.choice(
            [b"", bytes([rng.choice(signs)]), rng.randbytes(1), content[start : start + 30], b"9" * 5000]
        )
        content[at : at + rng.choice([0, 1, 1, 9, 10**6])] = patch
    return bytes(content)


OTHER_GRAPHS = {
    "out.g": "% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 1\n",
    "g.gr": "p tw 3 2\n1 2\n2 3\n",
    "m.net": '*Network x\n*Vertices 3 1\n1 "a"\n*Matrix\n1 2\n*Arcslist\n1 2 3\n*Edges\n1: 1 2 0.5\n',
    "g.json": json.dumps(
        {"rounds": [{"matches": [{"team1": {"name": "a"}, "team2": "b", "score": [1, 2]}]}]}
    ),
    "bare.txt": "0 1 0\n1 0 1\n0 1 0\n",
}
PRICES = [
    "Title\nDate;Time;Zone;Price [€/MWh]\n06.05.2024;22:00;A;1.071,30\n06.05.2024;23:00;A;N/A\nMax;;;5\n",
    "Day,1,2,3,4,5,6,7\nPrice,1,2.5,3,4,5,6,7\n",
    json.dumps(
        {"a": {"today": [{"t": 1714953600, "p": {"price": "1.5"}}] * 3, "b": [1, 2], "c": {"01:00": 2}}}
    ),
]


@pytest.mark.parametrize("name", [*WRITERS, *OTHER_GRAPHS, *range(len(PRICES))])
def test_damage_gives_a_reading_or_an_input_error(save, name):
    rng, refused = random.Random(name), 0
    content = WRITERS[name](sample(0)) if name in WRITERS else OTHER_GRAPHS.get(name) or PRICES[name]
    reader = read_graph if isinstance(name, str) else read_costs
    options = {"format": "matrix"} if name == "bare.txt" else {}
    for _ in range(max(int(os.environ.get("COSTCOLOR_SEEDS", 0)), 150)):
        refused += 1
        with warnings.catch_warnings(action="ignore"), contextlib.suppress(InputError):
            reader(save(str(name), damaged(rng, content)), **options)
            refused -= 1
    assert refused


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.csv", "Team 1,Team 2,From,To\nOwls,Foxes,10:00,11:00\nFoxes,Owls,11:00,12:00\n"),
        ("g.csv", "Div,Date,HomeTeam,AwayTeam,FTHG\nE0,11/08/23,Owls,Foxes,0\nE0,12/08/23,Foxes,Owls,2\n"),
        ("g.txt", "Owls vs Foxes\nFoxes vs Owls\n"),
        ("g.json", json.dumps({"rounds": [{"matches": [{"team1": u, "team2": v}]} for u, v in SEASON]})),
        (
            "g.json",
            json.dumps(
                {"matches": [{"homeTeam": {"id": 1, "name": u}, "awayTeam": {"name": v}} for u, v in SEASON]}
            ),
        ),
        (
            "g.json",
            json.dumps(
                [
                    {"goals": {"home": 1, "away": 0}, "teams": {"home": {"name": u}, "away": {"name": v}}}
                    for u, v in SEASON
                ]
            ),
        ),
    ],
)
def test_games_are_never_merged(read, name, text):
    assert read(name, text) == (SEASON, "")


def test_a_labelled_matrix_that_is_not_square_is_bipartite(read):
    assert read("g.csv", ",x,y,z\nann,1,,1\nbo,0,1,0\n") == ([("ann", "x"), ("ann", "z"), ("bo", "y")], "")


def test_an_edge_list_may_have_the_suffix_of_another_format(read):
    for name in ("g.graph", "g.net", "g.gr"):
        assert read(name, "1 2\n2 3\n3 4\n")[0] == [("1", "2"), ("2", "3"), ("3", "4")]


def test_a_long_cell_in_another_column_is_no_error(read):
    assert read("g.csv", f'from,to,log\na,b,"{"x " * 100_000}"\n') == ([("a", "b")], "")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.dot", "graph {} graph {}", "its own file"),
        ("g.dot", "graph " + "{" * 300, "nested over"),
        ("g.dot", "graph { a -- b", "truncated"),
        ("g.dot", "graph { {X} -- {X} }".replace("X", " ".join(map(str, range(2000)))), "the limit"),
        ("g.graph", "3 2\n2\n1 3\n", "truncated"),
        ("g.net", "*Vertices 99999999999\n", "the limit"),
        ("g.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: vertex 3 is outside"),
        ("g.gexf", '<!DOCTYPE g [<!ENTITY a "a">]><gexf/>', "entity"),
        ("g.csv", "Who,Where,From,To\nann,hall,10:00,11:00\n", "hold times"),
        ("g.bz2", bz2.compress(b"\n" * (70 << 20)), "times its size"),
        ("g.xz", lzma.compress(b"a b\n" * 99)[:-9], "truncated"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_name_the_cause(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(name, content)


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        ",a,b,c,Total\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nTotal,1,2,1,4\n",
        "```csv\nfrom,to\na,b\nb,c\n```\n",
        "from,to,n\na,b,1\nb,c,2\nTotal,,3\n",
        "Report\n,V1,V2\n1,a,b\n2,b,c\n",
    ],
)
def test_a_table_saved_another_way_reads_like_the_clean_one(read, text):
    assert read("g.csv", text)[0] == [("a", "b"), ("b", "c")]
