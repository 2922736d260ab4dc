"""From the colours that `verify` is given to an array."""

import numbers
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from costcolor._errors import ColoringError, InputError, brief
from costcolor._input.objects.foreign import is_missing
from costcolor._input.objects.keys import EdgeKeys
from costcolor._model.edges import EdgeList
from costcolor._model.types import Array

_MAX_COLOR = 1 << 62


def as_colors(edge_list: EdgeList, colors: Any, partial: bool) -> Array:
    """-1 stands for no colour, which only `partial` allows."""
    edges = len(edge_list.ends)
    if isinstance(colors, Mapping):
        colors = [_look_up(colors, key) for key in edge_list.edge_keys()]
    colors = EdgeKeys(edge_list).in_order(colors, "colors")
    if not isinstance(colors, Iterable) or isinstance(colors, str | bytes):
        raise InputError(f"colors must be a list or a dict of colours, not {brief(colors)}")
    if not (type(colors) is np.ndarray and colors.ndim == 1 and colors.dtype.kind == "i"):
        colors = np.array([_as_index(color, number) for number, color in enumerate(colors)], np.int64)
    if len(colors) > edges:
        raise ColoringError(f"there are {len(colors):,} colours for {edges:,} edges")
    uncolored = np.append(np.flatnonzero((colors < 0) & (not partial)), len(colors))[0]
    if uncolored < edges:
        raise ColoringError(f"edge {edge_list.edge_name(uncolored)} has no colour")
    indices: Array = np.maximum(colors.astype(np.int64), -1)
    return indices


def _look_up(colors: Mapping[Any, Any], key: Any) -> Any:
    if key not in colors and isinstance(key, tuple) and len(key) > 1:
        key = (key[1], key[0], *key[2:])
    return colors.get(key)


def _as_index(color: Any, number: int) -> int:
    if type(color) is int and abs(color) < _MAX_COLOR:
        return color
    if is_missing(color):
        return -1
    is_real = isinstance(color, numbers.Real)
    if not is_real or not abs(color) < _MAX_COLOR or color % 1:
        raise ColoringError(f"colors[{number}] is {brief(color)}, not an index into the costs")
    return int(color)
