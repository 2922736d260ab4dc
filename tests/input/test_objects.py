import contextlib
import itertools

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from graphs import BOWTIE
from scipy import sparse

from costcolor import InputError, InputWarning, Rules, solve, verify

rx = pytest.importorskip("rustworkx", exc_type=ImportError, reason="Wine 8 cannot load libraries in Rust")


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_takes_the_colours_back(kind):
    graph = kind([*BOWTIE, (1, 0), (0, 1), (4, 4), ("x", (1, 2))])
    graph.add_node("alone")
    result = solve(graph)
    nx.set_edge_attributes(graph, result.to_dict(), "color")
    colors = [color for _, _, color in graph.edges(data="color")]
    assert colors == result.colors.tolist()
    assert verify(graph, result.to_dict()) == verify(list(graph.edges()), colors) == result.cost


@pytest.mark.parametrize("kind", [rx.PyGraph, rx.PyDiGraph])
def test_rustworkx_is_keyed_by_edge_index_with_its_gaps(kind):
    graph = kind()
    graph.extend_from_edge_list([(5, 6), *BOWTIE, (0, 1)])
    graph.remove_node(5)
    result = solve(graph)
    assert list(result.to_dict()) == list(graph.edge_indices()) == list(range(1, 8))
    assert result.edges == [graph.get_edge_endpoints_by_index(edge) for edge in result.to_dict()]


def test_igraph_is_keyed_by_edge_index():
    graph = igraph.Graph([*BOWTIE, (0, 1)])
    result = solve(graph)
    assert result.to_dict() == dict(enumerate(result.colors.tolist()))
    assert result.edges == graph.get_edgelist()


@pytest.mark.parametrize("kind", [sparse.csr_matrix, sparse.coo_array, sparse.lil_array, sparse.dok_array])
@pytest.mark.parametrize("symmetric", [False, True])
def test_a_sparse_matrix_is_a_simple_graph_without_its_diagonal(kind, symmetric):
    dense = np.eye(5)
    dense[tuple(np.array(BOWTIE).T)] = 2.5
    with contextlib.nullcontext() if symmetric else pytest.warns(InputWarning, match="not symmetric"):
        result = solve(kind(dense + dense.T * symmetric))
    assert result.cost == 13
    assert set(map(frozenset, result.to_dict())) == set(map(frozenset, BOWTIE))


def test_the_neighbours_in_a_dict_need_not_be_keys():
    assert solve({"ann": ["Lee", "Hill"], "bob": ["Lee"]}).edges == [
        ("ann", "Lee"),
        ("ann", "Hill"),
        ("bob", "Lee"),
    ]


def test_a_stored_zero_is_no_edge():
    assert solve(sparse.coo_array(([1, 0], ([0, 1], [1, 2])), shape=(3, 3))).edges == [(0, 1)]


def test_a_data_frame_takes_the_colours_back_by_its_index():
    frame = pd.DataFrame({"size": [1, 2, 3], "To": ["b", "c", "b"], "From": ["a", "b", "a"]}, index=[7, 3, 5])
    result = solve(frame)
    frame["color"] = pd.Series(result.to_dict())
    assert result.edges == [("a", "b"), ("b", "c"), ("a", "b")]
    assert verify(frame, frame["color"]) == 6


@pytest.mark.parametrize(
    "array",
    [
        np.array(BOWTIE, np.uint8),
        np.array(BOWTIE) * 10**17,
        -np.array(BOWTIE),
        np.asfortranarray(BOWTIE),
        np.array(BOWTIE, np.uint64) + np.uint64(2**63),
        np.array(BOWTIE).astype(str),
        np.array(BOWTIE, ">i4"),
    ],
)
def test_arrays_keep_their_labels(array):
    result = solve(array)
    assert (result.cost, result.edges) == (13, list(map(tuple, array.tolist())))


def test_repeated_pairs_are_tasks_with_keys_of_their_own():
    assert list(solve(pair for pair in [(0, 1), (1, 0), [0, 1]]).to_dict()) == [
        (0, 1, 0),
        (1, 0, 0),
        (0, 1, 1),
    ]


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        ("net.csv", "read_graph"),
        (7, "cannot take"),
        ([(0, 1), (0, 1, 2)], "edge 1 is"),
        (["ab"], "edge 0 is 'ab'"),
        ({0: 1}, "dict of neighbours"),
        ([([], 1)], "hashable"),
        (np.zeros((3, 3), int), "shape"),
        (np.array([[0, np.nan]]), "NaN"),
        (sparse.csr_array((2, 3)), "square"),
        ([(None, 1)], "edge 0 lacks a vertex"),
        ([(0, 1), (pd.NA, 1)], "edge 1 lacks a vertex"),
        (np.ma.masked_equal([[0, 1], [1, -1]], -1), "edge 1 lacks a vertex"),
        (pd.DataFrame([[0, 1], [1, 0]]), "two edges or an adjacency matrix"),
        ({(0, 1): [(2, 3)]}, "cannot tell"),
        (pl.DataFrame({"x": ["a"], "y": [None]}), "row 0"),
        (pd.DataFrame({"x": [1], "y": [2], "z": [3]}), "which of the columns"),
        (pd.DataFrame({"x": ["a", "b"], "y": ["b", None]}), "row 1"),
    ],
)
def test_what_is_no_graph_is_refused(graph, message):
    with pytest.raises(InputError, match=message):
        solve(graph)


def test_a_dict_of_neighbours_may_have_pairs_for_keys():
    grid = nx.grid_2d_graph(2, 3)
    for neighbours in (nx.to_dict_of_lists(grid), nx.to_dict_of_dicts(grid)):
        assert solve(neighbours).edges == list(grid.edges)
    assert solve({(0, 1): {"weight": 2}, (1, 2): {}}).edges == [(0, 1), (1, 2)]


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_any_dataframe_goes_by_its_column_names(make):
    assert solve(make({"to": ["b", "c"], "n": [1, 2], "from": ["a", "b"]})).edges == [("a", "b"), ("b", "c")]


def test_pandas_forms():
    assert solve(nx.to_pandas_adjacency(nx.Graph([("a", "b")]))).edges == [("a", "b")]
    frame = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "x": [1, 2], "y": [3, 4]})
    assert solve(frame.set_index(["source", "target"])).to_dict().keys() == {("a", "b"), ("b", "c")}
    with pytest.warns(InputWarning, match="2 and '2'"):
        assert solve(pd.DataFrame({"u": [1, 2], "v": ["2", "x"]})).num_colors == 2


def test_a_frame_of_costs_is_never_its_labels():
    path = [(0, 1), (1, 2)]
    assert solve(path, pd.DataFrame([7, 8, 9])).cost == 15
    assert solve(path, pd.DataFrame([[7, 8, 9], [1, 5, 3]])).cost == 9
    with pytest.raises(InputError, match="column of prices"):
        solve(path, pd.DataFrame({"hour": [0, 1], "price": [5, 6]}))


def test_series_and_rules_go_by_the_frames_index():
    frame = pd.DataFrame({"u": ["a", "b", "c"], "v": ["b", "c", "d"], "GB": [1, 5, 1]}, index=[2, 0, 1])
    assert verify(frame, pd.Series([1, 0, 0])) == 4
    result = solve(frame, weights=frame["GB"].sort_index(), rules=Rules(fixed={1: 3}))
    assert (result.to_dict(), result.cost) == ({2: 1, 0: 0, 1: 3}, 11)


def test_a_sparse_matrix_may_have_huge_indices():
    big = 2**32
    matrix = sparse.coo_array(([1, 1, 1], ([0, 1, 0], [big + 1, 1 + big, 1])), shape=(2 * big, 2 * big))
    assert len(solve(matrix).edges) == 3


def test_both_directions_of_every_link_are_kept_with_a_note():
    with pytest.warns(InputWarning, match="both directions"):
        assert len(solve(nx.path_graph(3).to_directed()).edges) == 4


@pytest.mark.parametrize("costs", [itertools.count(1), range(10**15)])
def test_endless_costs_are_refused(costs):
    with pytest.raises(InputError, match="endless"):
        solve(BOWTIE, costs)


def test_rules_name_edges_slots_and_machines_as_the_user_does():
    rules = Rules(fixed={("b", "a"): "late"}, allowed={1: ["early", 2]}, rest={"gone": 1})
    with pytest.warns(InputWarning, match="'gone'"):
        result = solve([("a", "b"), ("b", "c")], {"early": 3, "late": 1, "never": 9}, rules=rules)
    assert result.colors.tolist() == [1, 0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rules": Rules(fixed={(0, 9): 0})}, "no edge"),
        ({"rules": Rules(fixed={6: 0})}, "no edge"),
        ({"rules": Rules(fixed={0: 0, (0, 1): 1})}, "twice"),
        ({"rules": Rules(allowed={0: ["noon"]})}, "no slot 'noon'"),
        ({"rules": Rules(unavailable={0: [5]}), "costs": [1] * 5}, "no slot 5"),
        ({"rules": Rules(rest=-1)}, "rest must be"),
        ({"rules": Rules(capacity={0: 1.5})}, "capacity must be"),
        ({"rules": {"rest": 1}}, "costcolor.Rules"),
        ({"weights": [1]}, "1 weights for 6 edges"),
        ({"weights": [-1] * 6}, "0 or more"),
        ({"costs": [[1, 2]] * 5}, "a row for each"),
        ({"costs": [[1, 2]] * 5 + [[1]]}, r"costs\[5\] has 1 slots"),
    ],
)
def test_bad_rules_are_named(options, message):
    with pytest.raises(InputError, match=message):
        solve(BOWTIE, **options)
