"""The goals that grids can take, in their order: the most tasks placed, the fewest slots, the least cost."""

from dataclasses import replace

import numpy as np

from costcolor._model.network import Answer
from costcolor._model.plan import Plan
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.bounds.counting import fewest_slots
from costcolor._solvers.rules.engines.attempts import cheapest_choices, least_price, schedule
from costcolor._solvers.rules.engines.grid_solver import Attempt
from costcolor._solvers.rules.model.grid import Impossible
from costcolor._solvers.rules.model.problem import Problem


def best_on_grids(problem: Problem, in_time: bool, attempt: Attempt, budget: Budget) -> Plan | None:
    """With slots for colours. None if no schedule was found, and `Impossible` if there is none."""
    goals = problem.aims.goals
    known, min_unplaced = (
        _place_most(problem, attempt, budget.share(0.5)) if "unplaced" in goals else (None, 0)
    )
    left_out = 0 if known is None else int(np.count_nonzero(known < 0))
    needed = int(left_out < problem.tasks) if left_out else min(fewest_slots(problem), problem.slots)
    if "slots" in goals and needed:
        known, needed = _finish_soonest(problem, known, needed, left_out, attempt, budget)
        if known is None:
            return None
        problem = problem.first(int(known.max()) + 1)
    answer = schedule(problem, known, attempt, budget, left_out)
    if answer is None and known is not None:
        answer = Answer(known, problem.total(known), cheapest_choices(problem, problem.tasks - left_out))
    if answer is None:
        return None
    slots = answer.colors
    count = int(slots.max()) + 1 if in_time else len(np.unique(slots[slots >= 0]))
    values = {"unplaced": int(np.count_nonzero(slots < 0)), "slots": count, "cost": answer.weight}
    # A schedule with more tasks may be cheaper, where prices are negative.
    bound = answer.bound + least_price(problem) * (left_out - min_unplaced)
    bounds = {"unplaced": min_unplaced, "slots": min(needed, count), "cost": min(bound, answer.weight)}
    return Plan.of(goals, slots, values, bounds, needed, min_unplaced)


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
) -> tuple[Array | None, int]:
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
            break
        else:
            doubtful = count
        count = problem.slots if known is None else (doubtful + int(known.max()) + 2) // 2
        if known is not None and spare_time.expired():
            break
    return known, needed
