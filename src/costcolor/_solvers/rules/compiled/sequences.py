"""An exhaustive search through the slots in time order, for a few dozen tasks that rests keep apart."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_costs, new_longs
    from costcolor._solvers.compiled.native import Cost, Costs, Flag, Long, Longs, Word, as_costs, lowest_bit
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.compiled.words import bit_count

MEMORY_BITS = cython.declare(cython.const[Long], 21)
MIXER = cython.declare(cython.const[Word], 0x5851F42D4C957F2D)


@cython.final
@cython.cclass
class Sequencer:
    """A set of tasks is a 128-bit integer.

    A state that has failed is remembered, since many orders lead to it.
    """

    slots: Long
    open_in: Costs  # by slot: the tasks that may take it
    limit: Longs
    room_from: Longs  # by slot: the limits from there on
    tasks_of: Costs  # by machine, each of which holds one task at a time
    span: Longs  # by machine: 1 + its rest
    fit_from: Longs  # by machine and slot: how many tasks it has room for from there on
    clashes: Costs  # by task and distance in slots: the tasks that may not be that close
    twin: Costs  # by task: an earlier one that is just like it, and goes first
    depth: Long  # the longest span
    chosen: Costs  # by slot
    resting: Costs  # by slot and distance from it: the tasks that earlier slots rule out there
    failed: Costs  # rows of a slot, the tasks left, and those ruled out at each distance
    bits: Long  # of a row's number
    steps: Long
    pulse: Pulse

    def __init__(self, numbers: Any, sets: Any, pulse: Pulse) -> None:
        self.limit, self.room_from, self.span, self.fit_from = numbers
        self.open_in, self.tasks_of = as_costs(sets[0]), as_costs(sets[1])
        self.clashes, self.twin = as_costs(sets[2]), as_costs(sets[3])
        self.slots, self.depth, self.pulse = self.limit.shape[0], np.max(self.span), pulse
        self.chosen, self.resting = new_costs(self.slots), new_costs((self.slots + 1) * self.depth)

    def run(self, tasks: Long, steps: Long) -> Any:
        """Each task's slot; or False if there is no schedule, or None if that is still open."""
        self.steps = steps
        self.bits = 8
        while self.bits < MEMORY_BITS and steps >> self.bits > 8:
            self.bits += 1
        self.failed = new_costs((self.depth + 1) << self.bits)
        everything: Cost = (cython.cast(Cost, 1) << tasks) - 1
        with cython.nogil:
            found = self.from_slot(0, everything)
        self.pulse.reraise()
        if not found:
            return None if self.steps < 0 else False
        start = new_longs(tasks)
        for slot in range(self.slots):
            for task in range(tasks):
                start[task] = slot if (self.chosen[slot] & everything) >> task & 1 else start[task]
            everything &= ~self.chosen[slot]
        return np.asarray(start)

    @cython.cfunc
    @cython.nogil
    def from_slot(self, slot: Long, left: Cost) -> Flag:
        if not left:
            return True
        if size_of(left) > self.room_from[slot]:
            return False
        row = slot * self.depth
        options: Cost = left & self.open_in[slot] & ~self.resting[row]
        for machine in range(self.span.shape[0]):
            own: Cost = left & self.tasks_of[machine]
            free = slot
            while own and free - slot < self.depth and not own & ~self.resting[row + free - slot]:
                free += 1
            first = machine * (self.slots + 1)
            if size_of(own) > self.fit_from[first + min(free, self.slots)]:
                return False
            if self.limit[slot] == 1 and size_of(own) > self.fit_from[first + slot + 1]:
                options &= own  # this machine cannot wait
        key = mixed(slot, left)
        for distance in range(self.depth - 1):
            key = mixed(key, self.resting[row + distance] & left)
        cell: Long = (key >> 64 - self.bits) * (self.depth + 1)
        known: Flag = self.failed[cell] == slot and self.failed[cell + 1] == left
        for distance in range(self.depth - 1):
            known = known and self.failed[cell + 2 + distance] == self.resting[row + distance] & left
        if known:
            return False
        if self.add(slot, left, 0, options):
            return True
        if self.steps >= 0:
            self.failed[cell], self.failed[cell + 1] = slot, left
            for distance in range(self.depth - 1):
                self.failed[cell + 2 + distance] = self.resting[row + distance] & left
        return False

    @cython.cfunc
    @cython.nogil
    def add(self, slot: Long, left: Cost, taken: Cost, options: Cost) -> Flag:
        """Try each way to add some of the options to the tasks that the slot has taken."""
        self.steps = -1 if self.pulse.spend(10) else self.steps - 1
        while options and self.steps >= 0 and size_of(taken) < self.limit[slot]:
            task = first_of(options)
            options &= options - 1
            if not self.twin[task] & left & ~taken and self.add(
                slot, left, taken | cython.cast(Cost, 1) << task, options & ~self.clashes[task * self.depth]
            ):
                return True
        if self.steps < 0:
            return False
        self.chosen[slot], row = taken, (slot + 1) * self.depth
        for distance in range(self.depth - 1):
            ruled_out: Cost = self.resting[row - self.depth + distance + 1]
            rest: Cost = taken
            while rest:
                ruled_out, rest = (
                    ruled_out | self.clashes[first_of(rest) * self.depth + distance + 1],
                    rest & rest - 1,
                )
            self.resting[row + distance] = ruled_out
        return self.from_slot(slot + 1, left & ~taken)


@cython.cfunc
@cython.nogil
def mixed(key: Word, tasks: Cost) -> Word:
    key = (key ^ key >> 29 ^ cython.cast(Word, tasks)) * MIXER
    return (key ^ key >> 29 ^ cython.cast(Word, tasks >> 64)) * MIXER


@cython.cfunc
@cython.nogil
def first_of(tasks: Cost) -> Long:
    low: Word = cython.cast(Word, tasks)
    return lowest_bit(low) if low else 64 + lowest_bit(cython.cast(Word, tasks >> 64))


@cython.cfunc
@cython.nogil
def size_of(tasks: Cost) -> Long:
    return bit_count(cython.cast(Word, tasks)) + (
        bit_count(cython.cast(Word, tasks >> 64)) if tasks >> 64 else 0
    )
