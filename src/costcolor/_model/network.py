"""What the solvers see and return: numbered vertices, no loops, and colours ranked by cost."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from costcolor._model.types import Array


def distinct(values: Array) -> Array:
    """Ascending. Without the counts NumPy would import its masked arrays, which outlasts a small solve."""
    return np.unique(values, return_counts=True)[0]


def link_codes(ends: Array) -> Array:
    """One number for each edge, equal for edges that join the same two vertices."""
    sources, targets = ends[:, 0].astype(np.int64), ends[:, 1]
    codes: Array = np.minimum(sources, targets) << 32 | np.maximum(sources, targets)
    return codes


def first_links(ends: Array) -> Array:
    """The first edge between each pair of vertices, in order of the pairs."""
    return np.unique(link_codes(ends), return_index=True)[1]


def has_each_link_both_ways(ends: Array) -> bool:
    """Exactly once each, but for loops."""
    forward, backward = ends[:, 0] < ends[:, 1], ends[:, 0] > ends[:, 1]
    if forward.sum() != backward.sum() or not forward.any():
        return False
    there, back = (np.sort(link_codes(ends[way])) for way in (forward, backward))
    return bool((there == back).all() and np.diff(there).all())


def renumbered(ends: Array) -> tuple[Array, Array]:
    """The vertices that occur, ascending, and the ends as places in that list."""
    vertices, places = np.unique(ends.ravel(), return_inverse=True)
    return vertices, places.astype(np.int32).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class Network:
    ends: Array  # (m, 2), int32, contiguous
    vertices: int

    @classmethod
    def without_loops(cls, ends: Array, vertices: int) -> "Network":
        """A loop takes one colour at its vertex, just as an edge to a new leaf does."""
        loops = np.flatnonzero(ends[:, 0] == ends[:, 1])
        if loops.size:
            ends = ends.copy()
            ends[loops, 1] = vertices + np.arange(loops.size)
        return cls(np.ascontiguousarray(ends), vertices + loops.size)

    @property
    def edges(self) -> int:
        return len(self.ends)

    @cached_property
    def degree(self) -> Array:
        degree = np.zeros(self.vertices, np.int32)
        np.add.at(degree, self.ends.ravel(), np.int32(1))  # bincount would copy the ends into 64 bits
        return degree

    @cached_property
    def max_degree(self) -> int:
        return int(self.degree.max(initial=0))

    @cached_property
    def is_simple(self) -> bool:
        return bool(np.diff(np.sort(link_codes(self.ends))).all())

    def part(self, edges: Array) -> "Network":
        """The given edges alone, which are distinct and ascending. Vertices are numbered afresh."""
        if len(edges) == self.edges:
            return self
        ends = self.ends.take(edges, axis=0)
        if 16 * ends.size < self.vertices:
            kept, places = renumbered(ends)
            return Network(places, len(kept))
        used = np.zeros(self.vertices, bool)
        used[ends] = True
        return Network(np.cumsum(used, dtype=np.int32).take(ends) - 1, int(used.sum()))


@dataclass(frozen=True, eq=False)
class Answer:
    """A proper colouring, its weight, and a weight that no colouring goes below."""

    colors: Array
    weight: int
    bound: int

    @property
    def proven(self) -> bool:
        return self.bound >= self.weight

    def combined(self, other: "Answer") -> "Answer":
        cheaper = other if other.weight < self.weight else self
        return Answer(cheaper.colors, cheaper.weight, max(self.bound, other.bound))
