"""Each machine's tasks in time order, and what stands in the way of one more. No cell is kept for a task."""

from typing import Any

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_longs
    from costcolor._solvers.compiled.dice import Dice
    from costcolor._solvers.compiled.native import Flag, Long, Longs

FREE = cython.declare(cython.const[Long], -1)
BARRED = cython.declare(cython.const[Long], -2)  # and moving another task would not help


@cython.final
@cython.cclass
class Agendas:
    """Keeps the capacities, rests, orders and upper limits. `model.layout.Layout` explains the arrays."""

    tasks: Long
    slots: Long
    horizon: Long  # every task ends by then
    dice: Dice
    start: Longs
    length: Longs
    window_at: Longs
    window_first: Longs
    window_stop: Longs
    machine_at: Longs
    machine: Longs
    agenda_at: Longs
    agenda: Longs
    booked: Longs
    capacity: Longs
    rest: Longs
    reach: Longs
    pause_slots: Longs
    pause_ends: Longs
    order_at: Longs
    order_other: Longs
    order_pause: Longs  # negated and less one, if the other task comes first
    count_at: Longs
    count: Longs
    member_at: Longs
    member: Longs
    count_row: Longs
    count_base: Longs
    part_of: Longs
    most: Longs
    filled: Longs
    limit: Longs
    load: Longs

    def __init__(self, layout: Any, dice: Dice) -> None:
        self.tasks, self.slots, self.horizon, self.dice = layout.tasks, layout.slots, layout.slots, dice
        self.length = layout.length
        self.window_at, self.window_first, self.window_stop = layout.windows
        self.machine_at, self.machine, self.agenda_at = layout.machines
        self.capacity, self.rest, self.reach = layout.holds
        self.pause_slots, self.pause_ends = layout.pauses
        self.order_at, self.order_other, self.order_pause = layout.orders
        self.count_at, self.count, self.member_at, self.member = layout.members
        self.count_row, self.count_base, self.part_of, _, self.most = layout.parts
        self.limit = layout.limit
        self.start = new_longs(self.tasks)
        self.agenda, self.booked = new_longs(self.machine.shape[0]), new_longs(self.capacity.shape[0])
        self.filled, self.load = new_longs(self.most.shape[0]), new_longs(self.limit.shape[0])
        for task in range(self.tasks):
            self.start[task] = -1

    @cython.cfunc
    @cython.nogil
    def free_from(self, stop: Long, pause: Long) -> Long:
        if self.pause_slots[pause] >= 0:
            return stop + self.pause_slots[pause]
        return self.pause_ends[(-1 - self.pause_slots[pause]) * self.slots + stop - 1]

    @cython.cfunc
    @cython.nogil
    def next_open(self, task: Long, slot: Long) -> Long:
        """The first slot from this one on in which the task may start, or -1."""
        low, high = self.window_at[task], self.window_at[task + 1]
        while low < high:
            middle = (low + high) // 2
            if self.window_stop[middle] <= slot:
                low = middle + 1
            else:
                high = middle
        if low == self.window_at[task + 1]:
            return -1
        slot = max(slot, self.window_first[low])
        return slot if slot + self.length[task] <= self.horizon else -1

    @cython.cfunc
    @cython.nogil
    def cell(self, count: Long, slot: Long) -> Long:
        part = self.part_of[self.count_row[count] + slot]
        return -1 if part < 0 else self.count_base[count] + part

    @cython.cfunc
    @cython.nogil
    def position(self, machine: Long, slot: Long, task: Long) -> Long:
        """Where such a task belongs in `agenda`. Tasks that start together are in their own order."""
        low = self.agenda_at[machine]
        high = low + self.booked[machine]
        while low < high:
            middle = (low + high) // 2
            other = self.agenda[middle]
            if self.start[other] < slot or (self.start[other] == slot and other < task):
                low = middle + 1
            else:
                high = middle
        return low

    @cython.cfunc
    @cython.nogil
    def book(self, task: Long, slot: Long) -> cython.void:
        for entry in range(self.machine_at[task], self.machine_at[task + 1]):
            machine = self.machine[entry]
            at = self.position(machine, slot, task)
            for later in range(self.agenda_at[machine] + self.booked[machine], at, -1):
                self.agenda[later] = self.agenda[later - 1]
            self.agenda[at] = task
            self.booked[machine] += 1
        self.start[task] = slot

    @cython.cfunc
    @cython.nogil
    def unbook(self, task: Long) -> cython.void:
        for entry in range(self.machine_at[task], self.machine_at[task + 1]):
            machine = self.machine[entry]
            at = self.position(machine, self.start[task], task)
            self.booked[machine] -= 1
            for later in range(at, self.agenda_at[machine] + self.booked[machine]):
                self.agenda[later] = self.agenda[later + 1]
        self.start[task] = -1

    @cython.cfunc
    @cython.nogil
    def blocker(self, task: Long, slot: Long) -> Long:
        """A task that must go if this one is to start there, or `FREE`, or `BARRED`."""
        stop = slot + self.length[task]
        for entry in range(self.machine_at[task], self.machine_at[task + 1]):
            other = self.rival(self.machine[entry], slot, stop)
            if other != FREE:
                return other
        for entry in range(self.order_at[task], self.order_at[task + 1]):
            other, pause = self.order_other[entry], self.order_pause[entry]
            at = self.start[other]
            if at >= 0 and (
                self.free_from(stop, pause) > at
                if pause >= 0
                else self.free_from(at + self.length[other], -1 - pause) > slot
            ):
                return other
        for entry in range(self.count_at[task], self.count_at[task + 1]):
            cell = self.cell(self.count[entry], slot)
            if cell >= 0 and self.filled[cell] >= self.most[cell]:
                return self.counted(self.count[entry], cell)
        return FREE

    @cython.cfunc
    @cython.nogil
    def rival(self, machine: Long, slot: Long, stop: Long) -> Long:
        pause, first = self.rest[machine], self.agenda_at[machine]
        last = self.position(machine, self.free_from(stop, pause), -1) - 1
        if self.capacity[machine] == 1:
            if last < first:
                return FREE
            other = self.agenda[last]
            return other if self.free_from(self.start[other] + self.length[other], pause) > slot else FREE
        # The load is highest at the start of this task, or of a later one.
        while last >= first:
            moment = max(self.start[self.agenda[last]], slot)
            held, chosen, at = cython.cast(Long, 0), FREE, last
            while at >= first and self.start[self.agenda[at]] + self.reach[machine] > moment:
                other = self.agenda[at]
                if self.free_from(self.start[other] + self.length[other], pause) > moment:
                    held += 1
                    chosen = other if self.dice.below(held) == 0 else chosen
                at -= 1
            if held >= self.capacity[machine]:
                return chosen
            last = last - 1 if moment > slot else -1
        return FREE

    @cython.cfunc
    @cython.nogil
    def counted(self, count: Long, cell: Long) -> Long:
        """One of the tasks that a limit counts in this cell."""
        first, size = self.member_at[count], self.member_at[count + 1] - self.member_at[count]
        at: Long = self.dice.below(size)
        for _ in range(size if self.filled[cell] else 0):
            other = self.member[first + at]
            if self.start[other] >= 0 and self.cell(count, self.start[other]) == cell:
                return other
            at = at + 1 if at + 1 < size else 0
        return BARRED

    @cython.cfunc
    @cython.nogil
    def limited_until(self, task: Long, slot: Long) -> Long:
        """Where the task's load on the slots ends. If they have no limits, none is kept."""
        return slot + self.length[task] if self.limit.shape[0] else slot

    @cython.cfunc
    @cython.nogil
    def full_slot(self, task: Long, slot: Long) -> Long:
        """The last one that the task would overfill, or -1."""
        for covered in range(self.limited_until(task, slot) - 1, slot - 1, -1):
            if self.load[covered] >= self.limit[covered]:
                return covered
        return -1

    @cython.cfunc
    @cython.nogil
    def fits(self, task: Long, slot: Long) -> Flag:
        return self.full_slot(task, slot) < 0 and self.blocker(task, slot) == FREE

    @cython.cfunc
    @cython.nogil
    def next_fit(self, task: Long, slot: Long) -> Long:
        """The first start from this one on that nothing stands in the way of, or -1."""
        for entry in range(self.order_at[task], self.order_at[task + 1]):
            other, pause = self.order_other[entry], self.order_pause[entry]
            if pause < 0 and self.start[other] >= 0:
                slot = max(slot, self.free_from(self.start[other] + self.length[other], -1 - pause))
        slot = self.next_open(task, slot)
        while slot >= 0:
            later = max(slot, self.full_slot(task, slot) + 1)
            for entry in range(self.machine_at[task], self.machine_at[task + 1]):
                machine = self.machine[entry]
                other = (
                    self.rival(machine, slot, slot + self.length[task])
                    if self.capacity[machine] == 1
                    else FREE
                )
                if other >= 0:
                    later = max(
                        later, self.free_from(self.start[other] + self.length[other], self.rest[machine])
                    )
            if later == slot:
                if self.blocker(task, slot) == FREE:
                    return slot
                later += 1
            slot = self.next_open(task, later)
        return -1
