"""Moves edges from large colour classes to small ones (de Werra 1971; McDiarmid 1972)."""

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_ints, new_longs
    from costcolor._solvers.compiled.native import Flag, Int, Ints, Long, Longs
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.general.compiled.coloring import Coloring
    from costcolor._solvers.general.compiled.paths import AlternatingPath


@cython.final
@cython.cclass
class Leveller:
    """Two classes that differ by d have at least d paths between them that start and end in the larger."""

    coloring: Coloring
    path: AlternatingPath
    pulse: Pulse
    size: Longs  # by colour
    first: Ints  # by colour: an edge of its list, or -1
    following: Ints  # by edge
    previous: Ints

    def __init__(self, coloring: Coloring, colors: Int, pulse: Pulse) -> None:
        self.coloring = coloring
        self.path = AlternatingPath(coloring)
        self.pulse = pulse
        self.size = new_longs(colors)
        self.first = np.full(colors, -1, np.int32)
        self.following = new_ints(coloring.graph.edges)
        self.previous = new_ints(coloring.graph.edges)

    def run(self, wanted: Longs) -> None:
        """The sizes and `wanted` both fall, and no run of first classes is wanted larger than it is."""
        larger: Ints = new_ints(wanted.shape[0])  # a stack of the classes with edges to spare
        stacked: Int = 0
        with cython.nogil:
            for edge in range(self.coloring.graph.edges):
                self.enlist(edge, self.coloring.color[self.coloring.entry_of[2 * edge]])
            for color in range(wanted.shape[0]):
                if self.size[color] > wanted[color]:
                    larger[stacked] = color
                    stacked += 1
                while self.size[color] < wanted[color] and not self.pulse.failed:
                    giver = larger[stacked - 1]
                    self.transfer(
                        giver, color, min(self.size[giver] - wanted[giver], wanted[color] - self.size[color])
                    )
                    stacked -= self.size[giver] == wanted[giver]
        self.pulse.reraise()

    @cython.cfunc
    @cython.nogil
    def transfer(self, giver: Int, taker: Int, count: Long) -> cython.void:
        edge = self.first[giver]
        while count > 0:
            self.pulse.spend(8)
            if self.finds_odd_path(edge, giver, taker):
                # The scan goes on from an edge that stays, which is one outside the path.
                self.path.swap()
                while edge >= 0 and self.coloring.color[self.coloring.entry_of[2 * edge]] != giver:
                    edge = self.following[edge]
                for i in range(self.path.length):
                    moved = self.coloring.graph.half[self.path.entry[i]] >> 1
                    self.delist(moved, taker if i & 1 else giver)
                    self.enlist(moved, giver if i & 1 else taker)
                count -= 1
            else:
                edge = self.following[edge]

    @cython.cfunc
    @cython.nogil
    def finds_odd_path(self, edge: Int, giver: Int, taker: Int) -> Flag:
        for side in range(2):
            v = self.coloring.graph.ends[2 * edge + side]
            if self.coloring.entry_with(v, taker) < 0:
                self.path.follow(v, giver, taker)
                return self.path.length & 1 == 1
        return False

    @cython.cfunc
    @cython.nogil
    def enlist(self, edge: Int, color: Int) -> cython.void:
        self.previous[edge] = -1
        self.following[edge] = self.first[color]
        if self.first[color] >= 0:
            self.previous[self.first[color]] = edge
        self.first[color] = edge
        self.size[color] += 1

    @cython.cfunc
    @cython.nogil
    def delist(self, edge: Int, color: Int) -> cython.void:
        if self.previous[edge] >= 0:
            self.following[self.previous[edge]] = self.following[edge]
        else:
            self.first[color] = self.following[edge]
        if self.following[edge] >= 0:
            self.previous[self.following[edge]] = self.previous[edge]
        self.size[color] -= 1
