"""From whatever `solve` is given to an edge list. No foreign library is imported here."""

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._input.names import end_columns
from costcolor._model.edges import EdgeList
from costcolor._model.graph import Graph
from costcolor._model.network import first_links


def as_edge_list(graph: Any) -> EdgeList:
    if isinstance(graph, Graph):
        return graph._edge_list
    if isinstance(graph, np.ndarray):
        return _from_array(np.asarray(graph))
    if _is_a(graph, "networkx", "Graph"):
        keys = list(graph.edges)  # a multigraph's keys have a third part
        return _keyed(EdgeList.from_labels([end for key in keys for end in key[:2]]), keys)
    if _is_a(graph, "rustworkx", "PyGraph", "PyDiGraph"):
        return _keyed(_from_numbered(graph.edge_list()), list(graph.edge_indices()))
    if _is_a(graph, "igraph", "Graph"):
        return _keyed(_from_numbered(graph.get_edgelist()), range(graph.ecount()))
    if _is_a(graph, "scipy.sparse", "spmatrix", "sparray"):
        return _from_matrix(graph)
    if _is_a(graph, "pandas", "DataFrame"):
        return _from_frame(graph)
    if isinstance(graph, str | bytes | os.PathLike) or hasattr(graph, "read"):
        raise InputError(f"{brief(graph)} is no graph; to read a file, call costcolor.read_graph first")
    if not isinstance(graph, Iterable):
        raise InputError(f"cannot take a {type(graph).__name__} as a graph; pass its edges as pairs")
    return _from_pairs(list(graph), isinstance(graph, Mapping))


def _is_a(graph: Any, module: str, *classes: str) -> bool:
    library = sys.modules.get(module)
    return isinstance(graph, tuple(getattr(library, name) for name in classes if hasattr(library, name)))


def _keyed(edge_list: EdgeList, keys: Any) -> EdgeList:
    return replace(edge_list, keys=partial(iter, keys))


def _from_numbered(pairs: Any) -> EdgeList:
    return EdgeList.from_integers(np.array(pairs, np.int64).reshape(-1, 2))


def _from_pairs(pairs: list[Any], from_mapping: bool = False) -> EdgeList:
    if not set(map(type, pairs)) <= {tuple, list} or not set(map(len, pairs)) <= {2}:
        pairs = [_checked_pair(pair, number, from_mapping) for number, pair in enumerate(pairs)]
    try:
        edge_list = EdgeList.from_labels(list(chain.from_iterable(pairs)))
    except TypeError as error:
        raise InputError(f"vertex labels must be hashable ({error})") from None
    if any(label != label for label in edge_list.labels if isinstance(label, float | np.floating)):
        raise InputError("a vertex label is NaN")
    return edge_list


def _checked_pair(pair: Any, number: int, from_mapping: bool) -> tuple[Any, ...]:
    if isinstance(pair, Iterable) and not isinstance(pair, str | bytes | Mapping):
        ends = tuple(pair.tolist() if isinstance(pair, np.ndarray) else pair)
        if len(ends) == 2:
            return ends
    hint = "; for a dict of neighbours, pass networkx.Graph(graph)" if from_mapping else ""
    raise InputError(f"edge {number} is {brief(pair)}, not a pair of vertices{hint}")


def _from_array(array: Any) -> EdgeList:
    if array.size == 0:
        return EdgeList.from_labels([])
    if array.ndim != 2 or array.shape[1] != 2:
        raise InputError(f"an array of edges has the shape (m, 2), not {array.shape}")
    return EdgeList.from_integers(array) if array.dtype.kind in "iu" else _from_pairs(array.tolist())


def _from_matrix(matrix: Any) -> EdgeList:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    pairs = np.column_stack(entries.nonzero())
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    return EdgeList.from_integers(pairs[np.sort(first_links(pairs))])


def _from_frame(frame: Any) -> EdgeList:
    names = [str(name) for name in frame.columns]
    columns = end_columns(names) or ((0, 1) if len(names) == 2 else None)
    if columns is None:
        raise InputError(
            f"cannot tell which of the columns {brief(names)} are the ends of an edge; "
            "name them source and target, or pass only those two"
        )
    ends = frame.iloc[:, list(columns)]
    missing = ends.isna().any(axis=1).to_numpy()
    if missing.any():
        raise InputError(f"row {brief(frame.index[missing].tolist()[0])} of the DataFrame lacks a vertex")
    edge_list = _from_pairs(list(zip(ends.iloc[:, 0].tolist(), ends.iloc[:, 1].tolist(), strict=True)))
    return _keyed(edge_list, frame.index.tolist() if frame.index.is_unique else range(len(frame)))
