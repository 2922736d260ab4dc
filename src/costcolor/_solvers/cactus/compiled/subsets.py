"""The merge by dynamic programming over sets of colours, for few contested colours."""

import cython

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.problem import MergeProblem
    from costcolor._solvers.cactus.compiled.tables import PLAN_BINS, VertexTables, pair_index
    from costcolor._solvers.compiled.arrays import (
        grown_costs,
        grown_ints,
        grown_words,
        new_costs,
        new_ints,
        new_words,
    )
    from costcolor._solvers.compiled.native import (
        FORBIDDEN,
        NEVER,
        Cost,
        Costs,
        Int,
        Ints,
        Long,
        Word,
        Words,
        lowest_bit,
    )
    from costcolor._solvers.compiled.pulse import Pulse

MAX_SEATS = cython.declare(cython.const[Int], 20)
PAIR_STRIDE = cython.declare(cython.const[Int], 32)


@cython.cfunc
@cython.nogil
def as_offer(regret: Cost) -> Cost:
    """With room for a parent in the low bits, and below 0, which stands for no offer."""
    return (regret * (1 << MAX_SEATS) if regret < FORBIDDEN else NEVER) - 2 * NEVER


@cython.final
@cython.cclass
class SubsetMerge:
    """Places the blocks one after another. A state is the set of seats taken, one bit a seat.

    A bin's seats are taken in order, and the largest bin, the overflow, needs no bits: the number of edges
    placed tells how full it is.
    """

    problem: MergeProblem
    pulse: Pulse
    seats: Int
    seat_bin: Ints  # the entry after the last seat stands for the overflow
    first_seats: Int  # the bit of each bin's first seat
    pair_regret: Costs  # the current block's regret by pair of seats, in the better order
    pair_plan: Words  # that order, as its share of a plan
    states: Int
    layer: Int  # the first state of the newest layer
    taken: Ints
    overflowed: Ints
    parent: Ints
    regret: Costs
    plan: Words
    offer: Costs  # by set of seats: the best way into the next layer, as its regret and then its parent
    offered: Ints  # the sets that have one

    def __init__(self, problem: MergeProblem, pulse: Pulse) -> None:
        self.problem = problem
        self.pulse = pulse
        self.seat_bin = new_ints(MAX_SEATS + 1)
        self.pair_regret = new_costs(PAIR_STRIDE * PAIR_STRIDE)
        self.pair_plan = new_words(PAIR_STRIDE * PAIR_STRIDE)
        self.plan = new_words(1)
        self.taken = new_ints(1)
        self.overflowed = new_ints(1)
        self.parent = new_ints(1)
        self.regret = new_costs(1)
        self.offer = new_costs(1)
        self.offered = new_ints(1)

    @cython.cfunc
    @cython.nogil
    def prepare(self) -> Long:
        """Number the seats. Return the most states that a layer can have, or 0 if there are too many."""
        overflow: Int = 0
        for x in range(self.problem.bins):
            if self.problem.capacity[x] >= self.problem.capacity[overflow]:
                overflow = x
        self.seats = self.first_seats = 0
        states: Long = 1
        for x in range(self.problem.bins):
            if x != overflow and self.problem.capacity[x] > 0:
                if self.seats + self.problem.capacity[x] > MAX_SEATS:
                    return 0
                self.first_seats |= 1 << self.seats
                states *= self.problem.capacity[x] + 1
                for _ in range(self.problem.capacity[x]):
                    self.seat_bin[self.seats] = x
                    self.seats += 1
        self.seat_bin[self.seats] = overflow
        return states

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def run(self) -> Int:
        self.states = 1
        self.layer = 0
        self.taken[0] = self.overflowed[0] = 0
        self.regret[0] = 0
        for b in range(self.problem.blocks):
            if self.states + (1 << self.seats) > self.taken.shape[0]:
                self.grow(self.states + (1 << self.seats))
            self.price(b)
            previous = self.layer
            self.layer = self.states
            offers: Int = 0
            for state in range(previous, self.layer):
                offers = self.expand(state, state - previous, self.problem.arity[b], offers)
            for i in range(offers):
                self.accept(self.offered[i], previous, self.problem.arity[b])
            self.pulse.spend((self.layer - previous) * (self.seats + 1) * 4)
        return 0

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def grow(self, size: Long) -> Int:
        self.taken = grown_ints(self.taken, size)
        self.overflowed = grown_ints(self.overflowed, size)
        self.parent = grown_ints(self.parent, size)
        self.regret = grown_costs(self.regret, size)
        self.plan = grown_words(self.plan, size)
        self.offer = new_costs(self.taken.shape[0])
        self.offered = new_ints(self.taken.shape[0])
        return 0

    @cython.cfunc
    @cython.nogil
    def price(self, b: Int) -> cython.void:
        first: Word = (2 * self.problem.rank[b] + 1) & 255 if self.problem.rank[b] >= 0 else 0
        for i in range(self.seats + 1):
            x = self.seat_bin[i]
            if self.problem.arity[b] == 1 or i == self.seats:
                self.pair_regret[i * PAIR_STRIDE + i] = as_offer(self.problem.regret(b, x, x))
                self.pair_plan[i * PAIR_STRIDE + i] = first << 8 * (x % PLAN_BINS)
            for j in range(i + 1, self.seats + 1 if self.problem.arity[b] == 2 else 0):
                y = self.seat_bin[j]
                forward: Cost = self.problem.regret(b, x, y)
                backward: Cost = self.problem.regret(b, y, x)
                turned: Word = backward < forward
                self.pair_regret[i * PAIR_STRIDE + j] = as_offer(min(forward, backward))
                at_x: Word = (first + turned) << 8 * (x % PLAN_BINS)
                self.pair_plan[i * PAIR_STRIDE + j] = at_x | (first + 1 - turned) << 8 * (y % PLAN_BINS)

    @cython.cfunc
    @cython.nogil
    def open_seats(self, taken: Int, overflowed: Int) -> Int:
        """The seats that can be taken next, with one more bit if the overflow has room."""
        seats = (self.first_seats | taken << 1) & ~taken & ((1 << self.seats) - 1)
        return seats | (overflowed < self.problem.capacity[self.seat_bin[self.seats]]) << self.seats

    @cython.cfunc
    @cython.nogil
    def expand(self, state: Int, place: Int, arity: Int, offers: Int) -> Int:
        """Offer each way on from a state, which has this place in its layer. Count the sets on offer."""
        real_seats: Int = (1 << self.seats) - 1
        base: Cost = self.regret[state] * (1 << MAX_SEATS) + place
        firsts = self.open_seats(self.taken[state], self.overflowed[state])
        while firsts:
            i = lowest_bit(firsts)
            firsts &= firsts - 1
            taken: Int = (self.taken[state] | 1 << i) & real_seats
            seconds: Int = 1 << i
            if arity == 2:
                seconds = self.open_seats(taken, self.overflowed[state] + (i == self.seats)) >> i << i
            while seconds:
                both: Int = (taken | seconds & -seconds) & real_seats
                offer: Cost = base + self.pair_regret[i * PAIR_STRIDE + lowest_bit(seconds)]
                seconds &= seconds - 1
                self.offered[offers] = both
                offers += self.offer[both] == 0
                self.offer[both] = min(self.offer[both], offer)
        return offers

    @cython.cfunc
    @cython.nogil
    def accept(self, taken: Int, previous: Int, arity: Int) -> cython.void:
        offer: Cost = self.offer[taken] + 2 * NEVER
        self.offer[taken] = 0
        if offer >= FORBIDDEN:
            return
        parent: Int = previous + (offer & ((1 << MAX_SEATS) - 1))
        seats = taken ^ self.taken[parent]
        i = lowest_bit(seats | 1 << self.seats)
        j = lowest_bit(seats & (seats - 1) | 1 << self.seats) if arity == 2 else i
        state = self.states
        self.states += 1
        self.taken[state] = taken
        self.overflowed[state] = self.overflowed[parent] + (j == self.seats) + (i == self.seats) * (arity - 1)
        self.regret[state] = offer >> MAX_SEATS
        self.parent[state] = parent
        self.plan[state] = self.plan[parent] | self.pair_plan[i * PAIR_STRIDE + j]

    @cython.cfunc
    @cython.nogil
    def first_bin(self, seats: Int) -> Int:
        """The bin of the lowest seat in a set, or the overflow if the set is empty."""
        return self.seat_bin[lowest_bit(seats | 1 << self.seats)]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def fill_table(self, tables: VertexTables, at: Long, holes: Int) -> Int:
        """The seats left over in each final state are the holes of one table entry."""
        self.run()
        for state in range(self.layer, self.states):
            left: Int = ~self.taken[state] & ((1 << self.seats) - 1)
            x = self.first_bin(left)
            y = self.first_bin(left & (left - 1))
            entry: Long = pair_index(min(x, y), max(x, y)) if holes == 2 else x
            tables.regret[at + entry] = self.regret[state]
            tables.plan[at + entry] = self.plan[state]
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def solve(self) -> Int:
        """Fill every seat and write the choice. The regret is then that of the state `layer`."""
        self.run()
        state = self.layer
        for b in range(self.problem.blocks - 1, -1, -1):
            seats = self.taken[state] ^ self.taken[self.parent[state]]
            x = self.first_bin(seats)
            y = self.first_bin(seats & (seats - 1))
            if self.problem.arity[b] == 2 and self.problem.regret(b, y, x) < self.problem.regret(b, x, y):
                x, y = y, x
            self.problem.choice[2 * b] = x
            self.problem.choice[2 * b + 1] = y
            state = self.parent[state]
        return 0
