"""Each parser against the files that NetworkX and SciPy write, whole and damaged."""

import gzip
import io
import json
import random
import zipfile
from collections import Counter

import networkx as nx
import pytest
import scipy.io
from graphs import random_multigraph

from costcolor import InputError, read_graph
from costcolor._input.tables import limits


def written(write, graph, **options):
    content = io.BytesIO()
    write(graph, content, **options)
    return content.getvalue()


def matrix_market(graph, dense, symmetry):
    matrix = nx.to_scipy_sparse_array(graph, nodelist=sorted(graph))
    return written(
        lambda m, file: scipy.io.mmwrite(file, m, symmetry=symmetry), matrix.toarray() if dense else matrix
    )


def dimacs(graph):
    lines = [
        "c made for a test",
        f"p edge {len(graph)} {graph.size()}",
        *(f"e {u + 1} {v + 1}" for u, v in graph.edges),
    ]
    return "\n".join(lines).encode()


# The name, whether it holds multigraphs, the writer, and what becomes of vertex 0.
FORMATS = [
    ("g.gml", True, lambda g: written(nx.write_gml, g), "0"),
    ("g.graphml", True, lambda g: written(nx.write_graphml, g), "0"),
    ("g.json", True, lambda g: json.dumps(nx.node_link_data(g, edges="edges")).encode(), 0),
    ("g.json", True, lambda g: json.dumps(nx.node_link_data(g, edges="links")).encode(), 0),
    ("g.json", True, lambda g: json.dumps(list(g.edges())).encode(), 0),
    ("g.s6", True, lambda g: written(nx.write_sparse6, g, header=False), 0),
    ("g.g6", False, lambda g: written(nx.write_graph6, g, header=len(g) % 2 == 0), 0),
    ("g.col", False, dimacs, 1),
    ("g.mtx", False, lambda g: matrix_market(g, False, "general"), 1),
    ("g.mtx", False, lambda g: matrix_market(g, False, "symmetric"), 1),
    ("g.mtx", False, lambda g: matrix_market(g, True, "general"), 1),
    ("g.mtx", False, lambda g: matrix_market(g, True, "symmetric"), 1),
]


def random_graph(rng, multi):
    size = rng.choice([2, 3, 4, 8, 16, 17, 70])
    graph = nx.empty_graph(size, nx.MultiGraph if multi else nx.Graph)
    graph.add_edges_from(
        (u, v) for u, v in random_multigraph(rng, size, rng.randint(1, 40)) if multi or u != v
    )
    graph.add_edge(0, 1)
    return graph


@pytest.mark.parametrize(("name", "multi", "write", "first"), FORMATS)
def test_random_graphs_read_back_by_name_by_content_and_gzipped(read, name, multi, write, first):
    for seed in range(15):
        graph = random_graph(random.Random(seed), multi)
        label = str if first == "0" else first.__add__
        expected = Counter(frozenset(map(label, edge)) for edge in graph.edges())
        content = write(graph)
        for file, data in ((name, content), ("unnamed", content), (name + ".gz", gzip.compress(content))):
            assert Counter(map(frozenset, read(file, data)[0])) == expected


@pytest.mark.parametrize(
    ("name", "multi", "write", "first"),
    [*FORMATS, ("g.csv", False, lambda g: written(nx.write_edgelist, g, delimiter=","), "0")],
)
def test_damage_gives_a_graph_or_one_clear_line(read, name, multi, write, first):
    refusals = []
    for seed in range(60):
        rng = random.Random(seed)
        data = bytearray(write(random_graph(rng, multi)))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.randint(0, 3)] = rng.choice(
                [b"", b'"', b"[", b"]", b"\n", b"-", b"\xff", b"9" * 12, b"<", b" "]
            )
        try:
            read(name, bytes(data))
        except InputError as error:
            refusals.append(str(error))
    assert refusals
    assert all(name in message and "\n" not in message for message in refusals)


@pytest.mark.parametrize(
    ("name", "multi", "write", "first"), [entry for entry in FORMATS if entry[0] != "g.s6"]
)
@pytest.mark.parametrize("share", [0.3, 0.5, 0.9])
def test_truncated_files_are_refused(read, name, multi, write, first, share):
    content = write(nx.gnm_random_graph(40, 200, seed=0))
    with pytest.raises(InputError):
        read(name, content[: int(share * len(content))])


def test_gml_keeps_nodes_with_one_label_apart_and_parallel_edges_too(read):
    text = """Creator "x" graph [ # a comment
        node [ id 0 label "Paris" ] node [ id 1 label "Paris" ] node [ id 3 ]
        node [ id 2 label "A&amp;B [x] AT&T" ]
        edge [ source 0 target 1 ] edge [ source 1 target 0 ] edge [ source 2 target 3 ] ]"""
    assert read("g.gml", text) == (
        [("Paris (0)", "Paris (1)"), ("Paris (1)", "Paris (0)"), ("A&B [x] AT&T", "3")],
        "",
    )


@pytest.mark.parametrize(("name", "write"), [(entry[0], entry[2]) for entry in FORMATS[:5]])
def test_a_directed_graph_with_every_link_both_ways_is_merged(read, name, write):
    edges, notes = read(name, write(nx.path_graph(4).to_directed()))
    assert (len(edges), "once in each direction" in notes) == (3, True)


def test_json_labels_keep_their_kind(read):
    assert read("g.json", '[["007", 7], [[0, 1], "7"]]')[0] == [("007", 7), ((0, 1), "7")]


def test_dimacs_and_matrices_are_simple_unless_told_otherwise(read):
    text = "p edge 3 3\ne 1 2\ne 2 1\ne 2 3\n"
    assert (len(read("g.col", text)[0]), len(read("g.col", text, duplicates="keep")[0])) == (2, 3)
    edges, notes = read(
        "g.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 1 5\n1 2 0\n3 2 1e0\n"
    )
    assert (edges, "1 diagonal entries and 1 stored zeros" in notes) == ([(3, 2)], True)


def workbook():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.g6", "Bw\nBW\n", "holds 2 graphs"),
        ("g", "Bw\nBW\n", "holds 2 graphs"),
        ("g.s6", ":~~~~~~~~", "claims 68,719,476,735 vertices"),
        ("g.col", "p edge 1000000000000 1\ne 1 2\n", "line 1: claims 1,000,000,000,000 vertices"),
        ("g.col", "p edge 2 1\ne 1 3\n", "line 2: vertex 3 is outside"),
        (
            "g.mtx",
            "%%MatrixMarket matrix coordinate pattern general\n1000000000000 1000000000000 0\n",
            "claims",
        ),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 0\n", "square"),
        (
            "g.graphml",
            '<!DOCTYPE g [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>',
            "entity",
        ),
        ("g.graphml", "<graphml>" + "<a>" * 300, "nested over"),
        ("g.graphml", "<graphml><graph/>\n<graph/></graphml>", "line 2: a second graph"),
        ("g.graphml", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ("g.gml", "graph [ " + "a [ " * 300, "nested over"),
        ("g.gml", "graph [ node [ id 0 ]\nedge [ source 0 target 5 ] ]", "line 2: an edge's target '5'"),
        ("g.json", "[" * 100_000, "nested too deeply"),
        ("g.json", "[[1, 2],\n[3]]", "edge 1 is"),
        ("g.json", "[[1, null]]", "null for a vertex"),
        ("g.json", '{"nodes": []}', '"edges" or "links"'),
        ("g.xlsx", workbook(), "workbook"),
        ("g.csv", b"\xd0\xcf\x11\xe0\xa1\xb1", "workbook"),
        ("g.csv", bytes(range(256)), "not a text file"),
        ("g.csv", "é,b\nb,é".encode()[:-1], "line 2: not valid UTF-8"),
        ("g.csv", b"\xeb" + ",é\né,ü\n".encode(), "line 1: not valid UTF-8"),
        ("g.gz", gzip.compress(b"a b\n" * 99, mtime=0)[:-9], "truncated"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_refusals_name_the_cause(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(name, content)


def test_size_limits(read, monkeypatch):
    with pytest.raises(InputError, match="times its size"):
        read("g.gz", gzip.compress(b"\n" * (70 << 20)))
    monkeypatch.setattr(limits, "MAX_BYTES", 100)
    for content in (b"a b\n" * 99, gzip.compress(b"a b\n" * 99, mtime=0)):
        with pytest.raises(InputError, match="over 100 bytes"):
            read("g.txt", content)


def test_open_files_and_overrides(read, save):
    path = save("g.data", "a b\n")
    for mode in ("r", "rb"):
        with open(path, mode) as file:
            assert list(read_graph(file)) == [("a", "b")]
            assert not file.closed
    assert read("g.json", "1 2\n", format="edgelist")[0] == [("1", "2")]
    assert read("g.txt", "Łódź:b\n".encode("cp1250"), encoding="cp1250", delimiter=":") == (
        [("Łódź", "b")],
        "",
    )
    with pytest.raises(InputError, match=r"nothing\.csv: cannot be read: No such file"):
        read_graph(path.parent / "nothing.csv")
