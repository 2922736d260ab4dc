"""The machines' waiting on a grid of at most 64 slots, where a timeline is one word."""

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_floats, new_ints, new_words
    from costcolor._solvers.compiled.bag import Bag
    from costcolor._solvers.compiled.native import Flag, Floats, Int, Ints, Real, Word, Words, leading_zeros
    from costcolor._solvers.compiled.words import bit_count
    from costcolor._solvers.rules.compiled.rows import Rows


@cython.final
@cython.cclass
class Waits:
    """A move is sketched task by task, and then kept or dropped.

    The strain steers a search. It takes each task that is out to fill one of its machine's idle slots.
    """

    rows: Rows
    weight: Floats  # by resource; one that has any holds one task at a time
    days: Words
    counts_gaps: Flag
    per_slot: Real  # the strain of an idle slot; that of a gap is 1, if gaps count
    total: Real  # of the goal; exact while no task is out
    idlers: Bag
    busy: Words
    out: Ints
    strain: Floats
    share: Floats
    sketch_busy: Words
    sketch_out: Ints
    sketched: Ints
    sketches: Int
    is_sketched: Ints

    def __init__(self, rows: Rows, weight: Floats, days: Words, counts_gaps: Flag, per_slot: Real) -> None:
        self.rows, self.weight, self.days, self.counts_gaps = rows, weight, days, counts_gaps
        self.per_slot = per_slot
        size = rows.resources
        self.idlers = Bag(size, False)
        self.busy, self.sketch_busy = new_words(size), new_words(size)
        self.out = np.bincount(rows.resource, minlength=size).astype(np.int32)
        self.strain, self.share = new_floats(size), new_floats(size)
        self.sketch_out, self.sketched, self.is_sketched = new_ints(size), new_ints(size), new_ints(size)

    @cython.cfunc
    @cython.nogil
    def sketch(self, task: Int, slot: Int, leaves: Int) -> cython.void:
        """`leaves` is 1 if the task leaves the slot, and -1 if it takes it."""
        for i in range(self.rows.start[task], self.rows.start[task + 1]):
            resource = self.rows.resource[i]
            if not self.weight[resource]:
                continue
            if not self.is_sketched[resource]:
                self.is_sketched[resource], self.sketched[self.sketches] = True, resource
                self.sketches += 1
                self.sketch_busy[resource], self.sketch_out[resource] = (
                    self.busy[resource],
                    self.out[resource],
                )
            self.sketch_busy[resource] ^= cython.cast(Word, 1) << slot
            self.sketch_out[resource] += leaves

    @cython.cfunc
    @cython.nogil
    def close(self, keep: Flag) -> Real:
        """Returns what the sketch adds to the strain."""
        rise: Real = 0
        for at in range(self.sketches):
            resource = self.sketched[at]
            idle, out = self.idle(self.sketch_busy[resource]), self.sketch_out[resource]
            waited = max(bit_count(idle) - out, 0) if idle else 0
            gaps = max(bit_count(idle & ~(idle << 1)) - out, 1) if waited and self.counts_gaps else 0
            strain = self.weight[resource] * (self.per_slot * waited + gaps)
            rise += strain - self.strain[resource]
            self.is_sketched[resource] = False
            if keep:
                share = self.weight[resource] * (gaps if self.counts_gaps else waited)
                self.total += share - self.share[resource]
                self.strain[resource], self.share[resource] = strain, share
                self.busy[resource], self.out[resource] = self.sketch_busy[resource], out
                self.idlers.keep(resource, idle != 0)
        self.sketches = 0
        return rise

    @cython.cfunc
    @cython.nogil
    def idle(self, busy: Word) -> Word:
        """The free slots between a day's first task and its last."""
        present: Word = 0
        for day in range(self.days.shape[0]):
            today: Word = busy & self.days[day]
            if today:
                present |= (~cython.cast(Word, 0) >> leading_zeros(today)) & (today | -today)
        return present & ~busy
