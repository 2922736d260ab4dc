"""The passes over the block tree: tables from the leaves up, colours from the anchors down."""

from collections import Counter
from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.bins import Bins
    from costcolor._solvers.cactus.compiled.blocks import BlockTree
    from costcolor._solvers.cactus.compiled.builder import ProblemBuilder
    from costcolor._solvers.cactus.compiled.cycles import CycleWalker
    from costcolor._solvers.cactus.compiled.merger import Merger
    from costcolor._solvers.cactus.compiled.painter import Painter
    from costcolor._solvers.cactus.compiled.repeats import Repeats
    from costcolor._solvers.cactus.compiled.tables import VertexTables, entry_count
    from costcolor._solvers.compiled.arrays import head_of, new_bytes, new_costs, new_ints
    from costcolor._solvers.compiled.color_sets import next_set
    from costcolor._solvers.compiled.native import (
        FORBIDDEN,
        Bytes,
        Cost,
        Costs,
        Flag,
        Floats,
        Int,
        Ints,
        Long,
        lowest_bit,
    )
    from costcolor._solvers.compiled.pulse import Pulse


@cython.final
@cython.cclass
class CactusPasses:
    """Every table is a lower bound, and most are exact.

    A node's slack is what its blocks pay above what its table promised. The colouring costs the lower
    bound plus the total slack, so no slack proves it optimal. Once the pulse has stopped, the passes skip
    the merges and still end in linear time, with a proper colouring and a true bound.
    """

    tree: BlockTree
    pulse: Pulse
    tables: VertexTables
    repeats: Repeats
    bins: Bins
    merger: Merger
    builder: ProblemBuilder
    painter: Painter
    shares: Bytes  # by position: which share of the tree it is in, for the first pass each way
    exact: Bytes  # by node: a quick merge has left it slack
    slack: Costs
    promised: Costs  # by anchor, which has no table: the bound that its merge found
    total_slack = cython.declare(Cost, visibility="readonly")
    total_promised = cython.declare(Cost, visibility="readonly")

    def __init__(self, tree: BlockTree, weights: Any, pulse: Pulse, effort: Any, choose_modes: Any) -> None:
        self.tree = tree
        self.pulse = pulse
        self.tables = VertexTables(tree, weights)
        self.repeats = Repeats(self.tables)
        self.bins = Bins(tree)
        self.merger = Merger(self.tables, self.bins, pulse, effort, choose_modes)
        walker = CycleWalker(self.tables, pulse)
        self.builder = ProblemBuilder(self.bins, walker, self.merger.problem, effort.max_cells)
        self.painter = Painter(self.bins, walker, self.repeats)
        self.exact = new_bytes(tree.nodes)
        self.slack = new_costs(tree.nodes)
        self.promised = new_costs(tree.nodes - tree.size)
        self.shares = new_bytes(tree.size)
        np.asarray(self.painter.stale).fill(1)

    def heed(self, should_stop: Any, choose_modes: Any) -> None:
        self.pulse.should_stop, self.merger.choose_modes = should_stop, choose_modes

    def end_first_trace(self) -> None:
        self.shares = new_bytes(self.tree.size)
        self.painter.copies = False

    def colors(self) -> Any:
        """By position; overwritten by the next trace."""
        return np.asarray(self.painter.color)

    def weight(self) -> int:
        total: Cost = 0
        for position in range(self.tree.size):
            total += self.tables.weight[self.painter.color[position]]
        return total

    def method_counts(self) -> Counter[str]:
        return self.merger.method_counts()

    def fill_tables(self, share: Int) -> None:
        with cython.nogil:
            for node in range(self.tree.size):
                if (
                    self.shares[node] != share
                    or self.tree.below[node] == 0
                    or self.pulse.spend(8 * self.tree.below[node])
                ):
                    continue
                if not self.repeats.reuse_table(node):
                    self.fill_table(node)
                    if self.tables.bins_at[node]:
                        self.repeats.classify(node, entry_count(self.bins.count, self.tree.above[node]))
        self.pulse.reraise()

    def tighten(self, everywhere: Flag) -> bool:
        """Make the merges with slack exact, or all merges. Say whether that changed anything."""
        changed: Flag = False
        last_stale: Int = -1
        self.painter.copies = False
        with cython.nogil:
            for node in range(self.tree.nodes):
                newly_exact: Flag = (everywhere or self.slack[node] > 0) and not self.exact[node]
                near_stale: Flag = node >= self.tree.size or last_stale >= self.tree.since[node]
                is_open: Flag = (newly_exact or near_stale) and self.tree.below[node] > 0
                if is_open and not self.pulse.stopped and (newly_exact or self.has_stale_child(node)):
                    self.exact[node] |= newly_exact
                    self.painter.stale[node] = changed = True
                    if node < self.tree.size:
                        self.fill_table(node)
                if self.painter.stale[node]:
                    last_stale = node
        self.pulse.reraise()
        return changed

    def trace(self, core_colors: Ints, repaint_anchors: Flag) -> None:
        """Colour what is stale. `core_colors` lists the colours of the core's edges at each anchor."""
        with cython.nogil:
            end: Int = core_colors.shape[0]
            for node in range(self.tree.nodes - 1, self.tree.size - 1, -1):
                end -= self.tree.above[node]
                if self.painter.stale[node] or (repaint_anchors and self.tree.above[node] > 0):
                    self.paint(node, core_colors, end)
                self.painter.stale[node] = False
                if self.pulse.failed:
                    break
        self.trace_share(0)

    def trace_share(self, share: Int) -> None:
        color = self.painter.color
        with cython.nogil:
            for node in range(self.tree.size - 1, -1, -1):
                if self.shares[node] != share or not self.painter.stale[node] or self.pulse.failed:
                    continue
                twin = self.repeats.painted_twin(node, color) if self.painter.copies else -1
                if twin >= 0:
                    self.painter.copy_blocks(node, twin)
                    self.set_slack(node, self.slack[twin])
                elif self.tree.below[node] > 0:
                    self.paint(node, color, node)
                self.painter.stale[node] = False
        self.pulse.reraise()

    def anchor_bins(self, anchor: Int) -> Any:
        """The first colour of each bin at an anchor, and then its degree."""
        self.bins.lay_out(self.tree.size + anchor)
        return head_of(self.bins.first, self.bins.count + 1)

    def anchor_problem(self, anchor: Int) -> Any:
        """The merge problem at an anchor, or None if no colour is contested there or it cannot be built.

        Leaving a problem out counts its regret as 0, which is still a lower bound.
        """
        self.bins.lay_out(self.tree.size + anchor)
        built: Flag = (
            self.bins.any_contested and self.builder.build(self.tree.above[self.tree.size + anchor]) > 0
        )
        self.pulse.reraise()
        return self.merger.problem if built else None

    def price_anchors(self, palette: Ints, shift: Int, costs: Floats) -> bool:
        """Write, for each anchor and each set of its `palette` that the core can take, what hangs there.

        That is up to a constant, and rounded down by `shift` bits. Say whether all is exact but for that.
        """
        colors = new_ints(self.tree.max_degree)
        at: Long = 0
        exact: Flag = True
        with cython.nogil:
            for node in range(self.tree.size, self.tree.nodes):
                if palette[node - self.tree.size] == 0:
                    continue
                self.bins.lay_out(node)
                members: Long = (cython.cast(Long, 1) << self.tree.above[node]) - 1
                while members >> palette[node - self.tree.size] == 0 and not self.pulse.spend(64):
                    rest = members
                    for i in range(self.tree.above[node]):
                        colors[i] = lowest_bit(rest)
                        rest &= rest - 1
                    self.painter.find_holes(colors, 0, self.tree.above[node])
                    cost: Cost = 0
                    if self.bins.any_contested:
                        if not self.merge(node, 0, True) or self.merger.bound < self.merger.achieved:
                            exact = False
                        cost = self.merger.bound
                    for color in range(self.bins.degree):
                        self.painter.taken[color] = False
                    for i in range(self.painter.holes):
                        cost += (
                            self.tables.weight[self.bins.degree - 1]
                            - self.tables.weight[self.painter.hole[i]]
                        )
                    costs[at] = cython.cast(Long, cost >> shift)
                    at += 1
                    members = next_set(members)
        self.pulse.reraise()
        return exact and not self.pulse.stopped

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def fill_table(self, node: Int) -> Int:
        self.bins.lay_out(node)
        self.pulse.spend(8 * self.bins.degree)
        if self.bins.any_contested:
            self.tables.planned[node] = False
            holes = self.tree.above[node]
            if self.builder.build(holes):
                self.merger.fill_table(node, holes, self.exact[node] != 0)
            if self.pulse.stopped:
                self.tables.planned[node] = False
                self.tables.bins_at[node] = 0  # no regret at all is still a lower bound
        return 0

    @cython.cfunc
    @cython.nogil
    def has_stale_child(self, node: Int) -> Flag:
        block = self.tree.first_block[node]
        while block >= 0:
            for child in range(block, block + self.tree.length[block]):
                if self.painter.stale[child]:
                    return True
            block = self.tree.next_block[block]
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def paint(self, node: Int, above: Ints, start: Int) -> Int:
        holes = self.tree.above[node]
        self.bins.lay_out(node)
        self.pulse.spend(8 * self.bins.degree)
        self.painter.find_holes(above, start, holes)
        if not self.bins.any_contested:
            return self.painter.paint(False)
        promised: Cost = 0
        if node < self.tree.size:
            low, high = self.painter.hole[0], self.painter.hole[holes - 1]
            if self.tables.planned[node]:
                self.painter.follow_plan(self.tables.plan[self.tables.place_of(node, low, high)])
                self.set_slack(node, 0)
                return self.painter.paint(False)
            promised = self.tables.entry(node, low, high)
        merged = self.merge(node, promised, self.exact[node] != 0)
        self.painter.paint(not merged)
        if node >= self.tree.size:
            promised = self.merger.bound if merged else 0
            self.total_promised += promised - self.promised[node - self.tree.size]
            self.promised[node - self.tree.size] = promised
        self.set_slack(node, (self.merger.achieved if merged else self.painter.regret) - promised)
        return 0

    @cython.cfunc
    @cython.nogil
    def set_slack(self, node: Int, slack: Cost) -> cython.void:
        if slack != self.slack[node]:  # a page that is never written takes no memory
            self.total_slack += slack - self.slack[node]
            self.slack[node] = slack

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def merge(self, node: Int, floor: Cost, exact: Flag) -> Int:
        """Solve the merge for the current holes and hand it to the painter. Return 0 if cut short."""
        if self.pulse.stopped or not self.builder.build(self.painter.holes):
            return 0
        self.painter.reserve_holes(self.merger.problem)
        self.merger.solve(floor, exact)
        if self.pulse.stopped or self.merger.achieved >= FORBIDDEN:
            return 0
        self.painter.follow(self.merger.problem)
        return 1
