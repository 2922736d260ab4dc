"""The goals in their order: the most tasks placed, then the fewest slots, then the least cost."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from costcolor._errors import SearchLimitError
from costcolor._model.exact import exact_sum, product
from costcolor._model.network import Answer
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.engines.attempts import schedule
from costcolor._solvers.rules.explanations.conflicts import find_conflict
from costcolor._solvers.rules.bounds.counting import fewest_slots
from costcolor._solvers.rules.engines.grid_solver import Attempt
from costcolor._solvers.rules.model.grid import Impossible
from costcolor._solvers.rules.model.problem import Problem


class Plan(NamedTuple):
    answer: Answer  # with the user's colours, and numerators for weights
    min_colors: int
    min_unplaced: int


def solve_with_rules(problem: Problem, fewest: bool, partial: bool, seed: int, budget: Budget) -> Plan:
    """Raises `Conflict` if it is proven that there is no schedule."""
    attempt = Attempt(seed)
    known, min_unplaced = _place_most(problem, attempt, budget.share(0.5)) if partial else (None, 0)
    left_out = 0 if known is None else int(np.count_nonzero(known < 0))
    needed = int(left_out < problem.tasks) if left_out else min(fewest_slots(problem), problem.slots)
    try:
        if fewest and needed:
            known, needed = _finish_soonest(problem, known, needed, left_out, attempt, budget)
            problem = problem.first(int(known.max()) + 1)
        answer = schedule(problem, known, attempt, budget, left_out)
    except Impossible as impossible:
        raise find_conflict(problem, impossible.tasks, seed, budget.share(0.9)) from None
    if answer is None and known is not None:
        answer = Answer(known, problem.total(known), _cheapest_choices(problem, problem.tasks - left_out))
    if answer is None:
        raise _gave_up()
    colors = np.append(problem.color, -1)[answer.colors]
    return Plan(Answer(colors, answer.weight, answer.bound), needed, min_unplaced)


def _gave_up() -> SearchLimitError:
    return SearchLimitError(
        "found no schedule that keeps every rule, but one may exist. Allow more time or more slots, "
        "or place as many tasks as fit with partial=True (--partial)"
    )


def _cheapest_choices(problem: Problem, placed: int) -> int:
    least = np.broadcast_to(problem.prices.min(axis=-1), problem.tasks)
    return exact_sum(np.sort(least if problem.factors is None else product(least, problem.factors))[:placed])


def _place_most(problem: Problem, attempt: Attempt, budget: Budget) -> tuple[Array, int]:
    """A schedule, and how many tasks any schedule leaves out at least."""
    unpriced, at_least = problem.unpriced(), 0
    try:
        if whole := schedule(unpriced, None, replace(attempt, effort=attempt.effort / 20), budget.share(0.3)):
            return whole.colors, 0
    except Impossible:
        at_least = 1
    most = schedule(unpriced, None, attempt, budget, problem.tasks, counting=True)
    assert most  # leaving every task out is a schedule
    return most.colors, max(most.bound, at_least)


def _finish_soonest(
    problem: Problem, known: Array | None, needed: int, left_out: int, attempt: Attempt, budget: Budget
) -> tuple[Array, int]:
    """Halve the range of slot counts, after trying the lowest, which is usually met."""
    unpriced = problem.unpriced()
    spare_time = budget.share(0.6)
    doubtful = needed - 1  # no schedule was found with this many
    count = needed
    while known is None or doubtful < known.max():
        last_chance = known is None and count == problem.slots
        try:
            share = budget.share(0.9) if last_chance else spare_time.share(0.4)
            effort = attempt if last_chance else replace(attempt, effort=attempt.effort / 3)
            found = schedule(unpriced.first(count), known, effort, share, left_out)
        except Impossible:
            if last_chance:
                raise
            found, needed = None, count + 1
        if found:
            known = found.colors
        elif last_chance:
            raise _gave_up()
        else:
            doubtful = count
        count = problem.slots if known is None else (doubtful + int(known.max()) + 2) // 2
        if known is not None and spare_time.expired():
            break
    return known, needed
