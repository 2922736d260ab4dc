"""The vertex tables: what the edges below a node cost, given the colours above it."""

from typing import Any

import cython

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.bins import Bins
    from costcolor._solvers.cactus.compiled.blocks import BlockTree
    from costcolor._solvers.compiled.arrays import (
        grown_costs,
        grown_words,
        new_bytes,
        new_costs,
        new_ints,
        new_longs,
        new_words,
    )
    from costcolor._solvers.compiled.native import (
        NEVER,
        Bytes,
        Cost,
        Costs,
        Flag,
        Int,
        Ints,
        Long,
        Longs,
        Words,
        as_costs,
    )

# A colour beyond every reach.
FAR = cython.declare(cython.const[Int], 1 << 30)
# A plan is a word with a byte for each bin: 1 + the number of the top edge in it, or 0.
PLAN_BINS = cython.declare(cython.const[Int], 8)
PLAN_BLOCKS = cython.declare(cython.const[Int], 127)


@cython.cfunc
@cython.nogil
def pair_index(x: Long, y: Long) -> Long:
    """The entry of the bins x <= y in a triangular table."""
    return y * (y + 1) // 2 + x


@cython.cfunc
@cython.nogil
def entry_count(bins: Int, holes: Int) -> Long:
    return pair_index(0, bins) if holes == 2 else bins


@cython.final
@cython.cclass
class VertexTables:
    """The colours that a node's edges below do not get are its holes.

    Up to a constant, those edges cost minus the weight of the holes, plus a regret that depends only on
    the holes' bins. Only the regret is stored, and nothing for a node without contested colours.
    """

    tree: BlockTree
    weight: Costs
    bins_at: Ints  # by node: where its colours start in `bin_of`, or 0 if it has no table
    bin_of: Ints
    bins_used: Int
    regrets_at: Longs
    regret: Costs
    regrets_used: Long
    planned: Bytes  # by node: each entry has its plan, so the traceback need not merge again
    plan: Words
    shared: Bytes  # by node: another node reads the same table, so it must not be overwritten

    def __init__(self, tree: BlockTree, weights: Any) -> None:
        self.tree = tree
        self.weight = as_costs(weights)
        self.bins_at = new_ints(tree.nodes)
        self.bin_of = new_ints(2 * tree.size + 1)
        self.bins_used = 1
        self.regrets_at = new_longs(tree.nodes)
        self.regret = new_costs(tree.size + 1)
        self.shared = new_bytes(tree.nodes)
        self.planned = new_bytes(tree.nodes)
        self.plan = new_words(self.regret.shape[0])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def open(self, node: Int, bins: Bins) -> Long:
        """Make or clear the node's table, and return where it starts."""
        entries = entry_count(bins.count, self.tree.above[node])
        if self.bins_at[node] == 0 or self.shared[node]:
            if self.regrets_used + entries > self.regret.shape[0]:
                self.grow(self.regrets_used + entries)
            self.regrets_at[node] = self.regrets_used
            self.regrets_used += entries
            self.shared[node] = False
        if self.bins_at[node] == 0:
            self.bins_at[node] = self.bins_used
            for x in range(bins.count):
                for color in range(bins.first[x], bins.first[x + 1]):
                    self.bin_of[self.bins_used + color] = x
            self.bins_used += bins.degree
        for entry in range(entries):
            self.regret[self.regrets_at[node] + entry] = NEVER
        return self.regrets_at[node]

    @cython.cfunc
    @cython.nogil
    def share(self, node: Int, owner: Int) -> cython.void:
        self.bins_at[node] = self.bins_at[owner]
        self.regrets_at[node] = self.regrets_at[owner]
        self.planned[node] = self.planned[owner]
        self.shared[node] = self.shared[owner] = True

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def grow(self, size: Long) -> Int:
        self.regret = grown_costs(self.regret, size)
        self.plan = grown_words(self.plan, size)
        return 0

    @cython.cfunc
    @cython.nogil
    def place_of(self, node: Int, low: Int, high: Int) -> Long:
        """The entry for holes in the colours low < high. A node under a bridge has `high` alone."""
        at = self.bins_at[node]
        index: Long = self.pair_of(at, low, high) if self.tree.above[node] == 2 else self.bin_of[at + high]
        return self.regrets_at[node] + index

    @cython.cfunc
    @cython.nogil
    def pair_of(self, bins_at: Int, a: Int, b: Int) -> Long:
        x, y = self.bin_of[bins_at + a], self.bin_of[bins_at + b]
        return pair_index(min(x, y), max(x, y))

    @cython.cfunc
    @cython.nogil
    def entry(self, node: Int, low: Int, high: Int) -> Cost:
        return self.regret[self.place_of(node, low, high)] if self.bins_at[node] else 0

    @cython.cfunc
    @cython.nogil
    def under_bridge(self, node: Int, color: Int) -> Cost:
        hole = min(color, self.tree.below[node])
        return self.entry(node, hole, hole) - self.weight[hole]

    @cython.cfunc
    @cython.nogil
    def on_cycle(self, node: Int, a: Int, b: Int) -> Cost:
        below = self.tree.below[node]
        if below == 0:
            return 0
        low = min(a, b, below)
        high = min(max(a, b), below + 1)
        return self.beside_hole(self.bins_at[node], self.regrets_at[node], low, high) - self.weight[high]

    @cython.cfunc
    @cython.nogil
    @cython.inline
    def beside_hole(self, bins_at: Int, regrets_at: Long, color: Int, hole: Int) -> Cost:
        """What a hole in `color` adds to the weight that another hole saves, by the table at these places."""
        regret: Cost = self.regret[regrets_at + self.pair_of(bins_at, color, hole)] if bins_at else 0
        return regret - self.weight[color]

    @cython.cfunc
    @cython.nogil
    @cython.inline
    def beside_far(self, below: Int, bins_at: Int, regrets_at: Long, color: Int) -> Cost:
        """`on_cycle` with one far colour, for a loop that has looked the node up."""
        if below == 0:
            return 0
        return self.beside_hole(bins_at, regrets_at, min(color, below), below + 1) - self.weight[below + 1]

    @cython.cfunc
    @cython.nogil
    def starts_stretch(self, node: Int, color: Int) -> Flag:
        """Whether, on a cycle, the node treats `color` otherwise than the colour before it."""
        below = self.tree.below[node]
        if below == 0 or color > below + 1:
            return False
        at = self.bins_at[node]
        return color >= below or (at > 0 and self.bin_of[at + color] != self.bin_of[at + color - 1])
