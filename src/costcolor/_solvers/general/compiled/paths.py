"""Paths whose edges alternate between two colours. Swapping the two keeps a colouring proper."""

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_ints
    from costcolor._solvers.compiled.native import Int, Ints
    from costcolor._solvers.general.compiled.coloring import Coloring


@cython.final
@cython.cclass
class AlternatingPath:
    coloring: Coloring
    first: Int  # the two colours
    second: Int
    length: Int
    entry: Ints

    def __init__(self, coloring: Coloring) -> None:
        self.coloring = coloring
        self.entry = new_ints(coloring.graph.vertices)

    @cython.cfunc
    @cython.nogil
    def follow(self, v: Int, first: Int, second: Int) -> Int:
        """Walk from v, where `second` is free, and return the vertex at the other end."""
        self.first, self.second = first, second
        length: Int = 0
        entry = self.coloring.entry_with(v, first)
        while entry >= 0:
            self.entry[length] = entry
            length += 1
            v = self.coloring.graph.neighbour[entry]
            entry = self.coloring.entry_with(v, second if length & 1 else first)
        self.length = length
        return v

    @cython.cfunc
    @cython.nogil
    def swap(self) -> cython.void:
        for i in range(self.length):
            self.coloring.erase(self.entry[i])
        for i in range(self.length):
            self.coloring.paint(self.entry[i], self.first if i & 1 else self.second)
