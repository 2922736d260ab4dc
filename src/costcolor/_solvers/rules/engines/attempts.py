"""One try at a problem whose slots, and number of tasks left out, are settled."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from costcolor._model.exact import exact_sum, product
from costcolor._model.network import Answer
from costcolor._model.schedule import relative_gap
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.bounds.counting import fewest_slots
from costcolor._solvers.rules.engines import filling
from costcolor._solvers.rules.engines.balance import cheapest_balanced, is_balanced, without_balance
from costcolor._solvers.rules.engines.grid_solver import Attempt, cheapest_on_grid
from costcolor._solvers.rules.model.grid import MAX_CELLS, Grid, Impossible
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.search.starts import constructions, greedy

_WORTH_A_GRID = 300_000  # choices, if there is a schedule already
_BALANCED_CHOICES = 200_000


def schedule(
    problem: Problem,
    proposal: Array | None,
    attempt: Attempt,
    budget: Budget,
    left_out: int = 0,
    counting: bool = False,
) -> Answer | None:
    """The cheapest schedule that leaves out at most `left_out` tasks, with slot -1. Or `Impossible`.

    Weights are the problem's own numerators, and the bound holds where as many tasks are placed. If
    `counting`, they are numbers of tasks left out instead.
    """
    if not left_out and fewest_slots(problem) > problem.slots:
        raise Impossible(np.arange(problem.tasks))
    filled = None
    if not left_out and filling.applies(problem):
        small = problem.tasks * problem.slots <= _WORTH_A_GRID
        filled = filling.fill(problem, attempt.seed, budget.without_figures().share(0.5 if small else 1))
        if filled and (filled.proven or not small or _close_enough(filled, budget)):
            return filled
        if (
            not filled
            and problem.tasks * without_balance(problem, left_out).slots > MAX_CELLS
            and not problem.rules.limits_vary
        ):
            return None
    too_wide = problem.rules.balanced and problem.tasks * problem.slots > _BALANCED_CHOICES
    found = (_from_both_sides if too_wide else _on_grid)(
        problem, filled.colors if filled else proposal, attempt, budget, left_out, counting
    )
    return found.combined(filled) if found and filled else found or filled


def _close_enough(answer: Answer, budget: Budget) -> bool:
    return relative_gap(answer.weight, answer.bound) <= budget.max_gap


def _from_both_sides(
    problem: Problem, proposal: Array | None, attempt: Attempt, budget: Budget, left_out: int, counting: bool
) -> Answer | None:
    """Balance may need a slot for each task.

    So the bound is from doing without it, and the schedule from fewer slots.
    """
    relaxed = without_balance(problem, left_out)
    if relaxed.slots == problem.slots:
        return _on_grid(problem, proposal, attempt, budget, left_out, counting)
    loose = _on_grid(relaxed, None, attempt, budget.share(0.3), left_out, counting)
    if loose and is_balanced(loose.colors[loose.colors >= 0], problem.slots):
        return loose
    slots, width = None, max(relaxed.slots, 0 if proposal is None else int(proposal.max()) + 1)
    proposal = loose.colors if loose and proposal is None else proposal
    while slots is None and not budget.expired() and problem.tasks * width <= MAX_CELLS // 2:
        slots = _guess(problem.first(width), proposal, attempt, budget.share(0.7), left_out, counting)
        width = MAX_CELLS if width >= problem.slots else min(4 * width, problem.slots)
    if slots is None:
        return None
    weight = int(np.count_nonzero(slots < 0)) if counting else problem.total(slots)
    return Answer(
        slots,
        weight,
        loose.bound if loose else 0 if counting else cheapest_choices(problem, problem.tasks - left_out),
    )


def _guess(
    narrowed: Problem, proposal: Array | None, attempt: Attempt, budget: Budget, left_out: int, counting: bool
) -> Array | None:
    """A problem that has lost some of its schedules goes through here, so that no proof about it gets out."""
    with suppress(Impossible):
        if found := _on_grid(narrowed, proposal, attempt, budget, left_out, counting):
            return found.colors
    return None


def cheapest_choices(problem: Problem, placed: int) -> int:
    """No schedule that places at least so many tasks costs less."""
    least = np.broadcast_to(problem.prices.min(axis=-1), problem.tasks)
    least = np.sort(least if problem.factors is None else product(least, problem.factors))
    return exact_sum(least[: max(placed, np.count_nonzero(least < 0))])


def _on_grid(
    problem: Problem, proposal: Array | None, attempt: Attempt, budget: Budget, left_out: int, counting: bool
) -> Answer | None:
    # Leaving a task out is made no dearer than any choice, so that the bound covers any number placed.
    fine = 1 if counting else least_price(problem) if left_out else 0
    on_grid = partial(Grid.of, left_out=left_out, fine=fine)
    grid = on_grid(problem)
    proposal = _best_proposal(problem, grid, proposal, attempt.seed)
    if left_out:
        budget = budget.without_figures()
        proposal = np.where(proposal < 0, grid.slots - 1, proposal).astype(np.int32)
        budget = replace(budget, max_gap=0.0) if counting or fine else budget
    if problem.rules.balanced:
        found = cheapest_balanced(problem, on_grid, proposal, attempt, replace(budget, max_gap=0.0))
    else:
        found = cheapest_on_grid(grid, proposal, attempt, budget)
    if found is None:
        return None
    slots = np.where(found.colors < problem.slots, found.colors, -1)
    unplaced = int(np.count_nonzero(slots < 0))
    if counting:
        return Answer(slots, unplaced, grid.numerator(found.bound))
    return Answer(slots, problem.total(slots), grid.numerator(found.bound) - fine * left_out)


def least_price(problem: Problem) -> int:
    """0, or the least that a choice can cost if that is negative."""
    factor = 1 if problem.factors is None else int(problem.factors.max())
    return int(problem.prices.min(initial=0)) * factor


def _best_proposal(problem: Problem, grid: Grid, given: Array | None, seed: int) -> Array:
    """The first of the starts that places every task, or else the one that places the most."""
    if grid.slots > problem.slots:
        grid = replace(grid, cost=np.where(np.arange(grid.slots) < problem.slots, grid.cost, np.inf))
    if given is not None and problem.rules.balanced:
        return given.astype(np.int32)
    best = greedy(grid, given)
    for proposal in constructions(problem, grid, seed) if best.min() < 0 else ():
        best = max(best, greedy(grid, proposal), key=lambda slots: np.count_nonzero(slots >= 0))
        if best.min() >= 0:
            break
    return best
