"""Lets the mender shorten a timetable's waits, where its rules fit a grid."""

import numpy as np

from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.bounds.prices import without_prices
from costcolor._solvers.rules.model.grid import Grid
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.model.starts import days_of
from costcolor._solvers.rules.search.mending import Mending, Waiting, can_count_waits

_MOVES_PER_PLANNED = 25  # in the time that the planner takes for one


def can_mend_waits(problem: Problem) -> bool:
    rules = problem.rules
    return (
        problem.rules_suit_grid
        and not rules.balanced
        and can_count_waits(problem.tasks, problem.slots)
        and bool((rules.capacity[_weights(problem) > 0] <= 1).all())
    )


def mend_waits(
    problem: Problem, goal: str, start: Array, bound: int, moves: int, seed: int, budget: Budget
) -> Array | None:
    """One round from a timetable that has every task. `moves` are counted as the planner's."""
    grid = Grid.of(problem.unpriced())
    weight = np.append(_weights(problem), 0.0)[grid.machine]
    if not weight.any():
        return None
    waiting = Waiting(weight, days_of(problem), goal == "gaps")
    search = Mending(grid, without_prices(grid), start.astype(np.int32), seed, waiting)
    search.cool(_MOVES_PER_PLANNED * moves, problem.value(goal, start, start < 0), bound, budget)
    return None if search.best is None else search.best.astype(np.int64)


def _weights(problem: Problem) -> Array:
    rules = problem.rules
    named = np.ones(rules.named) if rules.waiting_weight is None else rules.waiting_weight.astype(float)
    return np.append(named, np.zeros(rules.unnamed))
