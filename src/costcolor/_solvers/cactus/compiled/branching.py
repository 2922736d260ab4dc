"""Branch and bound on top of the flow, which closes the gap that cycles leave."""

import cython

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.problem import MergeProblem
    from costcolor._solvers.cactus.compiled.relaxation import Relaxation
    from costcolor._solvers.compiled.arrays import new_ints
    from costcolor._solvers.compiled.native import FORBIDDEN, NEVER, Cost, Flag, Int, Ints, Long
    from costcolor._solvers.compiled.pulse import Pulse

FITS_PER_NODE = cython.declare(cython.const[Int], 3)
MAX_DEPTH = cython.declare(cython.const[Int], 200)


@cython.final
@cython.cclass
class BranchAndBound:
    """Narrows the bins of a cycle's first side until its table is a sum of its sides."""

    problem: MergeProblem
    relaxation: Relaxation
    pulse: Pulse
    best: Cost  # the regret of `problem.choice`
    floor: Cost  # known to be a lower bound, so reaching it ends the search
    nodes_left: Long
    trial: Ints

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation
        self.problem = relaxation.problem
        self.pulse = relaxation.pulse
        self.trial = new_ints(self.problem.choice.shape[0])

    @cython.cfunc
    @cython.nogil
    def search(self, floor: Cost, nodes: Long) -> Cost:
        """Improve on `best` and return a lower bound, which means nothing if the pulse has stopped."""
        self.floor = floor
        self.nodes_left = nodes
        bound: Cost = self.explore(0)
        return min(max(bound, floor), self.best)

    @cython.cfunc
    @cython.nogil
    def explore(self, depth: Int) -> Cost:
        self.nodes_left -= 1
        bound: Cost = self.floor
        loosest: Int = 0
        home: Int = 0
        for fits_left in range(FITS_PER_NODE - 1, -1, -1):
            bound = max(bound, self.relaxation.bound())
            if bound < self.best:
                self.try_flow()
            if bound >= self.best:
                return bound
            loosest = self.loosest_block()
            home = self.relaxation.flow.bin_of(self.relaxation.first_row[loosest])
            if fits_left:
                for b in range(self.problem.blocks):
                    if self.relaxation.shortfall(b) > 0:
                        self.relaxation.fit(b)
        if depth == MAX_DEPTH:
            return bound
        return self.branch(loosest, home, bound, depth)

    @cython.cfunc
    @cython.nogil
    def branch(self, b: Int, home: Int, bound: Cost, depth: Int) -> Cost:
        """Split block b's range in three: the bins that are like `home`, those above and those below."""
        lowest, highest = self.relaxation.lowest[b], self.relaxation.highest[b]
        low = high = home
        while low > lowest and self.alike(b, home, low - 1):
            low -= 1
        while high < highest and self.alike(b, home, high + 1):
            high += 1
        least: Cost = self.restrict(b, low, high, bound, depth)
        least = min(least, self.restrict(b, high + 1, highest, bound, depth))
        least = min(least, self.restrict(b, lowest, low - 1, bound, depth))
        self.relaxation.lowest[b] = lowest
        self.relaxation.highest[b] = highest
        self.relaxation.fit(b)
        return least

    @cython.cfunc
    @cython.nogil
    def restrict(self, b: Int, low: Int, high: Int, bound: Cost, depth: Int) -> Cost:
        if low > high:
            return NEVER
        if self.nodes_left <= 0 or bound >= self.best or self.pulse.stopped:
            return bound
        self.relaxation.lowest[b] = low
        self.relaxation.highest[b] = high
        self.relaxation.fit(b)
        return max(bound, self.explore(depth + 1))

    @cython.cfunc
    @cython.nogil
    def alike(self, b: Int, x: Int, y: Int) -> Flag:
        """Whether moving the first side from bin x to bin y changes every mode by the same amount."""
        change: Cost = NEVER
        for mode in range(self.problem.modes[b]):
            here: Cost = self.problem.cell[self.problem.row(b, mode, 0) + x]
            there: Cost = self.problem.cell[self.problem.row(b, mode, 0) + y]
            if (here >= FORBIDDEN) != (there >= FORBIDDEN):
                return False
            if here < FORBIDDEN:
                if change != NEVER and change != there - here:
                    return False
                change = there - here
        return True

    @cython.cfunc
    @cython.nogil
    def loosest_block(self) -> Int:
        loosest: Int = 0
        most: Cost = 0
        for b in range(self.problem.blocks):
            if self.relaxation.shortfall(b) > most:
                most = self.relaxation.shortfall(b)
                loosest = b
        return loosest

    @cython.cfunc
    @cython.nogil
    def try_flow(self) -> cython.void:
        """Take the flow's seating, improve it by swaps, and keep it if it is the best so far."""
        for b in range(self.problem.blocks):
            for side in range(self.problem.arity[b]):
                self.trial[2 * b + side] = self.relaxation.flow.bin_of(self.relaxation.first_row[b] + side)
        for b in range(self.problem.blocks):
            if self.relaxation.shortfall(b) > 0:
                self.swap_away(2 * b)
                self.swap_away(2 * b + 1)
        total: Cost = 0
        for b in range(self.problem.blocks):
            if self.trial_regret(b) >= FORBIDDEN:
                return
            total += self.trial_regret(b)
        if total < self.best:
            self.best = total
            for i in range(2 * self.problem.blocks):
                self.problem.choice[i] = self.trial[i]

    @cython.cfunc
    @cython.nogil
    def swap_away(self, mine: Int) -> cython.void:
        for b in range(self.problem.blocks):
            for other in range(2 * b, 2 * b + self.problem.arity[b]):
                before: Cost = self.trial_regret(mine // 2) + self.trial_regret(b)
                self.trial[mine], self.trial[other] = self.trial[other], self.trial[mine]
                after: Cost = self.trial_regret(mine // 2) + self.trial_regret(b)
                if after >= min(before, FORBIDDEN):
                    self.trial[mine], self.trial[other] = self.trial[other], self.trial[mine]
        self.pulse.spend(8 * self.problem.blocks * self.problem.modes[mine // 2])

    @cython.cfunc
    @cython.nogil
    def trial_regret(self, b: Int) -> Cost:
        return self.problem.regret(b, self.trial[2 * b], self.trial[2 * b + 1])
