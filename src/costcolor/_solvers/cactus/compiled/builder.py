"""From the blocks at a vertex to its merge problem: the bridge and cycle tables."""

import cython

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.bins import Bins
    from costcolor._solvers.cactus.compiled.blocks import BlockTree
    from costcolor._solvers.cactus.compiled.cycles import CycleWalker
    from costcolor._solvers.cactus.compiled.problem import MergeProblem
    from costcolor._solvers.cactus.compiled.tables import FAR, VertexTables
    from costcolor._solvers.cactus.compiled.thinning import Thinner
    from costcolor._solvers.compiled.arrays import new_costs, new_ints
    from costcolor._solvers.compiled.native import FORBIDDEN, NEVER, Cost, Costs, Flag, Int, Ints, Long
    from costcolor._solvers.compiled.pulse import Pulse


@cython.final
@cython.cclass
class ProblemBuilder:
    """Prices each block for the bins of its top vertex only, as regret over its cost with far colours."""

    tree: BlockTree
    tables: VertexTables
    bins: Bins
    walker: CycleWalker
    problem: MergeProblem
    thinner: Thinner
    pulse: Pulse
    max_cells: Long
    tops: Int
    top_color: Ints  # the contested colours below the current block's reach, then FAR
    top_of_bin: Ints  # by bin: its place in `top_color`, or -1 if the block may not use it
    rest: Costs  # by mode: the pivot edge and the path from it to a far first edge

    def __init__(self, bins: Bins, walker: CycleWalker, problem: MergeProblem, max_cells: Long) -> None:
        self.tree = bins.tree
        self.tables = walker.tables
        self.pulse = walker.pulse
        self.max_cells = max_cells
        self.bins = bins
        self.walker = walker
        self.problem = problem
        self.thinner = Thinner(problem)
        self.top_color = new_ints(self.tree.max_degree + 1)
        self.top_of_bin = new_ints(self.tree.max_degree + 1)
        self.rest = new_costs(walker.widest)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def build(self, holes: Int) -> Int:
        """Build the problem for the current bins. Return 0 if the time or the memory for it runs out."""
        self.problem.bins = self.bins.count
        self.problem.blocks = 0
        for x in range(self.bins.count):
            self.problem.capacity[x] = self.bins.width(x)
        rank: Int = 0
        if not self.bins.contested[0]:
            rank = self.peel(holes)
        contested: Int = 0
        for x in range(self.bins.count):
            if self.bins.contested[x]:
                contested += 1
            elif x > 0:
                rank = self.add_residents(rank, x, contested + holes)
        while rank < self.bins.blocks and not self.halted():
            self.add_block(rank)
            rank += 1
        return not self.halted()

    @cython.cfunc
    @cython.nogil
    def halted(self) -> Flag:
        return self.pulse.stopped or self.problem.cells_at[self.problem.blocks] > self.max_cells

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def peel(self, holes: Int) -> Int:
        """Leave out the blocks of the lowest run, but for a stand-in for each edge that a hole may evict."""
        self.problem.capacity[0] = min(holes, self.bins.width(0))
        for _ in range(self.problem.capacity[0]):
            at = self.problem.row(self.problem.add_block(-1, 1, 1), 0, 0)
            for x in range(self.bins.count):
                self.problem.cell[at + x] = 0
        rank: Int = 0
        while rank < self.bins.blocks and self.bins.reach[rank] < self.bins.first[1]:
            rank += 1
        return rank

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_residents(self, rank: Int, home: Int, rivals: Int) -> Int:
        """Add the blocks from `rank` on that reach no further than the run `home`; return the next rank."""
        stop = rank
        while stop < self.bins.blocks and self.bins.reach[stop] < self.bins.first[home + 1]:
            stop += 1
        thin: Flag = stop - rank > rivals
        if thin:
            self.thinner.start(home, rivals)
        for resident in range(rank, stop):
            if self.halted():
                break
            b = self.add_block(resident)
            if thin and not self.thinner.needs(b):
                self.problem.capacity[home] -= self.problem.arity[b]
                self.problem.blocks -= 1
            if thin:
                self.pulse.spend((self.problem.cells_at[b + 1] - self.problem.cells_at[b]) * home)
        return stop

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_block(self, rank: Int) -> Int:
        self.list_top_colors(self.bins.reach[rank])
        block = self.bins.block[rank]
        if self.tree.length[block] == 1:
            b = self.add_bridge(rank, block)
        elif self.tree.length[block] == 2:
            b = self.add_doubled_edge(rank, block)
        else:
            b = self.add_cycle(rank, block)
        self.pulse.spend(self.problem.cells_at[b + 1] - self.problem.cells_at[b])
        return b

    @cython.cfunc
    @cython.nogil
    def list_top_colors(self, reach: Int) -> cython.void:
        self.tops = 0
        for x in range(self.bins.count):
            self.top_of_bin[x] = self.tops
            if self.bins.first[x + 1] <= reach:
                if self.bins.contested[x]:
                    self.top_color[self.tops] = self.bins.first[x]
                    self.tops += 1
                else:
                    self.top_of_bin[x] = -1
        self.top_color[self.tops] = FAR
        self.tops += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_bridge(self, rank: Int, block: Int) -> Int:
        b = self.problem.add_block(rank, 1, 1)
        at = self.problem.row(b, 0, 0)
        base: Cost = self.tables.under_bridge(block, FAR)
        for x in range(self.bins.count):
            self.problem.cell[at + x] = NEVER
            if self.top_of_bin[x] >= 0:
                color = self.top_color[self.top_of_bin[x]]
                self.problem.cell[at + x] = self.tables.under_bridge(block, color) - base
        return b

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_cycle(self, rank: Int, block: Int) -> Int:
        """A mode for each colour of one inner edge, which cuts the cycle into two independent paths."""
        self.walker.load(block, self.top_color, self.top_color, self.tops)
        pivot = self.walker.narrowest()
        b = self.problem.add_block(rank, 2, self.walker.width(pivot))
        far = self.tops - 1
        self.walker.sweep(pivot, 0)
        for mode in range(self.problem.modes[b]):
            first_far: Cost = self.walker.cost_at(0, far, mode)
            self.copy_side(b, mode, 0, -first_far)
            self.rest[mode] = first_far + self.tables.weight[self.walker.color_at(pivot, mode)]
        self.walker.sweep(pivot, self.walker.last)
        base: Cost = NEVER
        for mode in range(self.problem.modes[b]):
            base = min(base, self.rest[mode] + self.walker.cost_at(self.walker.last, far, mode))
        for mode in range(self.problem.modes[b]):
            self.copy_side(b, mode, 1, self.rest[mode] - base)
        return b

    @cython.cfunc
    @cython.nogil
    def copy_side(self, b: Int, mode: Int, side: Int, offset: Cost) -> cython.void:
        at = self.problem.row(b, mode, side)
        for x in range(self.problem.bins):
            cost: Cost = NEVER
            if self.top_of_bin[x] >= 0:
                cost = self.walker.cost_at(side * self.walker.last, self.top_of_bin[x], mode)
            self.problem.cell[at + x] = cost + offset if cost < FORBIDDEN else NEVER

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def add_doubled_edge(self, rank: Int, node: Int) -> Int:
        """There is no inner edge to fix, so a mode is a stretch of colours for the first top edge."""
        modes: Int = 0
        for top in range(self.tops):
            modes += self.opens_stretch(node, top)
        b = self.problem.add_block(rank, 2, modes)
        for cell in range(self.problem.cells_at[b], self.problem.cells_at[b + 1]):
            self.problem.cell[cell] = NEVER
        low: Int = 0
        for mode in range(modes):
            high = low + 1
            while high < self.tops and not self.opens_stretch(node, high):
                high += 1
            self.price_stretch(b, mode, node, low, high)
            low = high
        return b

    @cython.cfunc
    @cython.nogil
    def opens_stretch(self, node: Int, top: Int) -> Flag:
        if top == 0:
            return True
        for color in range(self.top_color[top - 1], min(self.top_color[top], self.tree.below[node] + 1)):
            if self.tables.starts_stretch(node, color + 1):
                return True
        return False

    @cython.cfunc
    @cython.nogil
    def price_stretch(self, b: Int, mode: Int, node: Int, low: Int, high: Int) -> cython.void:
        sample = self.top_color[low]
        base: Cost = self.tables.on_cycle(node, FAR, FAR)
        sample_far: Cost = self.tables.on_cycle(node, sample, FAR)
        for x in range(self.bins.count):
            top = self.top_of_bin[x]
            if low <= top < high:
                first: Cost = self.tables.on_cycle(node, self.top_color[top], FAR) - sample_far
                self.problem.cell[self.problem.row(b, mode, 0) + x] = first
            if top >= 0:
                second: Cost = self.tables.on_cycle(node, sample, self.top_color[top])
                if second < FORBIDDEN:
                    self.problem.cell[self.problem.row(b, mode, 1) + x] = second - base
