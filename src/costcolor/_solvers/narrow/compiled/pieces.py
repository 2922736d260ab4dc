"""Pieces of a graph, from single edges up, and what it takes to join them."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.adjacency import Adjacency
    from costcolor._solvers.compiled.arrays import grown_ints, head_of, new_floats, new_ints
    from costcolor._solvers.compiled.native import Bytes, Floats, Int, Ints, Long, Real
    from costcolor._solvers.narrow.compiled.splits import set_count

JOIN_WORK = cython.declare(cython.const[Real], 150)  # to set one up, in additions
ANCHOR_WORK = cython.declare(cython.const[Real], 300)  # for each entry of a hanging cactus's table


@cython.final
@cython.cclass
class Pieces:
    """Piece e is the edge e, and each later one is the join of two earlier ones.

    A piece's table has an axis for each vertex at which some edge lies outside it. The axis runs over the
    sets of colours that the piece's own edges can take there. The last axis varies fastest.
    """

    graph: Adjacency
    palette: Ints  # by vertex: how many colours its edges may take
    is_anchor: Bytes
    count: Int
    wide: Ints  # these two by piece: its parts. The wide one has more cells that the other knows nothing of.
    slim: Ints
    parent: Ints  # or 0
    top: Ints  # a later piece that it is part of, or 0
    edges: Ints
    cells: Floats
    finite: Floats  # an estimate of the cells that a colouring can have
    work: Floats  # with that of its parts
    axes_at: Ints
    axis_vertex: Ints
    axis_size: Ints  # of its sets
    tally: Ints  # by vertex; all 0 between calls

    def __init__(self, ends: Ints, palette: Ints, is_anchor: Bytes) -> None:
        self.graph = Adjacency(ends, palette.shape[0])
        self.palette, self.is_anchor = palette, is_anchor
        size = 2 * self.graph.edges
        self.wide, self.slim, self.edges = new_ints(size), new_ints(size), new_ints(size)
        self.parent, self.top = new_ints(size), new_ints(size)
        self.cells, self.finite, self.work = new_floats(size), new_floats(size), new_floats(size)
        self.axes_at = new_ints(size + 1)
        self.axis_vertex, self.axis_size = new_ints(3 * size), new_ints(3 * size)
        self.tally = new_ints(self.graph.vertices)
        with cython.nogil:
            for edge in range(self.graph.edges):
                self.open_piece()
                self.add_axis(ends[2 * edge], 1)
                self.add_axis(ends[2 * edge + 1], 1)
                self.edges[edge] = 1
                self.work[edge] = self.cells[edge]
                self.finite[edge] = min(palette[ends[2 * edge]], palette[ends[2 * edge + 1]])

    def summary(self) -> tuple[Any, Any, Any, Any]:
        """By edge, the largest piece that has it; and by piece, its edges, its axes and its work."""
        tops = new_ints(self.graph.edges)
        for edge in range(self.graph.edges):
            tops[edge] = self.top_of(edge)
        axes = np.diff(np.asarray(self.axes_at)[: self.count + 1])
        return np.asarray(tops), head_of(self.edges, self.count), axes, np.asarray(self.work)[: self.count]

    @cython.cfunc
    @cython.nogil
    def top_of(self, piece: Int) -> Int:
        while self.top[piece]:
            if self.top[self.top[piece]]:
                self.top[piece] = self.top[self.top[piece]]
            piece = self.top[piece]
        return piece

    @cython.cfunc
    @cython.nogil
    def sets_on(self, axis: Int) -> float:
        return set_count(self.palette[self.axis_vertex[axis]], self.axis_size[axis])

    @cython.cfunc
    @cython.nogil
    def axis_of(self, piece: Int, v: Int) -> Int:
        for axis in range(self.axes_at[piece], self.axes_at[piece + 1]):
            if self.axis_vertex[axis] == v:
                return axis
        return -1

    @cython.cfunc
    @cython.nogil
    def open_piece(self) -> cython.void:
        self.axes_at[self.count + 1] = self.axes_at[self.count]
        self.cells[self.count] = 1
        self.count += 1

    @cython.cfunc
    @cython.nogil
    def add_axis(self, v: Int, size: Int) -> cython.void:
        if size < self.graph.degree(v):
            axis = self.axes_at[self.count]
            self.axis_vertex[axis], self.axis_size[axis] = v, size
            self.axes_at[self.count] += 1
            self.cells[self.count - 1] *= self.sets_on(axis)

    @cython.cfunc
    @cython.nogil
    def joint_cells(self, listed: Ints, first: Int, stop: Int) -> float:
        """Of the table that some pieces would have together."""
        for place in range(first, stop):
            for axis in range(self.axes_at[listed[place]], self.axes_at[listed[place] + 1]):
                self.tally[self.axis_vertex[axis]] += self.axis_size[axis]
        cells: float = 1
        for place in range(first, stop):
            for axis in range(self.axes_at[listed[place]], self.axes_at[listed[place] + 1]):
                v = self.axis_vertex[axis]
                if 0 < self.tally[v] < self.graph.degree(v):
                    cells *= set_count(self.palette[v], self.tally[v])
                self.tally[v] = 0
        return cells

    @cython.cfunc
    @cython.nogil
    def own_cells(self, piece: Int, other: Int) -> float:
        cells: float = 1
        for axis in range(self.axes_at[piece], self.axes_at[piece + 1]):
            if self.axis_of(other, self.axis_vertex[axis]) < 0:
                cells *= self.sets_on(axis)
        return cells

    @cython.cfunc
    @cython.nogil
    def pairings(self, first: Int, second: Int) -> float:
        """The ways to give both pieces different colours at the vertices that they share."""
        count: float = 1
        for axis in range(self.axes_at[first], self.axes_at[first + 1]):
            v = self.axis_vertex[axis]
            shared = self.axis_of(second, v)
            if shared >= 0:
                count *= self.sets_on(axis) * set_count(
                    self.palette[v] - self.axis_size[axis], self.axis_size[shared]
                )
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def join(self, wide: Int, slim: Int) -> Int:
        """The new piece's axes are the shared ones that stay, then the slim part's, then the wide one's."""
        wide_cells, slim_cells = self.own_cells(wide, slim), self.own_cells(slim, wide)
        if wide_cells < slim_cells:
            wide, slim, wide_cells, slim_cells = slim, wide, slim_cells, wide_cells
        needed = self.axes_at[self.count] + self.axes_at[wide + 1] - self.axes_at[wide]
        if needed + self.axes_at[slim + 1] - self.axes_at[slim] > self.axis_size.shape[0]:
            self.grow(needed + self.axes_at[slim + 1] - self.axes_at[slim])
        piece = self.count
        self.open_piece()
        work: float = JOIN_WORK + self.work[wide] + self.work[slim]
        for axis in range(self.axes_at[wide], self.axes_at[wide + 1]):
            v = self.axis_vertex[axis]
            shared = self.axis_of(slim, v)
            if shared >= 0:
                size = self.axis_size[axis] + self.axis_size[shared]
                self.add_axis(v, size)
                if self.is_anchor[v] and size == self.graph.degree(v):
                    work += ANCHOR_WORK * set_count(self.palette[v], size)
        self.add_own_axes(slim, wide)
        self.add_own_axes(wide, slim)
        density: float = min(self.finite[slim] / self.cells[slim], 1.0)
        self.work[piece] = (
            work + self.cells[piece] + self.pairings(wide, slim) * slim_cells * (1 + density * wide_cells)
        )
        self.finite[piece] = min(self.cells[piece], self.finite[wide] * self.finite[slim])
        self.edges[piece] = self.edges[wide] + self.edges[slim]
        self.wide[piece], self.slim[piece] = wide, slim
        self.parent[wide] = self.parent[slim] = self.top[wide] = self.top[slim] = piece
        return piece

    @cython.cfunc
    @cython.nogil
    def add_own_axes(self, piece: Int, other: Int) -> cython.void:
        for axis in range(self.axes_at[piece], self.axes_at[piece + 1]):
            if self.axis_of(other, self.axis_vertex[axis]) < 0:
                self.add_axis(self.axis_vertex[axis], self.axis_size[axis])

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def grow(self, size: Long) -> Int:
        self.axis_vertex = grown_ints(self.axis_vertex, size)
        self.axis_size = grown_ints(self.axis_size, size)
        return 0
