"""Removes the choices that no schedule can take."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_ints, new_longs
    from costcolor._solvers.compiled.native import INFINITY, Flag, Int, Ints, Longs
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.rules.compiled.rows import Rows


@cython.final
@cython.cclass
class Forcing:
    """A task with one choice takes room from the others. A resource with none to spare must fill it."""

    rows: Rows
    pulse: Pulse
    only: Ints  # by task: 1 + its one choice, once that has been counted
    load: Ints  # by window: the tasks with one choice
    offers: Ints  # by resource and slot
    spare: Longs  # by resource: the room that is on offer, less its tasks
    changed: Flag
    impossible: Flag

    def __init__(self, rows: Rows, pulse: Pulse) -> None:
        self.rows = rows
        self.pulse = pulse
        self.only = new_ints(rows.tasks)
        self.load = new_ints(rows.room.shape[0])
        self.offers = new_ints(rows.room.shape[0])
        self.spare = new_longs(rows.resources)

    def run(self, rounds: Int) -> bool:
        """Bar choices in the grid's own costs. Return False if that proves that there is no schedule."""
        self.changed = True
        with cython.nogil:
            while self.changed and rounds > 0 and not self.impossible and not self.pulse.stopped:
                self.changed = False
                rounds -= 1
                for task in range(self.rows.tasks):
                    self.keep_to_room(task, True)
                self.count_offers()
                for task in range(self.rows.tasks):
                    self.fill_needs(task)
                self.pulse.spend(4 * self.rows.cost.shape[0])
            for task in range(self.rows.tasks):
                self.keep_to_room(task, False)
        self.pulse.reraise()
        return not self.impossible

    def settled(self) -> tuple[Any, Any]:
        """Each task's one choice or -1, and the room that those take. No other choice needs a full window."""
        return np.asarray(self.only) - 1, np.asarray(self.load)

    @cython.cfunc
    @cython.nogil
    def has_room(self, task: Int, slot: Int) -> Flag:
        for i in range(self.rows.start[task], self.rows.start[task + 1]):
            resource = self.rows.resource[i]
            for window in range(
                self.rows.first_window(resource, slot), self.rows.last_window(resource, slot) + 1
            ):
                if (
                    self.load[self.rows.cell(resource, window)]
                    >= self.rows.room[self.rows.cell(resource, window)]
                ):
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    def keep_to_room(self, task: Int, settle: Flag) -> cython.void:
        if self.only[task]:
            return
        choices: Int = 0
        last: Int = 0
        for slot in range(self.rows.slots):
            if self.rows.cost[self.rows.cell(task, slot)] < INFINITY:
                if self.has_room(task, slot):
                    choices += 1
                    last = slot
                else:
                    self.rows.cost[self.rows.cell(task, slot)] = INFINITY
        self.impossible |= choices == 0
        if choices == 1 and settle:
            self.only[task] = last + 1
            self.changed = True
            for i in range(self.rows.start[task], self.rows.start[task + 1]):
                resource = self.rows.resource[i]
                for window in range(
                    self.rows.first_window(resource, last), self.rows.last_window(resource, last) + 1
                ):
                    self.load[self.rows.cell(resource, window)] += 1

    @cython.cfunc
    @cython.nogil
    def count_offers(self) -> cython.void:
        for cell in range(self.offers.shape[0]):
            self.offers[cell] = 0
        for resource in range(self.rows.resources):
            self.spare[resource] = 0
        for task in range(self.rows.tasks):
            for i in range(self.rows.start[task], self.rows.start[task + 1]):
                resource = self.rows.resource[i]
                self.spare[resource] -= 1
                for slot in range(self.rows.slots):
                    if self.rows.cost[self.rows.cell(task, slot)] < INFINITY:
                        cell = self.rows.cell(resource, slot)
                        self.offers[cell] += 1
                        self.spare[resource] += (
                            self.rows.span[resource] > 1 or self.offers[cell] <= self.rows.room[cell]
                        )
        for resource in range(self.rows.resources):
            self.impossible |= self.spare[resource] < 0

    @cython.cfunc
    @cython.nogil
    def fill_needs(self, task: Int) -> cython.void:
        for i in range(self.rows.start[task], self.rows.start[task + 1]):
            resource = self.rows.resource[i]
            if self.only[task] or self.spare[resource] or self.rows.span[resource] > 1:
                continue
            for slot in range(self.rows.slots):
                cell = self.rows.cell(resource, slot)
                if (
                    self.rows.cost[self.rows.cell(task, slot)] < INFINITY
                    and self.offers[cell] <= self.rows.room[cell]
                ):
                    for other in range(self.rows.slots):
                        if other != slot:
                            self.rows.cost[self.rows.cell(task, other)] = INFINITY
                    self.changed = True
                    return
