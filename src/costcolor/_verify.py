"""Checks a colouring from anywhere. It shares no code with the solvers."""

import numbers
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from costcolor._errors import ColoringError, InputError, brief
from costcolor._input.objects import as_edge_list
from costcolor._model.costs import Costs
from costcolor._model.edges import EdgeList
from costcolor._model.types import Array, Number

_MAX_COLOR = 1 << 62


def verify(graph: Any, colors: Any, costs: Any = None) -> Number:
    """Return the cost of a colouring, or raise `ColoringError` naming its first fault.

    `colors` has an index into `costs` for each edge: in the order of the edges, or as a dict that is
    keyed like `Result.to_dict()`.

    >>> verify([("a", "b"), ("b", "c")], [0, 1])
    3
    """
    edge_list = as_edge_list(graph)
    exact = None if costs is None else Costs.of(costs)
    indices = _as_indices(edge_list, colors)
    if exact is not None and (beyond := np.flatnonzero(indices >= len(exact.numerators))).size:
        raise ColoringError(
            f"edge {edge_list.edge_name(beyond[0])} has colour {indices[beyond[0]]}, "
            f"but there are only {len(exact.numerators)} costs and colours count from 0"
        )
    used, ranks, counts = np.unique(indices, return_inverse=True, return_counts=True)
    _refuse_clash(edge_list, indices, ranks)
    numerators = used + 1 if exact is None else exact.numerators[used]
    total = int(numerators.astype(object) @ counts.astype(object))
    return total if exact is None else exact.number(total)


def _as_indices(edge_list: EdgeList, colors: Any) -> Array:
    edges = len(edge_list.ends)
    if isinstance(colors, Mapping):
        colors = [_look_up(colors, key) for key in edge_list.edge_keys()]
    if not isinstance(colors, Iterable) or isinstance(colors, str | bytes):
        raise InputError(f"colors must be a list or a dict of colours, not {brief(colors)}")
    if not (isinstance(colors, np.ndarray) and colors.ndim == 1 and colors.dtype.kind == "i"):
        colors = np.array([_as_index(color, number) for number, color in enumerate(colors)], np.int64)
    if len(colors) > edges:
        raise ColoringError(f"there are {len(colors):,} colours for {edges:,} edges")
    uncolored = np.append(np.flatnonzero(colors < 0), len(colors))[0]
    if uncolored < edges:
        raise ColoringError(f"edge {edge_list.edge_name(uncolored)} has no colour")
    indices: Array = colors.astype(np.int64)
    return indices


def _look_up(colors: Mapping[Any, Any], key: Any) -> Any:
    if key not in colors and isinstance(key, tuple) and len(key) > 1:
        key = (key[1], key[0], *key[2:])
    return colors.get(key)


def _as_index(color: Any, number: int) -> int:
    if type(color) is int and abs(color) < _MAX_COLOR:
        return color
    if color is None or (isinstance(color, float) and color != color):
        return -1
    is_real = isinstance(color, numbers.Real)
    if not is_real or not abs(color) < _MAX_COLOR or color % 1:
        raise ColoringError(f"colors[{number}] is {brief(color)}, not an index into the costs")
    return int(color)


def _refuse_clash(edge_list: EdgeList, colors: Array, ranks: Array) -> None:
    ends = edge_list.ends.astype(np.int64)
    slots = ends << 32 | ranks[:, None]
    loops = np.flatnonzero(ends[:, 0] == ends[:, 1])
    slots[loops, 1] = -1 - loops  # a loop takes its colour once
    order = np.argsort(slots.ravel(), kind="stable")
    repeats = np.flatnonzero(np.diff(slots.ravel()[order]) == 0)
    if repeats.size:
        at = repeats[order[repeats + 1].argmin()]
        earlier, later = order[at] // 2, order[at + 1] // 2
        raise ColoringError(
            f"edges {edge_list.edge_name(earlier)} and {edge_list.edge_name(later)} both have colour "
            f"{colors[later]} at vertex {edge_list.vertex_name(ends.ravel()[order[at]])}"
        )
