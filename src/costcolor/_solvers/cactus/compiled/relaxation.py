"""The flow bound for a merge: each cycle's table is bounded from below by a(x) + b(y)."""

import cython

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.assignment import Assignment
    from costcolor._solvers.cactus.compiled.problem import MergeProblem
    from costcolor._solvers.cactus.compiled.tables import VertexTables, pair_index
    from costcolor._solvers.compiled.arrays import new_costs, new_ints
    from costcolor._solvers.compiled.native import FORBIDDEN, NEVER, Cost, Costs, Int, Ints, Long
    from costcolor._solvers.compiled.pulse import Pulse

# Flow costs carry this many binary places, so that two sides can share a saving.
PLACES = cython.declare(cython.const[Int], 4)
ANY = cython.declare(cython.const[Int], -1)


@cython.cfunc
@cython.nogil
def scaled(cost: Cost) -> Cost:
    return min(cost, NEVER >> PLACES) * (1 << PLACES)


@cython.cfunc
@cython.nogil
def rounded_up(cost: Cost) -> Cost:
    return (cost + (1 << PLACES) - 1) >> PLACES if cost < FORBIDDEN else NEVER


@cython.final
@cython.cclass
class Relaxation:
    """An assignment with a row for each top edge, and after them one for each movable hole."""

    problem: MergeProblem
    flow: Assignment
    pulse: Pulse
    first_row: Ints  # by block; the entry after the last block is the first hole's row
    lowest: Ints  # by block: the range of bins that its first side may use
    highest: Ints
    work: Costs  # five vectors over the bins

    def __init__(self, problem: MergeProblem, max_degree: Int, pulse: Pulse) -> None:
        self.problem = problem
        self.pulse = pulse
        self.flow = Assignment(max_degree, pulse)
        self.first_row = new_ints(max_degree + 1)
        self.lowest = new_ints(max_degree)
        self.highest = new_ints(max_degree)
        self.work = new_costs(5 * max_degree)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def load(self) -> Int:
        """Set up the rows for the current problem. Every spare seat becomes a hole that may go anywhere."""
        self.flow.reset(self.problem.capacity, self.problem.bins)
        for b in range(self.problem.blocks):
            self.first_row[b + 1] = self.first_row[b] + self.problem.arity[b]
            self.lowest[b] = 0
            self.highest[b] = self.problem.bins - 1
            self.fix_mode(b, 0)
        for hole in range(self.flow.size - self.first_row[self.problem.blocks]):
            self.pin_hole(hole, ANY)
        self.fit_cycles()
        self.flow.guess_prices()
        return 0

    @cython.cfunc
    @cython.nogil
    def bound(self) -> Cost:
        return rounded_up(self.flow.solve())

    @cython.cfunc
    @cython.nogil
    def pin_hole(self, hole: Int, target: Int) -> cython.void:
        row = self.first_row[self.problem.blocks] + hole
        self.flow.release(row)
        for x in range(self.problem.bins):
            self.flow.cost[self.flow.row(row) + x] = 0 if target == ANY or x == target else NEVER

    @cython.cfunc
    @cython.nogil
    def fix_mode(self, b: Int, mode: Int) -> cython.void:
        """Price block b by one mode alone. For a cycle that is no lower bound."""
        for side in range(self.problem.arity[b]):
            row = self.first_row[b] + side
            self.flow.release(row)
            at = self.problem.row(b, mode, side)
            for x in range(self.problem.bins):
                self.flow.cost[self.flow.row(row) + x] = scaled(self.problem.cell[at + x])

    @cython.cfunc
    @cython.nogil
    def fit_cycles(self) -> cython.void:
        for b in range(self.problem.blocks):
            if self.problem.arity[b] == 2 and not self.pulse.stopped:
                self.fit(b)

    @cython.cfunc
    @cython.nogil
    def fit(self, b: Int) -> cython.void:
        """Choose a and b for a cycle so that the bound does not fall at the current prices.

        Either side could take all that the other leaves; they meet halfway. A table that is a sum of its
        sides is fitted exactly.
        """
        bins = self.problem.bins
        prices, first, second, spare = 0, bins, 2 * bins, 3 * bins
        for x in range(bins):
            self.work[prices + x] = NEVER
        for seat in range(self.flow.size):
            self.work[prices + self.flow.seat_bin[seat]] = self.flow.price[seat]
        self.complement(b, 0, prices, first)
        self.complement(b, 1, prices, second)
        self.complement(b, 0, second, spare)
        origin: Cost = NEVER
        for x in range(bins):
            if self.work[first + x] < FORBIDDEN:
                middle: Cost = (self.work[first + x] + self.work[spare + x]) >> 1
                if origin == NEVER:
                    origin = middle
                self.work[first + x] = middle - origin
        self.complement(b, 1, first, second)
        row = self.first_row[b]
        self.flow.release(row)
        self.flow.release(row + 1)
        for x in range(2 * bins):
            self.flow.cost[self.flow.row(row) + x] = self.work[first + x]
        self.pulse.spend(8 * cython.cast(Long, bins) * self.problem.modes[b])

    @cython.cfunc
    @cython.nogil
    def complement(self, b: Int, side: Int, given: Int, result: Int) -> cython.void:
        """The largest costs for `side` that, with the other side's `given` ones, stay under the table."""
        bins: Long = self.problem.bins
        credit: Long = 4 * bins
        for x in range(bins):
            self.work[result + x] = NEVER
            self.work[credit + x] = -self.work[given + x] if self.work[given + x] < FORBIDDEN else NEVER
        for mode in range(self.problem.modes[b]):
            least: Cost = NEVER
            at = self.problem.row(b, mode, 1 - side)
            for x in range(self.low_bin(b, 1 - side), self.high_bin(b, 1 - side) + 1):
                least = min(least, scaled(self.problem.cell[at + x]) + self.work[credit + x])
            at = self.problem.row(b, mode, side)
            for x in range(self.low_bin(b, side), self.high_bin(b, side) + 1):
                self.work[result + x] = min(self.work[result + x], scaled(self.problem.cell[at + x]) + least)
        for x in range(bins):
            if self.work[result + x] >= FORBIDDEN or self.problem.capacity[x] <= 0:
                self.work[result + x] = NEVER

    @cython.cfunc
    @cython.nogil
    def low_bin(self, b: Int, side: Int) -> Int:
        return 0 if side else self.lowest[b]

    @cython.cfunc
    @cython.nogil
    def high_bin(self, b: Int, side: Int) -> Int:
        return self.problem.bins - 1 if side else self.highest[b]

    @cython.cfunc
    @cython.nogil
    def shortfall(self, b: Int) -> Cost:
        """How much less than its table the flow charges block b where it sits."""
        if self.problem.arity[b] == 1:
            return 0
        row = self.first_row[b]
        regret: Cost = scaled(self.problem.regret(b, self.flow.bin_of(row), self.flow.bin_of(row + 1)))
        regret -= self.flow.cost_of(row, self.flow.seat_of[row])
        return regret - self.flow.cost_of(row + 1, self.flow.seat_of[row + 1])

    @cython.cfunc
    @cython.nogil
    def fill_table(self, tables: VertexTables, at: Long, holes: Int) -> cython.void:
        """Bound every entry of a vertex table, with one shortest-path search for each row of it."""
        free_row = self.flow.size - 1
        for x in range(self.problem.bins if holes == 2 else 1):
            if holes == 2:
                self.pin_hole(0, x)
            total: Cost = self.flow.solve()
            if self.pulse.stopped:
                return
            self.flow.cost_vacancies(free_row)
            for seat in range(self.flow.size):
                y = self.flow.seat_bin[seat]
                if y >= x:
                    entry = at + (pair_index(x, y) if holes == 2 else y)
                    bound: Cost = rounded_up(total + self.flow.distance[seat])
                    tables.regret[entry] = min(tables.regret[entry], bound)
