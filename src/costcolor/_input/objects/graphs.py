"""From whatever `solve` is given to an edge list. No foreign library is imported here."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from costcolor._errors import InputError, brief, note
from costcolor._input.objects.foreign import column_values, frame_columns, is_a, is_missing
from costcolor._input.tables.names import end_columns
from costcolor._model.edges import EdgeList
from costcolor._model.graph import Graph
from costcolor._model.network import first_links, has_each_link_both_ways, renumbered
from costcolor._model.types import Array, Edge


def as_edge_list(graph: Any) -> EdgeList:
    if isinstance(graph, Graph):
        return graph._edge_list
    if isinstance(graph, np.ndarray):
        return _from_array(graph)
    if is_a(graph, "networkx", "Graph"):
        keys = list(graph.edges)  # a multigraph's keys have a third part
        edge_list = _keyed(EdgeList.from_labels([end for key in keys for end in key[:2]]), keys)
        return _noting_directions(edge_list, graph.is_directed())
    if is_a(graph, "rustworkx", "PyGraph", "PyDiGraph"):
        edge_list = _keyed(_from_numbered(graph.edge_list()), list(graph.edge_indices()))
        return _noting_directions(edge_list, is_a(graph, "rustworkx", "PyDiGraph"))
    if is_a(graph, "igraph", "Graph"):
        edge_list = _keyed(_from_numbered(graph.get_edgelist()), range(graph.ecount()))
        return _noting_directions(edge_list, graph.is_directed())
    if is_a(graph, "scipy.sparse", "spmatrix", "sparray"):
        return _from_matrix(graph)
    if frame_columns(graph) is not None or (is_a(graph, "pandas", "Series") and _has_pairs_in_index(graph)):
        return _from_frame(graph)
    if isinstance(graph, str | bytes | os.PathLike) or hasattr(graph, "read"):
        raise InputError(f"{brief(graph)} is no graph; to read a file, call costcolor.read_graph first")
    if not isinstance(graph, Iterable):
        raise InputError(f"cannot take a {type(graph).__name__} as a graph; pass its edges as pairs")
    if isinstance(graph, Mapping) and (pairs := _from_neighbours(graph)) is not None:
        return _from_pairs(pairs)
    is_coupling_map = is_a(getattr(graph, "graph", None), "rustworkx", "PyDiGraph")
    return _noting_directions(_from_pairs(list(graph), isinstance(graph, Mapping)), is_coupling_map)


def _noting_directions(edge_list: EdgeList, directed: bool) -> EdgeList:
    if directed and has_each_link_both_ways(edge_list.ends):
        note(
            "the directed graph has every link in both directions, and each is a task of its own; "
            "for one task a link, pass an undirected graph"
        )
    return edge_list


def _from_neighbours(graph: Mapping[Any, Any]) -> list[Edge] | None:
    """The edges of a dict of neighbours, or None if its keys may be the edges."""
    if not all(isinstance(value, list | tuple | Set | Mapping) for value in graph.values()):
        return None
    listed = [
        (key, tuple(item) if isinstance(item, list) else item)
        for key, value in graph.items()
        for item in value
    ]
    try:
        counts = Counter(listed)
        names_keys = [item in graph for _, item in listed]
    except TypeError:
        return None
    if not any(names_keys) and any(isinstance(key, tuple) and len(key) == 2 for key in graph):
        if listed and all(isinstance(item, tuple) and len(item) == 2 for _, item in listed):
            raise InputError(
                "cannot tell whether this dict has edges for keys, or is a dict of neighbours; "
                "pass list(graph) or networkx.Graph(graph)"
            )
        return None
    answered = [counts[v, u] == count for (u, v), count in counts.items() if u != v and v in graph]
    if any(answered) and not all(answered):
        raise InputError(
            "this dict of neighbours lists some links at both ends and some at one; "
            "pass networkx.Graph(graph), or the edges as pairs"
        )
    place = {key: at for at, key in enumerate(graph)}
    return [(u, v) for u, v in listed if not any(answered[:1]) or place[u] <= place.get(v, len(place))]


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
        if any(map(is_missing, chain.from_iterable(pairs))):
            raise InputError("an edge lacks a vertex: it has a missing or masked entry") from None
        raise InputError(f"vertex labels must be hashable ({error})") from None
    if not set(map(type, edge_list.labels)) <= {int, str, tuple}:
        for vertex, label in enumerate(edge_list.labels):
            if is_missing(label):
                edge = int((edge_list.ends == vertex).any(axis=1).argmax())
                raise InputError(
                    f"edge {edge} lacks a vertex: it has {'NaN' if isinstance(label, float) else label}"
                )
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
    if np.any(getattr(array, "mask", False)):
        raise InputError(f"edge {array.mask.any(axis=1).argmax()} lacks a vertex: it has a masked entry")
    array = np.asarray(array)
    return EdgeList.from_integers(array) if array.dtype.kind in "iu" else _from_pairs(array.tolist())


def _from_matrix(matrix: Any) -> EdgeList:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    pairs = np.column_stack(entries.nonzero())
    links, above = _links(pairs), np.count_nonzero(pairs[:, 0] < pairs[:, 1])
    below = np.count_nonzero(pairs[:, 0] > pairs[:, 1])
    if above and below and not above == below == len(links):
        note(
            f"the matrix is not symmetric; its {len(pairs):,} entries are "
            f"read as {len(links):,} edges between "
            "the same vertices. If rows and columns are different things, pass the entries as pairs"
        )
    return EdgeList.from_integers(links)


def _links(entries: Array) -> Array:
    """Each pair of different vertices once."""
    pairs = entries[entries[:, 0] != entries[:, 1]]
    links: Array = pairs[np.sort(first_links(renumbered(pairs)[1] if pairs.max(initial=0) >> 31 else pairs))]
    return links


def _from_frame(frame: Any) -> EdgeList:
    is_pandas = is_a(frame, "pandas", "DataFrame", "Series")
    if is_a(frame, "pandas", "DataFrame") and _is_adjacency(frame):
        labels = frame.index.tolist()
        links = _links(np.argwhere(frame[labels].fillna(0).to_numpy() != 0))
        return _from_pairs([(labels[u], labels[v]) for u, v in links.tolist()])
    first, second, columns = _end_values(frame, is_pandas)
    keys = frame.index.tolist() if is_pandas and frame.index.is_unique else range(len(first))
    kinds = {*map(type, first), *map(type, second)}
    for row, pair in enumerate(zip(first, second, strict=True) if not kinds <= {int, str} else ()):
        if any(map(is_missing, pair)):
            raise InputError(f"row {brief(keys[row])} of the dataframe lacks a vertex")
    if str in kinds and len(kinds) > 1:
        texts = {label for label in chain(first, second) if isinstance(label, str)}
        numeric = {label for label in chain(first, second) if isinstance(label, int | float)}
        twins = {label: text for label in numeric if (text := str(label).removesuffix(".0")) in texts}
        if twins:
            number, text = next(iter(twins.items()))
            note(f"the dataframe has both {number} and {brief(text)}; such labels are read as one vertex")
            first, second = ([twins.get(label, label) for label in side] for side in (first, second))
    edge_list = _keyed(_from_pairs(list(zip(first, second, strict=True))), keys)
    if max(columns) >= len(frame_columns(frame) or ()):
        return edge_list
    return replace(edge_list, frame=(frame.copy() if is_pandas else frame, columns))


def _has_pairs_in_index(series: Any) -> bool:
    return bool(series.index.nlevels > 1 and series.dtype != object)


def _is_adjacency(frame: Any) -> bool:
    if frame.shape[0] != frame.shape[1] or not len(frame) or set(frame.index) != set(frame.columns):
        return False
    if not frame.index.is_unique or not all(kind.kind in "biuf" for kind in frame.dtypes):
        return False
    if frame.index.tolist() != [0, 1]:
        return True
    (a, b), (c, d) = frame.to_numpy().tolist()
    if a == d == 0 and b == c != 0:
        raise InputError(
            "cannot tell whether this dataframe is two edges or an adjacency matrix; "
            "name its columns source and target, or pass a sparse matrix"
        )
    return False


def _end_values(frame: Any, is_pandas: bool) -> tuple[list[Any], list[Any], tuple[int, int]]:
    """The levels of a pandas index count as further columns."""
    names = [str(name) for name in frame_columns(frame) or []]
    levels = [str(name) for name in frame.index.names] if is_pandas else []
    columns = end_columns(names) or end_columns(names + levels)
    if columns is None and (len(names) == 2) != (len(levels) == 2):
        columns = (0, 1) if len(names) == 2 else (len(names), len(names) + 1)
    if columns is None:
        raise InputError(
            f"cannot tell which of the columns {brief(names)}{' or levels of the index' * (len(levels) > 1)} "
            "are the ends of an edge; name them source and target, or pass only those two"
        )
    first, second = (
        column_values(frame, at)
        if at < len(names)
        else frame.index.get_level_values(at - len(names)).tolist()
        for at in columns
    )
    return first, second, columns
