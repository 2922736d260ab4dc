"""Bounds on a timetable's goals that need no search."""

import numpy as np

from costcolor._model.exact import exact_sum, product, running_totals
from costcolor._model.spans import matches, merged, overlap, starts_group
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.general.kernel import label_components
from costcolor._solvers.outside.linear import COST_BITS, Program
from costcolor._solvers.rules.bounds.breaks import fewest_breaks
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.model.starts import Choices, each_count

MAX_CHOICES = 5_000_000
_SELECTION_STEPS = 2000


def evident_misfits(problem: Problem, spans: Array) -> Array | None:
    """Tasks that cannot all be placed, if counting shows any."""
    everyone = np.arange(problem.tasks)
    if len(stuck := np.setdiff1d(everyone, spans[:, 0])):
        return stuck[:1]
    if (late := earliest_starts(problem, spans) + problem.lengths > problem.slots).any():
        return everyone[late]
    return everyone if soonest_finish(problem, spans) > problem.slots else _miscounted(problem)


def evident_bound(problem: Problem, spans: Array, goal: str, placed: int) -> int:
    """If at least so many tasks are placed."""
    if placed == problem.tasks and goal == "slots":
        return soonest_finish(problem, spans)
    if placed == problem.tasks and goal == "breaks":
        return fewest_breaks(problem, problem.slots)
    alone = _each_alone(problem, spans, goal, placed) if problem.slots else 0
    if goal == "avoided":
        return max(alone, _owed_but_avoided(problem))
    return max([alone, *_filled_in_order(problem, placed)]) if placed and goal == "cost" else alone


def fewest_placed(problem: Problem, caps: dict[str, int]) -> int:
    """By any timetable whose earlier goals are within these caps."""
    priorities = problem.aims.priorities
    if not problem.aims.partial or "unplaced" not in caps:
        return 0 if problem.aims.partial else problem.tasks
    if priorities is None:
        return problem.tasks - caps["unplaced"]
    return int(np.count_nonzero(running_totals(np.sort(priorities)) > caps["unplaced"]))


def earliest_starts(problem: Problem, spans: Array, backwards: bool = False) -> Array:
    """By task, given those that must come before it. A task in or after a circle gets more than the slots.

    If `backwards`, the slots that those after it need instead.
    """
    start = np.zeros(problem.tasks, np.int64)
    if not backwards:
        start[:] = problem.slots + 1
        start[spans[::-1, 0]] = spans[::-1, 1]
    orders = problem.rules.orders[:, [1, 0, 2] if backwards else [0, 1, 2]]
    if not len(orders):
        return start
    orders = orders[np.argsort(orders[:, 0], kind="stable")]
    at, links = np.searchsorted(orders[:, 0], np.arange(problem.tasks + 1)).tolist(), orders[:, 1:].tolist()
    waiting = np.bincount(orders[:, 1], minlength=problem.tasks).tolist()
    ready, starts, lengths = (
        [t for t, count in enumerate(waiting) if not count],
        start.tolist(),
        problem.lengths.tolist(),
    )
    for task in ready:
        for later, pause in links[at[task] : at[task + 1]]:
            starts[later] = max(starts[later], starts[task] + lengths[task] + pause)
            waiting[later] -= 1
            ready += [later] * (not waiting[later])
    return np.where(waiting, problem.slots + 1, starts)


def soonest_finish(problem: Problem, spans: Array) -> int:
    """If every task is placed: by chains of tasks, by each machine's load, and by the slots' limits."""
    rules, lengths, (task, machine) = problem.rules, problem.lengths, problem.occupations.T
    head, tail = earliest_starts(problem, spans), earliest_starts(problem, spans, backwards=True)
    order = np.argsort(machine, kind="stable")
    task, first = task[order], np.flatnonzero(starts_group(machine[order]))
    used = machine[order][first]
    held = np.add.reduceat(lengths[task] + rules.rest[machine[order]], first)
    busy = -(-held // np.maximum(rules.capacity[used], 1)) - rules.rest[used]
    by_machines = np.minimum.reduceat(head[task], first) + busy + np.minimum.reduceat(tail[task], first)
    by_limits = np.searchsorted(np.cumsum(np.minimum(problem.limits, at_once(problem))), lengths.sum()) + 1
    return int(max((head + lengths + tail).max(), by_machines.max(), by_limits, _by_components(problem)))


def _by_components(problem: Problem) -> int:
    """A task takes two ends, so in a component with an odd number of them one is always idle."""
    ends, vertices = problem.ends, problem.rules.named
    pairs = ends[:, 0] != ends[:, 1]
    component = label_components(ends.ravel(), vertices)[ends]
    members, first = np.unique(ends, return_index=True)
    room = np.bincount(component.ravel()[first], problem.rules.capacity[members]) // 2
    load = np.bincount(component[pairs, 0], problem.lengths[pairs], len(room))
    return int(np.ceil(load / np.maximum(room, 1)).max())


def _miscounted(problem: Problem) -> Array | None:
    """If every task is placed: those of a limit that their number alone breaks."""
    for count, parts, size in each_count(problem):
        is_overfull = parts.min(initial=0) >= 0 and len(count.tasks) > size * count.at_most
        if is_overfull or len(count.tasks) < size * count.at_least:
            return count.tasks if is_overfull else np.arange(problem.tasks)
    return None


def _each_alone(problem: Problem, spans: Array, goal: str, placed: int) -> int:
    """Every task takes the start that is best for this goal, or none if it may."""
    if goal == "cost" and (spans[:, 2] - spans[:, 1]).sum() > MAX_CHOICES:
        least = product(np.broadcast_to(problem.prices.min(axis=-1), problem.tasks), problem.lengths)
        least = least if problem.factors is None else product(least, problem.factors)
        return _least_sum(least, placed)
    if goal in ("unplaced", "moves"):
        stuck, aims = ~np.isin(np.arange(problem.tasks), spans[:, 0]), problem.aims
        if goal == "moves" and aims.previous is not None:
            before = aims.previous.start
            stays = overlap(spans, np.arange(problem.tasks), before, before + 1)
            return int(np.count_nonzero((before >= 0) & (stays == 0)))
        return int(stuck.sum()) if aims.priorities is None else exact_sum(aims.priorities[stuck])
    if goal not in ("avoided", "cost") or not 0 < (spans[:, 2] - spans[:, 1]).sum() <= MAX_CHOICES:
        return 0
    choices = Choices.of(problem, spans)
    prices = choices.avoided() if goal == "avoided" else choices.costs()
    least = np.minimum.reduceat(prices, np.flatnonzero(starts_group(choices.task)))
    return _least_sum(least, placed)


def _owed_but_avoided(problem: Problem) -> int:
    """The tasks that limits ask of each machine in slots that it would rather not use."""
    task, machine = problem.occupations[np.isin(problem.occupations[:, 1], problem.rules.avoid[:, 0])].T
    owed = np.zeros(len(problem.rules.capacity), np.int64)
    for count, parts, size in each_count(problem):
        if count.at_least and len(count.tasks):
            slots = np.flatnonzero(parts >= 0)
            for owner in np.flatnonzero(np.bincount(machine[np.isin(task, count.tasks)]) == len(count.tasks)):
                if overlap(problem.rules.avoid, np.full(len(slots), owner), slots, slots + 1).all():
                    owed[owner] = max(owed[owner], size * count.at_least)
    return int(owed.sum())


def _least_sum(amounts: Array, count: int) -> int:
    """Of at least so many of them."""
    return exact_sum(np.sort(amounts)[: max(count, int(np.count_nonzero(amounts < 0)))])


def _filled_in_order(problem: Problem, placed: int) -> list[int]:
    """A bound, if there is one to be had quickly: the heaviest load takes the slots' cheapest room."""
    pays_to_add = placed < problem.tasks and problem.prices.min() < 0
    if problem.prices.ndim > 1 or problem.lengths.sum() > MAX_CHOICES or pays_to_add:
        return []
    load = int(np.sort(problem.lengths)[:placed].sum())
    order = np.argsort(problem.prices, kind="stable")
    room = np.minimum(problem.limits[order], at_once(problem))
    prices = problem.prices[order[np.searchsorted(np.cumsum(room), np.arange(load), "right")]]
    factors = np.ones(problem.tasks, np.int64) if problem.factors is None else problem.factors
    return [exact_sum(product(prices, np.sort(np.repeat(factors, problem.lengths))[:load][::-1]))]


def at_once(problem: Problem) -> int:
    """Each task takes a share of so many machines, and they have only so many shares."""
    task, machine = problem.occupations[problem.occupations[:, 1] < problem.rules.named].T
    shares = np.minimum(problem.rules.capacity, np.bincount(machine, minlength=len(problem.rules.capacity)))
    return int(shares.sum() // np.bincount(task).min())


def least_left_out(problem: Problem, spans: Array, budget: Budget) -> tuple[int, Array | None]:
    """Choose tasks that fit by their numbers alone, whatever their slots. Also the best such choice."""
    rules, (task, machine), aims = problem.rules, problem.occupations.T, problem.aims
    priorities = np.ones(problem.tasks, np.int64) if aims.priorities is None else aims.priorities
    shift = max(int(priorities.max()).bit_length() - COST_BITS, 0)
    program = Program()
    out = program.add_variables((priorities >> shift).astype(np.int64), whole=True)
    stuck = np.setdiff1d(out, spans[:, 0])
    program.put(program.add_rows(np.ones(len(stuck)), 1), stuck)
    # A machine has only the slots that one of its tasks may cover, with the rest after it.
    entry, span = matches(spans[:, 0], task)
    held = problem.lengths[task] + rules.rest[machine]
    reach = merged(np.column_stack([machine[entry], spans[span, 1], spans[span, 2] - 1 + held[entry]]))
    room = np.bincount(reach[:, 0], reach[:, 2] - reach[:, 1], len(rules.capacity)) * rules.capacity
    program.put(program.add_rows(np.bincount(machine, held, len(room)) - room, np.inf)[machine], task, held)
    program.put(program.add_rows(problem.lengths.sum() - problem.limits.sum(), np.inf), out, problem.lengths)
    for count, parts, size in each_count(problem):
        most = size * count.at_most if parts.min(initial=0) >= 0 else np.inf
        program.put(
            program.add_rows(len(count.tasks) - most, len(count.tasks) - size * count.at_least), count.tasks
        )
    outcome = program.solve(budget, _SELECTION_STEPS)
    return max(outcome.bound or 0, 0) << shift, None if outcome.values is None else outcome.values < 0.5
