"""`balanced` beside other rules: the bound comes from doing without it, and schedules from quotas."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from costcolor._model.network import Answer
from costcolor._model.spans import turns
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.engines.grid_solver import Attempt, cheapest_on_grid
from costcolor._solvers.rules.model.grid import Grid, Impossible
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.proofs.grid_program import GridProgram, keeps_rows

_QUOTAS_TRIED = 6


def cheapest_balanced(
    problem: Problem,
    on_grid: Callable[[Problem], Grid],
    proposal: Array | None,
    attempt: Attempt,
    budget: Budget,
) -> Answer | None:
    """Like `cheapest_on_grid`. `on_grid` must give grids that differ only in their rooms."""
    grid, slots = on_grid(problem), problem.slots
    if grid.slots == slots:  # every task is placed, in so many slots at least
        largest = -(-problem.tasks // _fewest_used(problem))
        grid = on_grid(_with_limits(problem, np.minimum(problem.limits, largest)))
    loose = cheapest_on_grid(grid, proposal, attempt, budget.share(0.4))
    known = [] if proposal is None or not keeps_rows(grid, proposal) else [proposal]
    if loose:
        known += [loose.colors, _trimmed(loose.colors, slots, grid.slots - 1)]
        for quotas in () if is_balanced(loose.colors, slots) else _quotas(problem, loose.colors):
            with suppress(Impossible):
                hurried = replace(attempt, effort=attempt.effort / 4)
                if found := cheapest_on_grid(
                    on_grid(_with_limits(problem, quotas)), loose.colors, hurried, budget.share(0.3)
                ):
                    known.append(found.colors)
                    break
    known = [found for found in known if is_balanced(found, slots) and keeps_rows(grid, found)]
    best, bound = min(known, key=grid.weight, default=None), loose.bound if loose else 0
    program = GridProgram(grid, grid.cost < np.inf)
    if (best is None or grid.weight(best) > bound) and program.fits(budget):
        solved, proven = program.solve(best, budget, slots, attempt.effort)
        if (
            solved is not None
            and is_balanced(solved, slots)
            and (best is None or grid.weight(solved) < grid.weight(best))
        ):
            best = solved
        bound = max(bound, proven) if best is not None and proven <= grid.weight(best) else bound
    return None if best is None else Answer(best, grid.weight(best), bound)


def without_balance(problem: Problem, left_out: int) -> Problem:
    """A relaxation. It keeps the size that no slot of a balanced schedule exceeds."""
    rules = replace(problem.rules, balanced=False, kinds=problem.rules.kinds - {"balanced"})
    if not left_out and not isinstance(rules.max_per_color, np.ndarray):
        largest = min(-(-problem.tasks // _fewest_used(problem)), rules.max_per_color or problem.tasks)
        rules = replace(rules, max_per_color=largest * (rules.max_per_color != 0))
    return problem.under(rules)


def _with_limits(problem: Problem, limits: Array) -> Problem:
    return replace(problem, rules=replace(problem.rules, max_per_color=limits))


def _fewest_used(problem: Problem) -> int:
    machine = problem.occupations[:, 1]
    return int((-(-np.bincount(machine)[machine] // np.maximum(problem.rules.capacity[machine], 1))).max())


def is_balanced(found: Array, slots: int) -> bool:
    sizes = np.bincount(found[found < slots])
    return not sizes.any() or bool(sizes.max() - sizes[sizes > 0].min() <= 1)


def _trimmed(found: Array, slots: int, spare: int) -> Array:
    """With as few tasks moved to the spare slot as leave the rest balanced."""
    sizes = np.bincount(found, minlength=slots)[:slots]
    if spare < slots or not sizes.any():
        return found
    kept = max(
        (
            np.where(sizes >= size, np.minimum(sizes, size + 1), 0)
            for size in np.union1d(sizes, np.maximum(sizes - 1, 0))
        ),
        key=np.sum,
    )
    return np.where(turns(found) < np.append(kept, 0)[np.minimum(found, slots)], found, spare).astype(
        np.int32
    )


def _quotas(problem: Problem, loose: Array) -> Iterator[Array]:
    """Limits that add up to the tasks placed, and so must be met exactly: over more and more slots."""
    sizes = np.bincount(loose, minlength=problem.slots)[: problem.slots]
    placed = int(sizes.sum())
    prices = problem.prices if problem.prices.ndim == 1 else problem.prices.sum(axis=0)
    order = np.argsort(prices, kind="stable")
    order = order[np.argsort(-sizes[order], kind="stable")]
    used = int(np.count_nonzero(sizes))
    counts = [used - 1, *(used + 2**step - 1 for step in range(problem.slots.bit_length())), problem.slots]
    tried = 0
    for count in sorted(set(counts) - {0}):
        roomy = order[problem.limits[order] >= max(placed // count, 1)][:count]
        larger = roomy[problem.limits[roomy] > placed // count][: placed % count]
        if len(roomy) == count and len(larger) == placed % count and tried < _QUOTAS_TRIED:
            tried += 1
            quotas = np.zeros(problem.slots, np.int64)
            quotas[roomy] = placed // count
            quotas[larger] += 1
            yield quotas
