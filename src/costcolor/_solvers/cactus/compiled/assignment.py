"""Min-cost flow in the one shape that a merge needs: rows to seats, by shortest augmenting paths."""

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_costs, new_ints
    from costcolor._solvers.compiled.native import FORBIDDEN, NEVER, Cost, Costs, Flag, Int, Ints, Long
    from costcolor._solvers.compiled.pulse import Pulse


@cython.final
@cython.cclass
class Assignment:
    """A square assignment problem that can be solved again cheaply after a few rows have changed.

    Seats of one bin cost a row the same. Every seated row has a seat of least cost minus price.
    """

    pulse: Pulse
    size: Int
    bins: Int
    cost: Costs  # by row and bin
    seat_bin: Ints
    price: Costs
    seat_of: Ints  # by row, or -1
    row_of: Ints  # by seat, or -1
    distance: Costs
    via: Ints
    order: Ints  # seats; the settled ones first

    def __init__(self, max_size: Int, pulse: Pulse) -> None:
        self.pulse = pulse
        self.cost = new_costs(1)
        self.seat_bin = new_ints(max_size)
        self.price = new_costs(max_size)
        self.seat_of = new_ints(max_size)
        self.row_of = new_ints(max_size)
        self.distance = new_costs(max_size)
        self.via = new_ints(max_size)
        self.order = new_ints(max_size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def reset(self, capacity: Ints, bins: Int) -> Int:
        self.bins = bins
        self.size = 0
        for x in range(bins):
            for _ in range(capacity[x]):
                self.seat_bin[self.size] = x
                self.size += 1
        if self.row(self.size) > self.cost.shape[0]:
            self.grow(self.row(self.size))
        self.clear()
        return 0

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def grow(self, size: Long) -> Int:
        self.cost = new_costs(2 * size)
        return 0

    @cython.cfunc
    @cython.nogil
    def clear(self) -> cython.void:
        for i in range(self.size):
            self.seat_of[i] = self.row_of[i] = -1
            self.price[i] = 0

    @cython.cfunc
    @cython.nogil
    def row(self, row: Long) -> Long:
        """Where in `cost` a row starts."""
        return row * self.bins

    @cython.cfunc
    @cython.nogil
    def cost_of(self, row: Int, seat: Int) -> Cost:
        return self.cost[self.row(row) + self.seat_bin[seat]]

    @cython.cfunc
    @cython.nogil
    def bin_of(self, row: Int) -> Int:
        return self.seat_bin[self.seat_of[row]]

    @cython.cfunc
    @cython.nogil
    def release(self, row: Int) -> cython.void:
        """Unseat a row, as is needed whenever its costs change."""
        if self.seat_of[row] >= 0:
            self.row_of[self.seat_of[row]] = -1
            self.seat_of[row] = -1

    @cython.cfunc
    @cython.nogil
    def guess_prices(self) -> cython.void:
        """Start from prices that suit row i in seat i, which is nearly right for rows in order of reach."""
        for seat in range(1, self.size):
            self.price[seat] = self.price[seat - 1]
            if self.cost_of(seat, seat) < FORBIDDEN and self.cost_of(seat, seat - 1) < FORBIDDEN:
                self.price[seat] += self.cost_of(seat, seat) - self.cost_of(seat, seat - 1)

    @cython.cfunc
    @cython.nogil
    def solve(self) -> Cost:
        """Seat every row and return the total, or NEVER if that is impossible or the pulse has stopped."""
        for seat in range(self.size):
            if self.price[seat] < -(FORBIDDEN >> 6):  # prices only fall, and must not overflow
                self.clear()
        total: Cost = 0
        for row in range(self.size):
            if self.seat_of[row] < 0 and not self.augment(row):
                return NEVER
        for row in range(self.size):
            total += self.cost_of(row, self.seat_of[row])
        return total

    @cython.cfunc
    @cython.nogil
    def augment(self, start: Int) -> Flag:
        self.forget_distances()
        row = start
        reached: Cost = 0
        for settled in range(self.size):
            nearest = settled
            for i in range(settled, self.size):
                seat = self.order[i]
                cost: Cost = self.cost_of(row, seat)
                if cost < FORBIDDEN and reached + cost - self.price[seat] < self.distance[seat]:
                    self.distance[seat] = reached + cost - self.price[seat]
                    self.via[seat] = row
                gain: Cost = self.distance[self.order[nearest]] - self.distance[seat]
                if gain > 0 or (gain == 0 and self.row_of[seat] < 0 <= self.row_of[self.order[nearest]]):
                    nearest = i
            seat = self.settle(settled, nearest)
            if self.distance[seat] >= FORBIDDEN or self.pulse.spend(self.size - settled):
                return False
            row = self.row_of[seat]
            if row < 0:
                for i in range(settled):
                    self.price[self.order[i]] += self.distance[self.order[i]] - self.distance[seat]
                self.flip_path(seat)
                return True
            reached = self.distance[seat] - self.cost_of(row, seat) + self.price[seat]
        return False

    @cython.cfunc
    @cython.nogil
    def flip_path(self, seat: Int) -> cython.void:
        while seat >= 0:
            row = self.via[seat]
            self.row_of[seat] = row
            seat, self.seat_of[row] = self.seat_of[row], seat

    @cython.cfunc
    @cython.nogil
    def forget_distances(self) -> cython.void:
        for seat in range(self.size):
            self.distance[seat] = NEVER
            self.order[seat] = seat

    @cython.cfunc
    @cython.nogil
    def settle(self, settled: Int, nearest: Int) -> Int:
        self.order[settled], self.order[nearest] = self.order[nearest], self.order[settled]
        return self.order[settled]

    @cython.cfunc
    @cython.nogil
    def cost_vacancies(self, free_row: Int) -> cython.void:
        """Set `distance` to what the other rows pay more if `free_row` moves to each seat."""
        self.forget_distances()
        home = self.seat_of[free_row]
        self.distance[home] = 0
        nearest = home
        for settled in range(self.size):
            vacant = self.settle(settled, nearest)
            if self.distance[vacant] >= FORBIDDEN or self.pulse.spend(self.size - settled):
                break
            nearest = settled + 1
            reached: Cost = self.distance[vacant] - self.price[vacant]
            for i in range(settled + 1, self.size):
                seat = self.order[i]
                cost: Cost = self.cost_of(self.row_of[seat], vacant)
                if cost < FORBIDDEN:
                    cost += reached - self.cost_of(self.row_of[seat], seat) + self.price[seat]
                    self.distance[seat] = min(self.distance[seat], cost)
                if self.distance[seat] < self.distance[self.order[nearest]]:
                    nearest = i
        for seat in range(self.size):
            if self.distance[seat] < FORBIDDEN:
                self.distance[seat] += self.price[home] - self.price[seat]
