"""The edges at each vertex."""

from typing import Any

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_ints
    from costcolor._solvers.compiled.native import Int, Ints


@cython.final
@cython.cclass
class Adjacency:
    """Edge e has the half-edges 2e and 2e + 1, and half-edge h lies at the vertex `ends[h]`.

    Vertex v owns the entries `start[v]` to `start[v + 1]` of `half` and `neighbour`.
    """

    ends: Ints
    vertices: Int
    edges: Int
    start: Ints
    half: Ints
    neighbour: Ints

    def __init__(self, ends: Ints, vertices: Int) -> None:
        self.ends = ends
        self.vertices = vertices
        self.edges = ends.shape[0] // 2
        self.start = new_ints(vertices + 1)
        self.half = new_ints(2 * self.edges)
        self.neighbour = new_ints(2 * self.edges)
        with cython.nogil:
            for h in range(2 * self.edges):
                self.start[ends[h]] += 1
            for v in range(vertices):
                self.start[v + 1] += self.start[v]
            for h in range(2 * self.edges - 1, -1, -1):
                self.start[ends[h]] -= 1
                self.half[self.start[ends[h]]] = h
                self.neighbour[self.start[ends[h]]] = ends[h ^ 1]

    @cython.cfunc
    @cython.nogil
    def degree(self, v: Int) -> Int:
        return self.start[v + 1] - self.start[v]

    def entries(self) -> Any:
        """By half-edge: its entry."""
        entry_of = new_ints(2 * self.edges)
        with cython.nogil:
            for entry in range(2 * self.edges):
                entry_of[self.half[entry]] = entry
        return entry_of

    def twins(self, entry_of: Ints) -> Any:
        """By entry: the same edge's entry at its other end."""
        twin = new_ints(2 * self.edges)
        with cython.nogil:
            for entry in range(2 * self.edges):
                twin[entry] = entry_of[self.half[entry] ^ 1]
        return twin
