import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx
from graphs import BOWTIE
from scipy import sparse

from costcolor import InputError, solve, verify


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
    result = solve(kind(dense + dense.T * symmetric))
    assert result.cost == 13
    assert set(map(frozenset, result.to_dict())) == set(map(frozenset, BOWTIE))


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
        ({0: [1]}, "dict of neighbours"),
        ([([], 1)], "hashable"),
        (np.zeros((3, 3), int), "shape"),
        (np.array([[0, np.nan]]), "NaN"),
        (sparse.csr_array((2, 3)), "square"),
        (pd.DataFrame({"x": [1], "y": [2], "z": [3]}), "which of the columns"),
        (pd.DataFrame({"x": ["a", "b"], "y": ["b", None]}), "row 1"),
    ],
)
def test_what_is_no_graph_is_refused(graph, message):
    with pytest.raises(InputError, match=message):
        solve(graph)
