"""The merge at one vertex, as a problem over bins."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import grown_costs, head_of, new_costs, new_ints, new_longs
    from costcolor._solvers.compiled.native import (
        FORBIDDEN,
        NEVER,
        Cost,
        Costs,
        Floats,
        Int,
        Ints,
        Long,
        Longs,
    )


@cython.final
@cython.cclass
class MergeProblem:
    """Put the top edges of some blocks into bins of given capacity, at the least total regret.

    A block has one or two sides, one for each top edge, and one or more modes. A mode prices each side's
    bin separately, and the block's regret is that of its cheapest mode.
    """

    bins: Int
    capacity: Ints
    blocks: Int
    rank: Ints  # by block: its place among all blocks at the vertex, or -1 for a stand-in
    arity: Ints
    modes: Ints
    cells_at: Longs
    cell: Costs
    choice: Ints  # the answer: the bin of side s of block b, at 2b + s

    def __init__(self, max_degree: Int) -> None:
        self.capacity = new_ints(max_degree + 1)
        self.rank = new_ints(max_degree + 1)
        self.arity = new_ints(max_degree + 1)
        self.modes = new_ints(max_degree + 1)
        self.cells_at = new_longs(max_degree + 2)
        self.cell = new_costs(1024)
        self.choice = new_ints(2 * max_degree + 2)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_block(self, rank: Int, arity: Int, modes: Int) -> Int:
        b = self.blocks
        self.blocks += 1
        self.rank[b] = rank
        self.arity[b] = arity
        self.modes[b] = modes
        self.cells_at[b + 1] = self.row(b, modes, 0)
        if self.cells_at[b + 1] > self.cell.shape[0]:
            self.grow(self.cells_at[b + 1])
        return b

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def grow(self, size: Long) -> Int:
        self.cell = grown_costs(self.cell, size)
        return 0

    @cython.cfunc
    @cython.nogil
    def row(self, b: Int, mode: Long, side: Int) -> Long:
        """Where in `cell` one side's prices start."""
        return self.cells_at[b] + (mode * self.arity[b] + side) * self.bins

    @cython.cfunc
    @cython.nogil
    def regret(self, b: Int, x: Int, y: Int) -> Cost:
        """Block b's regret with its sides in the bins x and y. A bridge ignores y."""
        at = self.cells_at[b]
        if self.arity[b] == 1:
            return self.cell[at + x]
        best: Cost = NEVER
        for _ in range(self.modes[b]):
            cost: Cost = self.cell[at + x] + self.cell[at + self.bins + y]
            if cost < best:
                best = cost
            at += 2 * self.bins
        return best

    def cell_count(self) -> int:
        return self.cells_at[self.blocks]

    def export(self, shift: Int, ceiling: Long) -> tuple[Any, list[Any]]:
        """The capacities, and each block's prices by mode, side and bin, with infinity where forbidden.

        Prices are shifted right and cut off at `ceiling`, so they never exceed the true ones.
        """
        prices: Floats = np.empty(self.cells_at[self.blocks])
        infinity: float = np.inf
        for i in range(self.cells_at[self.blocks]):
            prices[i] = infinity if self.cell[i] >= FORBIDDEN else min(self.cell[i] >> shift, ceiling)
        flat = np.asarray(prices)
        blocks = [
            flat[self.cells_at[b] : self.cells_at[b + 1]].reshape(self.modes[b], self.arity[b], self.bins)
            for b in range(self.blocks)
        ]
        return head_of(self.capacity, self.bins), blocks
