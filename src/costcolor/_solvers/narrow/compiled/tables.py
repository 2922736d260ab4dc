"""Fills the pieces' tables from the edges up, and traces the colours back down."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_floats, new_ints, new_longs
    from costcolor._solvers.compiled.native import INFINITY, Floats, Int, Ints, Long, Longs
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.narrow.compiled.joins import Joiner
    from costcolor._solvers.narrow.compiled.pieces import Pieces

STRETCH_CELLS = cython.declare(cython.const[Long], 1 << 20)


@cython.final
@cython.cclass
class Tables:
    """The pieces are taken depth first, in stretches that share one small area of memory.

    Only a table that a later stretch needs is kept. The way back fills each stretch again. Costs are whole
    numbers in floats, so they are exact, and infinity means that there is no colouring.
    """

    pieces: Pieces
    joiner: Joiner
    roots: Ints
    order: Ints
    stretches: Int
    stretch_start: Ints
    table_at: Longs  # by piece
    shared_cells: Long  # the kept tables come after these
    cells = cython.declare(Long, visibility="readonly")
    cell: Floats
    state: Ints  # by piece: its cell in the best colouring
    cost: Floats  # by edge and colour
    row_length: Long  # of `cost`; 0 if all edges have the same costs
    color: Ints

    def __init__(self, pieces: Pieces, roots: Ints) -> None:
        """Lay out the memory for these pieces, which have no axes. `cells` then says how much it is."""
        self.pieces, self.roots = pieces, roots
        self.order = new_ints(2 * np.asarray(pieces.edges)[np.asarray(roots)].sum() - roots.shape[0])
        self.stretch_start = new_ints(self.order.shape[0] + 1)
        self.table_at = new_longs(pieces.count)
        self.state = new_ints(pieces.count)
        with cython.nogil:
            self.order_depth_first()
            self.lay_out()

    def run(
        self, cost: Floats, row_length: Long, hanging_at: Longs, hanging: Floats, color: Ints, pulse: Pulse
    ) -> Any:
        """Return each root's least cost, and write its colours if it has any. None if the pulse stops."""
        self.cost, self.row_length, self.color = cost, row_length, color
        self.cell = new_floats(self.cells)
        self.joiner = Joiner(self.pieces, self.cell, hanging_at, hanging, pulse)
        with cython.nogil:
            for place in range(self.order.shape[0]):
                if not pulse.spend(64):
                    self.fill(self.order[place])
            for stretch in range(self.stretches - 1, -1, -1):
                first, stop = self.stretch_start[stretch], self.stretch_start[stretch + 1]
                for place in range(first, stop if stretch + 1 < self.stretches else 0):
                    if self.table_at[self.order[place]] < self.shared_cells and not pulse.spend(64):
                        self.fill(self.order[place])
                for place in range(stop - 1, first - 1, -1):
                    if not pulse.spend(64):
                        self.trace(self.order[place])
        pulse.reraise()
        return (
            None
            if pulse.stopped
            else np.asarray(self.cell)[np.asarray(self.table_at)[np.asarray(self.roots)]]
        )

    @cython.cfunc
    @cython.nogil
    def order_depth_first(self) -> cython.void:
        """The part with more edges goes first, so that few tables wait at any time."""
        end: Int = 0
        for i in range(self.roots.shape[0]):
            end += 2 * self.pieces.edges[self.roots[i]] - 1
            self.order[end - 1] = self.roots[i]
        for place in range(end - 1, -1, -1):
            piece = self.order[place]
            if piece >= self.pieces.graph.edges:
                large, small = self.pieces.wide[piece], self.pieces.slim[piece]
                if self.pieces.edges[large] < self.pieces.edges[small]:
                    large, small = small, large
                self.order[place - 1] = small
                self.order[place - 2 * self.pieces.edges[small]] = large

    @cython.cfunc
    @cython.nogil
    def size(self, piece: Int) -> Long:
        return cython.cast(Long, self.pieces.cells[piece])

    @cython.cfunc
    @cython.nogil
    def lay_out(self) -> cython.void:
        total: float = 0
        largest: float = 0
        for place in range(self.order.shape[0]):
            total += self.pieces.cells[self.order[place]]
            largest = max(largest, self.pieces.cells[self.order[place]])
        # With stretches this long, the tables that are kept take about as much memory as one stretch.
        limit: Long = max(STRETCH_CELLS, cython.cast(Long, (total * largest) ** 0.5))
        used: Long = limit
        for place in range(self.order.shape[0]):
            piece = self.order[place]
            if used + self.size(piece) > limit:
                self.stretch_start[self.stretches] = place
                self.stretches += 1
                used = 0
            self.table_at[piece] = used
            self.state[piece] = self.stretches  # for now
            used += self.size(piece)
            self.shared_cells = max(self.shared_cells, used)
        self.stretch_start[self.stretches] = self.order.shape[0]
        self.cells = self.shared_cells
        for place in range(self.order.shape[0]):
            piece = self.order[place]
            if not self.pieces.parent[piece] or self.state[self.pieces.parent[piece]] != self.state[piece]:
                self.table_at[piece] = self.cells
                self.cells += self.size(piece)
            self.state[piece] = 0

    @cython.cfunc
    @cython.nogil
    def colors_of(self, edge: Int) -> Int:
        return cython.cast(Int, self.pieces.finite[edge])

    @cython.cfunc
    @cython.nogil
    def diagonal(self, edge: Int) -> Long:
        """How far an edge's cell moves with each colour."""
        axes = self.pieces.axes_at[edge + 1] - self.pieces.axes_at[edge]
        return 1 + self.pieces.palette[self.pieces.graph.ends[2 * edge + 1]] if axes == 2 else axes

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def fill(self, piece: Int) -> Int:
        at = self.table_at[piece]
        for i in range(at, at + self.size(piece)):
            self.cell[i] = INFINITY
        if piece < self.pieces.graph.edges:
            for color in range(self.colors_of(piece)):
                self.cell[at] = min(self.cell[at], self.cost[piece * self.row_length + color])
                at += self.diagonal(piece)
        else:
            self.joiner.prepare(piece)
            self.joiner.fill(
                0, self.table_at[self.pieces.wide[piece]], self.table_at[self.pieces.slim[piece]], at, 0
            )
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def trace(self, piece: Int) -> Int:
        """A state of -1 marks the pieces of a root that has no colouring."""
        state = self.state[piece]
        if not self.pieces.parent[piece] and self.cell[self.table_at[piece]] == INFINITY:
            state = -1
        if piece >= self.pieces.graph.edges:
            wide, slim = self.pieces.wide[piece], self.pieces.slim[piece]
            self.state[wide] = self.state[slim] = -1
            if state >= 0:
                self.joiner.prepare(piece)
                self.joiner.trace(state, self.table_at[wide], self.table_at[slim])
                self.state[wide] = self.joiner.wide_state - self.table_at[wide]
                self.state[slim] = self.joiner.slim_state - self.table_at[slim]
        elif state >= 0 and self.diagonal(piece):
            self.color[piece] = state // self.diagonal(piece)
        elif state >= 0:
            self.color[piece] = 0
            while self.cost[piece * self.row_length + self.color[piece]] > self.cell[self.table_at[piece]]:
                self.color[piece] += 1
        return 0
