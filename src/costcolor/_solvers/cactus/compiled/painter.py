"""The traceback at one vertex: from the merge's choice of bins to the colours of its blocks."""

import cython

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.bins import Bins
    from costcolor._solvers.cactus.compiled.blocks import BlockTree
    from costcolor._solvers.cactus.compiled.cycles import CycleWalker
    from costcolor._solvers.cactus.compiled.problem import MergeProblem
    from costcolor._solvers.cactus.compiled.repeats import Repeats
    from costcolor._solvers.cactus.compiled.tables import FAR, VertexTables
    from costcolor._solvers.compiled.arrays import new_bytes, new_ints
    from costcolor._solvers.compiled.native import Bytes, Cost, Flag, Int, Ints, Word


@cython.final
@cython.cclass
class Painter:
    tree: BlockTree
    tables: VertexTables
    bins: Bins
    walker: CycleWalker
    repeats: Repeats
    copies: Flag  # from equal blocks, which is right until a table changes
    color: Ints  # by position
    stale: Bytes  # by node: what hangs from it must be coloured again
    holes: Int
    hole: Ints  # ascending
    taken: Bytes  # by colour; all clear between vertices
    top_color: Ints  # the colour of side s of the block of rank r, at 2r + s
    first_top: Ints
    last_top: Ints
    regret: Cost  # of the blocks painted last, if measured

    def __init__(self, bins: Bins, walker: CycleWalker, repeats: Repeats) -> None:
        self.tree = bins.tree
        self.tables = walker.tables
        self.bins = bins
        self.walker = walker
        self.repeats = repeats
        self.copies = True
        self.color = new_ints(self.tree.size)
        self.stale = new_bytes(self.tree.nodes)
        self.hole = new_ints(self.tree.max_degree)
        self.taken = new_bytes(self.tree.max_degree)
        self.top_color = new_ints(2 * self.tree.max_degree)
        self.first_top = new_ints(1)
        self.last_top = new_ints(1)

    @cython.cfunc
    @cython.nogil
    def find_holes(self, above: Ints, start: Int, count: Int) -> cython.void:
        """The edges below get the lowest colours that are not among `count` colours of `above`."""
        missing = count
        for i in range(start, start + count):
            if above[i] < self.bins.degree:
                self.taken[above[i]] = True
                missing -= 1
        self.holes = count
        color = self.bins.degree
        while count > 0:
            color -= 1
            if not self.taken[color] and missing > 0:
                self.taken[color] = True
                missing -= 1
            if self.taken[color]:
                count -= 1
                self.hole[count] = color
        for i in range(2 * self.bins.blocks):
            self.top_color[i] = -1

    @cython.cfunc
    @cython.nogil
    def reserve_holes(self, problem: MergeProblem) -> cython.void:
        x: Int = 0
        for i in range(self.holes):
            while self.bins.first[x + 1] <= self.hole[i]:
                x += 1
            problem.capacity[x] -= 1

    @cython.cfunc
    @cython.nogil
    def follow(self, problem: MergeProblem) -> cython.void:
        for b in range(problem.blocks):
            rank = problem.rank[b]
            for side in range(problem.arity[b] if rank >= 0 else 0):
                self.seat(2 * rank + side, problem.choice[2 * b + side])

    @cython.cfunc
    @cython.nogil
    def follow_plan(self, plan: Word) -> cython.void:
        for x in range(self.bins.count):
            top: Int = (plan >> 8 * x) & 255
            if top and self.bins.contested[x]:
                self.seat(top - 1, x)

    @cython.cfunc
    @cython.nogil
    def seat(self, top: Int, x: Int) -> cython.void:
        """Fix a top edge's colour, if the merge put it in a bin below its reach."""
        if self.bins.contested[x] and self.bins.first[x] < self.bins.reach[top >> 1]:
            self.top_color[top] = self.bins.first[x]
            self.taken[self.bins.first[x]] = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def paint(self, measure: Flag) -> Int:
        """Hand the other edges the remaining colours in order of reach, and colour every block."""
        self.regret = 0
        color: Int = 0
        for rank in range(self.bins.blocks):
            for top in range(2 * rank, 2 * rank + self.bins.arity(rank)):
                if self.top_color[top] < 0:
                    while self.taken[color]:
                        color += 1
                    self.top_color[top] = color
                    color += 1
            block = self.bins.block[rank]
            if self.tree.length[block] == 1:
                self.paint_bridge(block, self.top_color[2 * rank], measure)
            else:
                self.paint_cycle(block, self.top_color[2 * rank], self.top_color[2 * rank + 1], measure)
        for color in range(self.bins.degree):
            self.taken[color] = False
        return 0

    @cython.cfunc
    @cython.nogil
    def paint_bridge(self, block: Int, color: Int, measure: Flag) -> cython.void:
        self.stale[block] |= self.color[block] != color
        self.color[block] = color
        if measure:
            self.regret += self.tables.under_bridge(block, color) - self.tables.under_bridge(block, FAR)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def paint_cycle(self, block: Int, first: Int, last: Int, measure: Flag) -> Int:
        if self.copies and not measure:
            other = self.repeats.painted_cycle(block, first, last, self.color)
            if other >= 0:
                self.copy_block(block, other)
                return 0
        if measure:
            self.walk(block, FAR, FAR)
            self.regret -= self.walker.cost_at(self.walker.last, 0, 0)
        self.walk(block, first, last)
        if measure:
            self.regret += self.walker.cost_at(self.walker.last, 0, 0)
        color = last
        for layer in range(self.walker.last, -1, -1):
            if self.color[block + layer] != color:
                self.color[block + layer] = color
                self.stale[block + layer] = self.stale[block + max(layer - 1, 0)] = True
            if layer:
                color = self.walker.color_before(layer, color)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def walk(self, block: Int, first: Int, last: Int) -> Int:
        self.first_top[0] = first
        self.last_top[0] = last
        self.walker.load(block, self.first_top, self.last_top, 1)
        self.walker.sweep(0, self.walker.last)
        return 0

    @cython.cfunc
    @cython.nogil
    def copy_block(self, block: Int, other: Int) -> cython.void:
        for i in range(self.tree.length[block]):
            self.color[block + i] = self.color[other + i]

    @cython.cfunc
    @cython.nogil
    def copy_blocks(self, node: Int, other: Int) -> cython.void:
        block, theirs = self.tree.first_block[node], self.tree.first_block[other]
        while block >= 0:
            self.copy_block(block, theirs)
            block, theirs = self.tree.next_block[block], self.tree.next_block[theirs]
