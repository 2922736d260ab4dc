"""A schedule that keeps every row, but may leave tasks out."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_ints
    from costcolor._solvers.compiled.bag import Bag
    from costcolor._solvers.compiled.native import INFINITY, Flag, Floats, Int, Ints, Long, Longs, Real
    from costcolor._solvers.rules.compiled.rows import Rows


@cython.final
@cython.cclass
class Board:
    rows: Rows
    slot: Ints  # by task, or -1
    load: Ints  # by window
    seats_at: Longs  # by resource: each of its slots has `width` seats from here on
    width: Ints
    seated: Ints  # by resource and slot
    seat: Ints  # an entry of `rows.resource`
    seat_of: Ints  # by such an entry
    task_of: Ints
    waiting: Bag  # the tasks that are left out
    cost = cython.declare(Real, visibility="readonly")

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        room = np.asarray(rows.room).reshape(rows.resources, rows.slots).max(axis=1, initial=0)
        width = np.minimum(room, np.bincount(rows.resource, minlength=rows.resources)).astype(np.intp)
        self.width = width.astype(np.int32)
        self.seats_at = (np.cumsum(width) - width) * rows.slots
        self.seat = new_ints(width.sum() * rows.slots)
        self.seat_of = new_ints(rows.resource.shape[0])
        self.task_of = np.repeat(np.arange(rows.tasks, dtype=np.int32), np.diff(rows.start))
        self.load = new_ints(rows.room.shape[0])
        self.seated = new_ints(rows.room.shape[0])
        self.slot = np.full(rows.tasks, -1, np.int32)
        self.waiting = Bag(rows.tasks, True)

    @property
    def left_out(self) -> int:
        return self.waiting.size

    def slots(self) -> Any:
        return np.array(self.slot)

    def adopt(self, slots: Ints) -> None:
        """Start again from as much of a proposal as fits."""
        with cython.nogil:
            for task in range(self.rows.tasks):
                if self.slot[task] >= 0:
                    self.lift(task)
            for task in range(self.rows.tasks):
                if 0 <= slots[task] < self.rows.slots and self.fits(task, slots[task]):
                    self.put(task, slots[task])

    def fill(self, order: Ints, preference: Floats) -> None:
        """Give each task that is left out the slot of least `preference` that has room."""
        with cython.nogil:
            for i in range(order.shape[0]):
                task = order[i]
                best: Int = -1
                least: float = INFINITY
                for slot in range(self.rows.slots if self.slot[task] < 0 else 0):
                    if preference[self.rows.cell(task, slot)] < least and self.fits(task, slot):
                        best, least = slot, preference[self.rows.cell(task, slot)]
                if best >= 0:
                    self.put(task, best)

    @cython.cfunc
    @cython.nogil
    def fits(self, task: Int, slot: Int) -> Flag:
        for i in range(self.rows.start[task], self.rows.start[task + 1]):
            resource = self.rows.resource[i]
            for window in range(
                self.rows.first_window(resource, slot), self.rows.last_window(resource, slot) + 1
            ):
                if self.spare(resource, window) <= 0:
                    return False
        return self.rows.cost[self.rows.cell(task, slot)] < INFINITY

    @cython.cfunc
    @cython.nogil
    def spare(self, resource: Int, window: Int) -> Int:
        return self.rows.room[self.rows.cell(resource, window)] - self.load[self.rows.cell(resource, window)]

    @cython.cfunc
    @cython.nogil
    def first_seat(self, resource: Int, slot: Long) -> Long:
        return self.seats_at[resource] + slot * self.width[resource]

    @cython.cfunc
    @cython.nogil
    def occupant(self, resource: Int, window: Int, place: Int) -> Int:
        """The task at this place among those in a window."""
        while place >= self.seated[self.rows.cell(resource, window)]:
            place -= self.seated[self.rows.cell(resource, window)]
            window += 1
        return self.task_of[self.seat[self.first_seat(resource, window) + place]]

    @cython.cfunc
    @cython.nogil
    def put(self, task: Int, slot: Int) -> cython.void:
        for i in range(self.rows.start[task], self.rows.start[task + 1]):
            resource = self.rows.resource[i]
            self.seat_of[i] = self.seated[self.rows.cell(resource, slot)]
            self.seat[self.first_seat(resource, slot) + self.seat_of[i]] = i
            self.count(resource, slot, 1)
        self.slot[task] = slot
        self.cost += self.rows.cost[self.rows.cell(task, slot)]
        self.waiting.keep(task, False)

    @cython.cfunc
    @cython.nogil
    def lift(self, task: Int) -> cython.void:
        slot = self.slot[task]
        for i in range(self.rows.start[task], self.rows.start[task + 1]):
            resource = self.rows.resource[i]
            self.count(resource, slot, -1)
            first = self.first_seat(resource, slot)
            last = self.seat[first + self.seated[self.rows.cell(resource, slot)]]
            self.seat[first + self.seat_of[i]] = last
            self.seat_of[last] = self.seat_of[i]
        self.slot[task] = -1
        self.cost -= self.rows.cost[self.rows.cell(task, slot)]
        self.waiting.keep(task, True)

    @cython.cfunc
    @cython.nogil
    def count(self, resource: Int, slot: Int, change: Int) -> cython.void:
        self.seated[self.rows.cell(resource, slot)] += change
        for window in range(
            self.rows.first_window(resource, slot), self.rows.last_window(resource, slot) + 1
        ):
            self.load[self.rows.cell(resource, window)] += change
