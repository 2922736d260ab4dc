"""The value of each goal, and the rules that a search may break for a while, kept up to date move by move."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_floats, new_longs
    from costcolor._solvers.compiled.bag import Bag
    from costcolor._solvers.compiled.native import Flag, Floats, Long, Longs, Real
    from costcolor._solvers.rules.compiled.agendas import Agendas

# Places in `value`, as in `model.layout.VALUES`. The first six are sums over the machines' timelines.
FAULTS = cython.declare(cython.const[Long], 0)
UNEVEN = cython.declare(cython.const[Long], 1)
WAITING = cython.declare(cython.const[Long], 2)
GAPS = cython.declare(cython.const[Long], 3)
BREAKS = cython.declare(cython.const[Long], 4)
PAIN = cython.declare(cython.const[Long], 5)
SHARES = cython.declare(cython.const[Long], 6)
UNPLACED = cython.declare(cython.const[Long], 6)
MOVES = cython.declare(cython.const[Long], 7)
SWAPS = cython.declare(cython.const[Long], 8)
AVOIDED = cython.declare(cython.const[Long], 9)
COST = cython.declare(cython.const[Long], 10)
VALUES = cython.declare(cython.const[Long], 11)


@cython.final
@cython.cclass
class Ledger:
    plan: Agendas
    partial: Flag
    value: Floats
    overload: Long  # tasks beyond the slots' limits
    toll: Floats  # by slot: what each of those costs
    tolls: Real
    swapped: Longs
    ends: Longs
    pair: Longs
    pair_lead: Longs
    priority: Floats
    previous: Longs
    previously_swapped: Longs
    factor: Floats
    absence: Floats  # by task: taken off its cost, so that leaving it out for a while is no bargain
    totals: Floats
    totals_row: Long
    avoid_at: Longs
    avoid_first: Longs
    avoid_stop: Longs
    least: Longs
    day: Longs
    watched: Longs
    weight: Floats
    max_waiting: Longs
    max_days: Longs
    max_streak: Long
    has_sides: Flag
    swaps_sides: Flag
    slots_of_size: Longs  # if they must be balanced
    imbalance: Long
    share: Floats
    saved: Floats
    touched: Longs
    is_touched: Longs
    touches: Long
    waiting: Bag  # the tasks without a slot

    def __init__(self, layout: Any, plan: Agendas) -> None:
        self.plan, machines = plan, plan.capacity.shape[0]
        self.ends, self.pair, self.has_sides, self.swaps_sides, self.max_streak = layout.sides
        self.partial, self.priority = layout.partial, layout.priority
        self.previous, self.previously_swapped = layout.previous
        self.factor, self.totals, self.totals_row = layout.prices
        self.avoid_at, self.avoid_first, self.avoid_stop = layout.avoid
        self.day, self.watched, self.weight, self.max_waiting, self.max_days = layout.timelines
        self.absence = new_floats(plan.tasks)
        self.least = layout.parts[3]
        self.value, self.toll = new_floats(VALUES), new_floats(plan.limit.shape[0])
        self.swapped, self.pair_lead = new_longs(plan.tasks), new_longs(plan.tasks)
        self.slots_of_size = new_longs((plan.tasks + 1) * layout.balanced)
        self.share, self.saved = new_floats(SHARES * machines), new_floats(SHARES * machines)
        self.touched, self.is_touched = new_longs(machines), new_longs(machines)
        self.waiting = Bag(plan.tasks, True)
        self.value[UNPLACED] = np.sum(layout.priority)
        self.value[MOVES] = int(np.count_nonzero(layout.previous[0] >= 0))
        self.value[FAULTS] = np.sum(layout.parts[3])

    @cython.cfunc
    @cython.nogil
    def cost(self, task: Long, slot: Long) -> Real:
        first = task * self.totals_row + slot
        return self.factor[task] * (self.totals[first + self.plan.length[task]] - self.totals[first])

    @cython.cfunc
    @cython.nogil
    def avoided(self, task: Long, slot: Long) -> Long:
        found: Long = 0
        for entry in range(self.plan.machine_at[task], self.plan.machine_at[task + 1]):
            machine = self.plan.machine[entry]
            for span in range(self.avoid_at[machine], self.avoid_at[machine + 1]):
                if self.avoid_stop[span] > slot:
                    found += self.avoid_first[span] < slot + self.plan.length[task]
                    break
        return found

    @cython.cfunc
    @cython.nogil
    def put(self, task: Long, slot: Long) -> cython.void:
        self.plan.book(task, slot)
        self.enter(task, slot, 1)
        self.waiting.keep(task, False)

    @cython.cfunc
    @cython.nogil
    def lift(self, task: Long) -> cython.void:
        self.enter(task, self.plan.start[task], -1)
        self.plan.unbook(task)
        self.waiting.keep(task, True)

    @cython.cfunc
    @cython.nogil
    def enter(self, task: Long, slot: Long, sign: Long) -> cython.void:
        self.value[UNPLACED] -= sign * self.priority[task]
        self.value[MOVES] -= sign * (self.previous[task] == slot)
        self.value[COST] += sign * (self.cost(task, slot) - self.absence[task])
        if self.avoid_first.shape[0]:
            self.value[AVOIDED] += sign * self.avoided(task, slot)
        for entry in range(self.plan.machine_at[task], self.plan.machine_at[task + 1]):
            machine = self.plan.machine[entry]
            if self.watched[machine] and not self.is_touched[machine]:
                self.is_touched[machine], self.touched[self.touches] = True, machine
                self.touches += 1
        for entry in range(self.plan.count_at[task], self.plan.count_at[task + 1]):
            cell = self.plan.cell(self.plan.count[entry], slot)
            if cell >= 0:
                self.value[FAULTS] -= sign * (self.plan.filled[cell] + min(sign, 0) < self.least[cell])
                self.plan.filled[cell] += sign
        for covered in range(slot, self.plan.limited_until(task, slot)):
            load = self.plan.load[covered]
            if load + max(sign, 0) > self.plan.limit[covered]:
                self.overload += sign
                self.tolls += sign * self.toll[covered]
            if self.slots_of_size.shape[0]:
                self.slots_of_size[load] -= 1
                self.slots_of_size[load + sign] += 1
            self.plan.load[covered] += sign
        first, second = self.ends[2 * task], self.ends[2 * task + 1]
        if self.swaps_sides and first != second:
            lead = self.pair_lead[self.pair[task]]
            after = lead + (sign if (first < second) != self.swapped[task] else -sign)
            self.value[UNEVEN] += max(after, -after, 1) - max(lead, -lead, 1)
            self.pair_lead[self.pair[task]] = after
            if self.previous[task] >= 0:
                self.value[SWAPS] += sign * (self.swapped[task] != self.previously_swapped[task])

    @cython.cfunc
    @cython.nogil
    def review(self) -> cython.void:
        """Go through the timelines that have changed."""
        for at in range(self.touches):
            machine = self.touched[at]
            first = SHARES * machine
            for kind in range(SHARES):
                self.saved[first + kind], self.share[first + kind] = self.share[first + kind], 0
            is_capped: Flag = min(self.max_waiting[machine], self.max_days[machine]) < self.plan.slots
            if is_capped or self.weight[machine]:
                self.review_days(machine)
            if self.has_sides:
                self.review_sides(machine)
            for kind in range(SHARES):
                self.value[kind] += self.share[first + kind] - self.saved[first + kind]
        if self.slots_of_size.shape[0]:
            self.review_balance()

    @cython.cfunc
    @cython.nogil
    def settle(self, undone: Flag) -> cython.void:
        """After `review`. If `undone`, the tasks have been put back since."""
        for at in range(self.touches):
            self.is_touched[self.touched[at]] = False
            for kind in range(SHARES * undone):
                cell = SHARES * self.touched[at] + kind
                self.value[kind] += self.saved[cell] - self.share[cell]
                self.share[cell] = self.saved[cell]
        self.touches = 0
        if undone and self.slots_of_size.shape[0]:
            self.review_balance()

    @cython.cfunc
    @cython.nogil
    def review_days(self, machine: Long) -> cython.void:
        waited: Long = 0
        gaps: Long = 0
        today: Long = 0
        faults: Long = 0
        days: Long = 0
        busy_until: Long = 0
        day: Long = -1
        first = self.plan.agenda_at[machine]
        dated: Flag = self.day.shape[0] > 0
        for at in range(first, first + self.plan.booked[machine]):
            task = self.plan.agenda[at]
            start = self.plan.start[task]
            first_day = self.day[start] if dated else 0
            if first_day == day and start > busy_until:
                waited, today, gaps = waited + start - busy_until, today + start - busy_until, gaps + 1
            busy_until = max(busy_until, start + self.plan.length[task])
            last_day = self.day[busy_until - 1] if dated else 0
            if last_day > day:
                faults += max(today - self.max_waiting[machine], 0)
                days += last_day - max(day, first_day - 1)
                day, today = last_day, 0
        faults += max(today - self.max_waiting[machine], 0) + 2 * max(days - self.max_days[machine], 0)
        # Tasks that are out for a while will fill some gaps. Counting those twice would freeze the search.
        away = (self.plan.agenda_at[machine + 1] - first - self.plan.booked[machine]) * (not self.partial)
        waited = max(waited - away, 0)
        gaps = min(max(gaps - away, 1), waited)
        first = SHARES * machine
        self.share[first + FAULTS] = faults
        self.share[first + WAITING] = self.weight[machine] * waited
        self.share[first + GAPS] = self.weight[machine] * gaps
        self.share[first + PAIN] = self.weight[machine] * waited * waited

    @cython.cfunc
    @cython.nogil
    def review_sides(self, machine: Long) -> cython.void:
        breaks: Long = 0
        faults: Long = 0
        run: Long = 0
        lead: Long = 0
        last: Long = 0
        first = self.plan.agenda_at[machine]
        for at in range(first, first + self.plan.booked[machine]):
            task = self.plan.agenda[at]
            side: Long = (self.ends[2 * task] == machine) - (self.ends[2 * task + 1] == machine)
            if side:
                side = -side if self.swapped[task] else side
                run = run + 1 if side == last else 1
                breaks, faults = breaks + (run > 1), faults + (run > self.max_streak)
                lead, last = lead + side, side
        first = SHARES * machine
        self.share[first + FAULTS] += faults
        self.share[first + UNEVEN] = (max(lead, -lead, 1) - 1) * self.swaps_sides
        self.share[first + BREAKS] = breaks
        self.share[first + PAIN] += breaks * breaks

    @cython.cfunc
    @cython.nogil
    def review_balance(self) -> cython.void:
        """Counts the tasks by which the slots in use miss their mean size."""
        used: Long = 0
        total: Long = 0
        imbalance: Long = 0
        largest: Long = 0
        while used < -self.slots_of_size[0]:
            largest += 1
            used, total = used + self.slots_of_size[largest], total + largest * self.slots_of_size[largest]
        mean = total // max(used, 1)
        for size in range(1, largest + 1):
            imbalance += self.slots_of_size[size] * max(min(mean - size, size), size - mean - 1, 0)
        self.value[FAULTS] += imbalance - self.imbalance
        self.imbalance = imbalance
