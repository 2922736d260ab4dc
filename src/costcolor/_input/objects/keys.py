"""Finds the edge that a user's key names, and lines up values that are given by key."""

import numbers
from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._input.objects.foreign import is_a, is_missing, is_whole
from costcolor._model.edges import EdgeList
from costcolor._model.types import Array


class EdgeKeys:
    def __init__(self, edge_list: EdgeList) -> None:
        self._edge_list = edge_list

    @cached_property
    def _places(self) -> dict[Hashable, int]:
        return {key: place for place, key in enumerate(self._edge_list.edge_keys())}

    @cached_property
    def _by_place(self) -> bool:
        """Whether an integer is a place, as it is unless the keys are integers themselves."""
        keys = self._edge_list.keys
        return keys is None or not any(isinstance(key, numbers.Integral) for key in keys())

    def find(self, key: Any) -> int | None:
        if is_whole(key) and self._by_place:
            return int(key) if 0 <= key < len(self._edge_list.ends) else None
        if key not in self._places and isinstance(key, tuple) and len(key) > 1:
            key = (key[1], key[0], *key[2:])
        return self._places.get(key)

    def place(self, key: Any, argument: str) -> int:
        place = self.find(key)
        if place is None:
            example = next(iter(self._places), None)
            hint = "" if example is None else f"; its keys are like {brief(example)}"
            raise InputError(f"{argument}: the graph has no edge {brief(key)}{hint}")
        return place

    def order_of(self, index: Any, argument: str) -> Array | None:
        """For each edge, its row in a pandas index, or None if the rows go by position."""
        labels = index.tolist()
        by_position = labels == list(range(len(labels))) and self._by_place
        if by_position or not index.is_unique:
            return None
        places = [self.find(label) for label in labels]
        if all(place is None for place in places) and self._edge_list.keys is None:
            return None  # such as the names of tasks, which plain pairs know nothing of
        rows = np.full(len(self._edge_list.ends), -1)
        rows[[self.place(label, argument) for label in labels]] = np.arange(len(labels))
        return rows

    def in_order(self, values: Any, argument: str) -> Any:
        """A dict or a pandas Series as a list by edge, with None for an edge that it lacks."""
        if is_a(values, "pandas", "Series"):
            rows = self.order_of(values.index, argument)
            listed = [None if is_missing(value) else value for value in values.tolist()]
            return listed if rows is None else list(map([*listed, None].__getitem__, rows.tolist()))
        if not isinstance(values, Mapping):
            return values
        by_edge = [None] * len(self._edge_list.ends)
        for key, value in values.items():
            by_edge[self.place(key, argument)] = value
        return by_edge
