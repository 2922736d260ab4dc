"""Prices on the rows, which give a lower bound and tell the search which choices are promising."""

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_floats
    from costcolor._solvers.compiled.native import INFINITY, Floats, Int, Long, Real, exp, log
    from costcolor._solvers.rules.compiled.rows import Rows

# A choice this many temperatures above its task's least has no weight worth computing.
NEGLIGIBLE = cython.declare(cython.const[Real], 14.0)
MAX_LOG_STEP = cython.declare(cython.const[Real], 3.0)


@cython.final
@cython.cclass
class Sweeper:
    """Each task spreads itself over its choices by a soft minimum, and each price follows its row's load."""

    rows: Rows
    price: Floats  # by window; where the next sweep looks, which is ahead of `settled` by the momentum
    settled: Floats
    charge: Floats  # by resource and slot: the prices of its windows
    load: Floats  # by resource and slot
    least: Floats  # by task: its least priced cost
    priced: Floats  # by slot, for the task at hand
    value = cython.declare(Real, visibility="readonly")  # the bound at the prices of the last sweep, rounded

    def __init__(self, rows: Rows, price: Floats, least: Floats) -> None:
        self.rows = rows
        self.price = price
        self.least = least
        self.settled = np.array(price)
        self.charge = new_floats(price.shape[0])
        self.load = new_floats(price.shape[0])
        self.priced = new_floats(rows.slots)

    def sweep(self, temperature: float) -> None:
        with cython.nogil:
            self.charge_slots()
            for task in range(self.rows.tasks):
                self.price_choices(task)
                self.value += self.least[task]
                self.spread(task, temperature)

    def reduce(self, reduced: Floats) -> None:
        """Set `least`, and write how far each priced choice lies above that."""
        with cython.nogil:
            self.charge_slots()
            for task in range(self.rows.tasks):
                self.price_choices(task)
                for slot in range(self.rows.slots):
                    reduced[self.rows.cell(task, slot)] = self.priced[slot] - self.least[task]

    def adjust(self, step: float, momentum: float) -> None:
        with cython.nogil:
            for resource in range(self.rows.resources):
                span = self.rows.span[resource]
                first = self.rows.cell(resource, 0)
                for cell in range(first, first + self.rows.slots - span + 1):
                    load: float = 0
                    for later in range(span):
                        load += self.load[cell + later]
                    price: float = 0
                    if load > self.rows.room[cell] or self.price[cell] > 0:
                        change: float = log((load + 1e-9) / (self.rows.room[cell] + 1e-9))
                        price = max(self.price[cell] + step / span * max(change, -MAX_LOG_STEP), 0.0)
                    self.price[cell] = max(price + momentum * (price - self.settled[cell]), 0.0)
                    self.settled[cell] = price

    @cython.cfunc
    @cython.nogil
    def charge_slots(self) -> cython.void:
        self.value = 0
        for resource in range(self.rows.resources):
            span = self.rows.span[resource]
            first = self.rows.cell(resource, 0)
            running: float = 0
            for cell in range(first, first + self.rows.slots):
                if cell - span >= first:
                    running -= self.price[cell - span]
                running += self.price[cell]
                self.charge[cell] = running
                self.load[cell] = 0
                self.value -= self.price[cell] * self.rows.room[cell]

    @cython.cfunc
    @cython.nogil
    def price_choices(self, task: Int) -> cython.void:
        slots: Long = self.rows.slots
        copy_cells(self.priced, 0, self.rows.cost, self.rows.cell(task, 0), slots)
        for i in range(self.rows.start[task], self.rows.start[task + 1]):
            add_cells(self.priced, 0, self.charge, self.rows.cell(self.rows.resource[i], 0), slots)
        least: float = INFINITY
        for slot in range(slots):
            least = min(least, self.priced[slot])
        self.least[task] = least

    @cython.cfunc
    @cython.nogil
    def spread(self, task: Int, temperature: float) -> cython.void:
        least: float = self.least[task]
        cold: float = 1 / temperature
        total: float = 0
        for slot in range(self.rows.slots):
            above: float = (self.priced[slot] - least) * cold
            self.priced[slot] = exp(-above) if above < NEGLIGIBLE else 0
            total += self.priced[slot]
        share: float = 1 / total
        for slot in range(self.rows.slots):
            self.priced[slot] *= share
        for i in range(self.rows.start[task], self.rows.start[task + 1]):
            add_cells(self.load, self.rows.cell(self.rows.resource[i], 0), self.priced, 0, self.rows.slots)


@cython.cfunc
@cython.nogil
def copy_cells(target: Floats, at: Long, source: Floats, start: Long, count: Long) -> cython.void:
    for i in range(count):
        target[at + i] = source[start + i]


@cython.cfunc
@cython.nogil
def add_cells(target: Floats, at: Long, source: Floats, start: Long, count: Long) -> cython.void:
    for i in range(count):
        target[at + i] += source[start + i]
