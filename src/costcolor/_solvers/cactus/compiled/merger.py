"""The merge at a vertex: picks the cheapest method that is good enough."""

from collections import Counter
from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.bins import Bins
    from costcolor._solvers.cactus.compiled.branching import BranchAndBound
    from costcolor._solvers.cactus.compiled.problem import MergeProblem
    from costcolor._solvers.cactus.compiled.relaxation import Relaxation
    from costcolor._solvers.cactus.compiled.subsets import SubsetMerge
    from costcolor._solvers.cactus.compiled.tables import (
        PLAN_BINS,
        PLAN_BLOCKS,
        VertexTables,
        entry_count,
        pair_index,
    )
    from costcolor._solvers.compiled.arrays import new_costs, new_longs
    from costcolor._solvers.compiled.native import FORBIDDEN, NEVER, Cost, Costs, Flag, Int, Long, Longs
    from costcolor._solvers.compiled.pulse import Pulse

# A prime above any table's size, so that its multiples visit every entry, far apart.
SCATTER = cython.declare(cython.const[Long], 2_654_435_761)
ALL_NODES = cython.declare(cython.const[Long], 4_000_000_000_000_000_000)


@cython.final
@cython.cclass
class Merger:
    """A quick merge may leave a gap between its bound and its answer. An exact one goes on to close it."""

    problem: MergeProblem
    tables: VertexTables
    bins: Bins
    subsets: SubsetMerge
    relaxation: Relaxation
    search: BranchAndBound
    pulse: Pulse
    choose_modes: (
        object  # the last resort: (problem, holes) -> (a mode for each block or None, a lower bound)
    )
    quick_states: Long
    exact_states: Long
    quick_nodes: Long
    exact_nodes: Long
    achieved: Cost  # these two describe the latest `solve`
    bound: Cost
    upper: Costs  # by table entry
    level: Costs  # by bin: the most that a hole's regret can grow on its way up from bin 0
    uses: Longs

    def __init__(
        self, tables: VertexTables, bins: Bins, pulse: Pulse, effort: Any, choose_modes: Any
    ) -> None:
        max_degree = bins.tree.max_degree
        self.tables = tables
        self.bins = bins
        self.pulse = pulse
        self.problem = MergeProblem(max_degree)
        self.subsets = SubsetMerge(self.problem, pulse)
        self.relaxation = Relaxation(self.problem, max_degree, pulse)
        self.search = BranchAndBound(self.relaxation)
        self.choose_modes = choose_modes
        self.quick_states, self.exact_states = effort.quick_states, effort.exact_states
        self.quick_nodes, self.exact_nodes = effort.quick_nodes, effort.exact_nodes
        self.upper = new_costs(1)
        self.level = new_costs(max_degree)
        self.uses = new_longs(5)

    def method_counts(self) -> Counter[str]:
        names = ("subsets", "flow", "branching", "program", "exact table")
        return Counter(dict(zip(names, np.asarray(self.uses).tolist(), strict=True)))

    @cython.cfunc
    @cython.nogil
    def subsets_fit(self, exact: Flag) -> Flag:
        fits: Flag = 0 < self.subsets.prepare() <= (self.exact_states if exact else self.quick_states)
        self.uses[0 if fits else 1] += 1
        return fits

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def solve(self, floor: Cost, exact: Flag) -> Int:
        """Choose bins for a problem with no spare seats. `floor` is a known lower bound."""
        if self.subsets_fit(exact):
            self.subsets.solve()
            self.achieved = self.bound = self.subsets.regret[self.subsets.layer]
        else:
            self.relaxation.load()
            self.close_gap(floor, exact, -1, -1)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def fill_table(self, node: Int, holes: Int, exact: Flag) -> Int:
        at = self.tables.open(node, self.bins)
        if self.subsets_fit(exact):
            self.tables.planned[node] = self.bins.count <= PLAN_BINS and self.bins.blocks <= PLAN_BLOCKS
            return self.subsets.fill_table(self.tables, at, holes)
        self.relaxation.load()
        self.relaxation.fill_table(self.tables, at, holes)
        if exact and not self.pulse.stopped and self.relaxation.flow.size > self.problem.blocks + holes:
            self.make_exact(at, holes)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def close_gap(self, floor: Cost, exact: Flag, x: Int, y: Int) -> Int:
        """Solve the loaded relaxation's problem, whose pinned holes lie in the bins x and y (or -1)."""
        nodes = self.exact_nodes if exact else self.quick_nodes
        self.search.best = NEVER
        self.bound = self.search.search(floor, nodes)
        self.uses[2] += self.search.nodes_left < nodes - 1
        if exact and self.bound < self.search.best and not self.pulse.stopped:
            self.run_program(x, y)
            self.bound = self.search.search(self.bound, ALL_NODES)
        self.achieved = self.search.best
        return 0

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def run_program(self, x: Int, y: Int) -> Int:
        self.uses[3] += 1
        holes = [hole for hole in (x, y) if hole >= 0]
        modes, bound = self.choose_modes(self.problem, holes)  # type: ignore[operator]
        if modes is not None:
            # With the modes chosen, what is left is a plain assignment, which the flow solves exactly.
            for b, mode in enumerate(modes):
                self.relaxation.fix_mode(b, mode)
            if self.relaxation.bound() < FORBIDDEN:
                self.search.try_flow()
            self.relaxation.fit_cycles()
        if bound is not None and self.bound < bound <= self.search.best:
            self.bound = bound
        self.pulse.check()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def make_exact(self, at: Long, holes: Int) -> Int:
        """Raise a table of bounds to the true values. Each entry solved bounds all others both ways."""
        self.uses[4] += 1
        entries = entry_count(self.problem.bins, holes)
        self.start_bounds(entries)
        entry: Long = 0
        for _ in range(entries):
            entry = (entry + SCATTER) % entries
            if self.tables.regret[at + entry] >= min(self.upper[entry], FORBIDDEN):
                continue
            x: Long = entry
            y: Int = -1
            if holes == 2:
                y = 0
                while pair_index(0, y + 1) <= entry:
                    y += 1
                x = entry - pair_index(0, y)
                self.relaxation.pin_hole(1, y)
            self.relaxation.pin_hole(0, x)
            self.close_gap(self.tables.regret[at + entry], True, x, y)
            if self.pulse.spend(entries):
                break
            self.spread(at, x, y)
            if self.bound < self.achieved:
                break  # every method has failed, and would on the other entries
        return 0

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def start_bounds(self, entries: Long) -> Int:
        self.upper = new_costs(entries)
        for entry in range(entries):
            self.upper[entry] = NEVER
        for x in range(1, self.problem.bins):
            color = self.bins.first[x]
            self.level[x] = self.level[x - 1] + self.tables.weight[color] - self.tables.weight[color - 1]
        return 0

    @cython.cfunc
    @cython.nogil
    def spread(self, at: Long, x: Int, y: Int) -> cython.void:
        """Raising a hole never lowers the regret, and raises it by at most the rise in weight."""
        for other_y in range(self.problem.bins if y >= 0 else 1):
            for other_x in range(other_y + 1 if y >= 0 else self.problem.bins):
                entry: Long = pair_index(other_x, other_y)
                rise: Cost = self.level[other_x] - self.level[x]
                second_rise: Cost = self.level[other_y] - self.level[y] if y >= 0 else 0
                lower: Cost = self.bound + min(rise, 0) + min(second_rise, 0)
                upper: Cost = self.achieved + max(rise, 0) + max(second_rise, 0)
                self.tables.regret[at + entry] = max(self.tables.regret[at + entry], lower)
                self.upper[entry] = min(self.upper[entry], upper)
