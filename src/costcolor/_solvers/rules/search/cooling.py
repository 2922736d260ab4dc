"""Drives the annealer: the temperature, and the penalty that keeps few tasks left out."""

import math
from dataclasses import replace

import numpy as np

from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.bounds.prices import Guide, charges_when_full, typical_step
from costcolor._solvers.rules.kernel import Board, Ejector, Rows
from costcolor._solvers.rules.model.grid import Grid

# In typical steps between a task's costs. A start that is close to the bound is heated less.
_HOTTEST, _MILDEST, _COLD = 4.0, 0.5, 0.1
_FROZEN = 0.08  # costs are whole numbers, so nothing moves below this
# In temperatures.
_PROMISING = 6  # above a task's least priced choice
_PENALTY_STEP = 0.05
_MAX_PENALTY = 5.5  # with more, no move could eject two tasks, and the search would be trapped
_RESENTMENT = 0.0003
_FORGIVING = 0.999
_SHARE_LEFT_OUT = 0.01
_MOVES_PER_STAGE = 4000
_MAX_MOVES_PER_STAGE = 100_000
_OFFERS = 8  # how often in a round the promising choices are counted again


class Search:
    def __init__(self, grid: Grid, guide: Guide, start: Array, seed: int) -> None:
        self._tasks = grid.tasks
        self._guide = guide
        self._step = typical_step(grid)
        charges, self._rent = charges_when_full(grid, guide)
        self._board = Board(Rows(replace(grid, cost=grid.cost + charges)))
        self._board.adopt(start)
        self._ejector = Ejector(self._board, guide.least, guide, seed)
        self._ejector.penalty = math.inf
        self._too_cold = 0.0  # below this, the last round never had every task placed

    @property
    def best(self) -> Array | None:
        return self._ejector.best_slots() if self._ejector.best_cost < math.inf else None

    @property
    def last(self) -> Array:
        slots: Array = self._board.slots()
        return slots

    def cool(self, moves: int, known: float, goal: float, budget: Budget) -> None:
        """One round from hot to cold. `known` is the cost to beat, and the round ends early at `goal`."""
        ejector, step = self._ejector, self._step
        excess = (known - self._guide.bound) / self._tasks
        hot = min(max(10 * excess, _MILDEST * step), _HOTTEST * step)
        cold = min(max(min(_COLD * step, 0.3 * excess), _FROZEN, 0.7 * self._too_cold), hot / 2)
        stage = min(max(_MOVES_PER_STAGE, self._tasks), _MAX_MOVES_PER_STAGE)
        offers, goal = 0, goal + self._rent + 0.25
        self._too_cold = 0.0
        for progress in budget.progress(moves // stage + 1):
            temperature = hot * (cold / hot) ** progress
            if offers <= progress * _OFFERS:
                offers += 1
                promising = (self._guide.reduced <= _PROMISING * temperature).sum(axis=1)
                ejector.offer(np.minimum(promising + 1, self._guide.choices).astype(np.int32))
            too_many = self._board.left_out > _SHARE_LEFT_OUT * self._tasks * max(0.9 - progress, 0)
            penalty = ejector.penalty + _PENALTY_STEP * temperature * (1 if too_many else -1)
            ejector.penalty = min(max(penalty, 0), _MAX_PENALTY * temperature)
            ejector.run(stage, temperature, _RESENTMENT * temperature, goal)
            if ejector.best_cost <= goal:
                return
            ejector.forgive(_FORGIVING)
            if ejector.completions and progress > 0:
                self._too_cold = temperature
