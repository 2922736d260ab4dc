"""An exhaustive search through the slots in time order, for a few dozen tasks that rests keep apart."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_longs, new_words
    from costcolor._solvers.compiled.native import Flag, Long, Longs, Word, Words, lowest_bit
    from costcolor._solvers.compiled.pulse import Pulse

MEMORY_BITS = cython.declare(cython.const[Long], 22)
MIXER = cython.declare(cython.const[Word], 0x9E3779B97F4A7C15)


@cython.final
@cython.cclass
class Sequencer:
    """Sets of tasks are words. A state that has failed is remembered, since many orders lead to it."""

    slots: Long
    open_in: Words  # by slot: the tasks that may take it
    limit: Longs
    room_from: Longs  # by slot: the limits from there on
    tasks_of: Words  # by machine, each of which holds one task at a time
    span: Longs  # by machine: 1 + its rest
    fit_from: Longs  # by machine and slot: how many tasks it has room for from there on
    clashes: Words  # by task and distance in slots: the tasks that may not be that close
    depth: Long  # the longest span
    chosen: Words  # by slot
    resting: Words  # by slot and distance from it: the tasks that earlier slots rule out there
    failed: Words  # rows of a slot, the tasks left, and those ruled out at each distance
    steps: Long
    pulse: Pulse

    def __init__(self, tables: Any, pulse: Pulse) -> None:
        self.open_in, self.limit, self.room_from, self.tasks_of, self.span, self.fit_from, self.clashes = (
            tables
        )
        self.slots, self.depth, self.pulse = self.limit.shape[0], np.max(self.span), pulse
        self.chosen, self.resting = new_words(self.slots), new_words((self.slots + 1) * self.depth)
        self.failed = new_words((self.depth + 1) << MEMORY_BITS)

    def run(self, tasks: Long, everything: Word, steps: Long) -> Any:
        """Each task's slot; or False if there is no schedule, or None if that is still open."""
        self.steps = steps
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
    def from_slot(self, slot: Long, left: Word) -> Flag:
        if not left:
            return True
        if bit_count(left) > self.room_from[slot]:
            return False
        row = slot * self.depth
        options = left & self.open_in[slot] & ~self.resting[row]
        for machine in range(self.span.shape[0]):
            own, free = left & self.tasks_of[machine], slot
            while own and free - slot < self.depth and not own & ~self.resting[row + free - slot]:
                free += 1
            first = machine * (self.slots + 1)
            if bit_count(own) > self.fit_from[first + min(free, self.slots)]:
                return False
            if self.limit[slot] == 1 and bit_count(own) > self.fit_from[first + slot + 1]:
                options &= own  # this machine cannot wait
        key: Word = (left + slot) * MIXER
        for distance in range(self.depth - 1):
            key = (key ^ key >> 29 ^ self.resting[row + distance] & left) * MIXER
        cell: Long = (key >> 64 - MEMORY_BITS) * (self.depth + 1)
        known: Flag = self.failed[cell] == cython.cast(Word, slot) and self.failed[cell + 1] == left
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
    def add(self, slot: Long, left: Word, taken: Word, options: Word) -> Flag:
        """Try each way to add some of the options to the tasks that the slot has taken."""
        self.steps = -1 if self.pulse.spend(10) else self.steps - 1
        while options and self.steps >= 0 and bit_count(taken) < self.limit[slot]:
            task = lowest_bit(options)
            options &= options - 1
            if self.add(
                slot, left, taken | cython.cast(Word, 1) << task, options & ~self.clashes[task * self.depth]
            ):
                return True
        if self.steps < 0:
            return False
        self.chosen[slot], row = taken, (slot + 1) * self.depth
        for distance in range(self.depth - 1):
            ruled_out, rest = self.resting[row - self.depth + distance + 1], taken
            while rest:
                ruled_out, rest = (
                    ruled_out | self.clashes[lowest_bit(rest) * self.depth + distance + 1],
                    rest & rest - 1,
                )
            self.resting[row + distance] = ruled_out
        return self.from_slot(slot + 1, left & ~taken)


@cython.cfunc
@cython.nogil
def bit_count(word: Word) -> Long:
    word -= word >> 1 & cython.cast(Word, 0x5555555555555555)
    word = (word & cython.cast(Word, 0x3333333333333333)) + (
        word >> 2 & cython.cast(Word, 0x3333333333333333)
    )
    return ((word + (word >> 4)) & cython.cast(Word, 0x0F0F0F0F0F0F0F0F)) * cython.cast(
        Word, 0x0101010101010101
    ) >> 56
