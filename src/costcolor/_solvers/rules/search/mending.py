"""Drives the mender, for schedules with no room to move: where machines are never free, or must not wait."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from costcolor._model.network import link_codes
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.bounds.prices import Guide, charges_when_full, typical_step, warm_guide
from costcolor._solvers.rules.kernel import Board, Ejector, Mender, Rows, Waits
from costcolor._solvers.rules.model.grid import Grid

_MAX_CELLS = 500_000  # tasks times slots; each phase sets up arrays of that size
_MAX_WAITING_SLOTS = 64  # a timeline is one word
_TIGHT_SHARE = 0.5  # of the tasks' resources are full
SLOT_IN_GAPS = 0.4  # a short gap is nearer to none
_HEATS = 3.0, 0.4  # in typical steps between a task's costs, until the best heat is known
_HEAT_RANGE = 1.4  # then, this factor to either side of it
_WAITING_HEATS = 0.55, 0.22  # in a light machine's weights
_PHASES = 10  # of a round, each at one temperature
# The tasks to keep out at a round's start and end, in square roots of their number. A first schedule comes
# soonest out of many tears, and a better one out of few.
_TEARS_TO_FIND, _TEARS_TO_IMPROVE = (0.9, 0.5), (0.35, 0.2)
_FIRST_PENALTY, _PENALTY_STEP, _MAX_PENALTY = 7.0, 0.02, 14.0  # in temperatures
_MOVES_PER_STAGE = 20_000


class Waiting(NamedTuple):
    """What the machines' idle slots add to a schedule's cost."""

    weight: Array  # by resource
    day: Array  # by slot
    counts_gaps: bool


def is_tight(grid: Grid) -> bool:
    """Whether the mender should take the place of `Search`."""
    return grid.cost.size <= _MAX_CELLS and bool(grid.is_full[grid.resource].mean() >= _TIGHT_SHARE)


def can_count_waits(tasks: int, slots: int) -> bool:
    return slots <= _MAX_WAITING_SLOTS and tasks * slots <= _MAX_CELLS


class Mending:
    """With `waiting`, the grid's own costs must be 0."""

    def __init__(
        self, grid: Grid, guide: Guide, start: Array, seed: int, waiting: Waiting | None = None
    ) -> None:
        self._grid, self._guide, self._seed, self._waiting = grid, guide, seed, waiting
        is_owed = (grid.is_full[:, None] & (grid.open_room > 0)).ravel().view(np.uint8)
        self._structure = _is_simple(grid), is_owed, _offers(grid)
        unit = np.quantile(waiting.weight[waiting.weight > 0], 0.2) if waiting else typical_step(grid)
        self._heats = np.multiply(_WAITING_HEATS if waiting else _HEATS, unit).tolist()
        self._penalty, self._least = _FIRST_PENALTY, math.inf
        self.best: Array | None = None
        self.last = start

    def cool(self, moves: int, known: float, goal: float, budget: Budget) -> None:
        """One round from hot to cold. `known` is the cost to beat, and the round ends early at `goal`."""
        hot, cold = self._heats
        for phase in range(_PHASES):
            if self._least <= goal or budget.expired():
                return
            progress, before = phase / (_PHASES - 1), self._least
            first, last = _TEARS_TO_FIND if min(known, before) == math.inf else _TEARS_TO_IMPROVE
            temperature = hot * (cold / hot) ** progress
            tears = math.sqrt(self._grid.tasks) * (first + (last - first) * progress)
            self._hold(temperature, tears, moves // _PHASES, goal, budget.share(1 / (_PHASES - phase)))
            if self._least < before and not self._waiting:
                self._heats = [temperature * _HEAT_RANGE, temperature / _HEAT_RANGE]

    def _hold(self, temperature: float, tears: float, moves: int, goal: float, budget: Budget) -> None:
        grid, self._seed = self._grid, (self._seed * _PHASES + 1) % (1 << 61)
        self._guide = self._guide if self._waiting else warm_guide(grid, self._guide, temperature)
        charges, rent = charges_when_full(grid, self._guide)
        rows = Rows(replace(grid, cost=grid.cost + charges))
        board = Board(rows)
        board.adopt(self.last)
        ejector = Ejector(board, self._guide.least, self._guide, self._seed)
        mender = Mender(ejector, _waits(rows, self._waiting, len(grid.span)), *self._structure)
        goal += rent + 0.25  # costs are whole, but the charges are not
        for _ in budget.progress(moves // _MOVES_PER_STAGE + 1):
            self._penalty += _PENALTY_STEP if board.left_out > tears else -_PENALTY_STEP
            self._penalty = min(max(self._penalty, 0), _MAX_PENALTY)
            ejector.penalty = self._penalty * temperature
            mender.run(_MOVES_PER_STAGE, temperature, goal)
            if ejector.best_cost <= goal:
                break
        self.last = board.slots()
        if (value := np.rint(ejector.best_cost - rent)) < self._least:
            self._least, self.best = float(value), ejector.best_slots()


def _waits(rows: Rows, waiting: Waiting | None, resources: int) -> Waits:
    waiting = waiting or Waiting(np.zeros(resources), np.empty(0, np.int64), False)
    bits = np.uintp(1) << np.arange(len(waiting.day), dtype=np.uintp)
    days = np.array([bits[waiting.day == day].sum() for day in np.unique(waiting.day)], np.uintp)
    return Waits(rows, waiting.weight, days, waiting.counts_gaps, SLOT_IN_GAPS if waiting.counts_gaps else 1)


def _is_simple(grid: Grid) -> bool:
    network = grid.as_network()
    return network is not None and len(np.unique(link_codes(network.ends))) == grid.tasks


def _offers(grid: Grid) -> tuple[Array, Array]:
    """The tasks that may take each resource's slots, and where those of each cell start."""
    entry, slot = np.nonzero((grid.cost < np.inf)[grid.owner])
    cell = grid.resource[entry].astype(np.int64) * grid.slots + slot
    order = np.argsort(cell, kind="stable")
    return np.searchsorted(cell[order], np.arange(grid.room.size + 1)), grid.owner[entry[order]]
