"""Where each task may start, as spans and as single choices."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from costcolor._model.costs import Costs
from costcolor._model.demands import Count
from costcolor._model.exact import product, running_totals
from costcolor._model.spans import between, covered, matches, merged, overlap, runs_of, spread
from costcolor._model.types import Array
from costcolor._solvers.rules.model.problem import Problem


def start_spans(problem: Problem) -> Array:
    """Spans by task, in order. They take in every rule that concerns one task alone."""
    rules, slots, (task, machine) = problem.rules, problem.slots, problem.occupations.T
    everyone = np.arange(problem.tasks)
    entry, away = matches(rules.unavailable[:, 0], machine)
    barred = [between(rules.allowed, np.unique(rules.allowed[:, 0]), slots)]
    barred.append(np.column_stack([task[entry], rules.unavailable[away, 1:]]))
    if problem.usable is not None and problem.usable.ndim > 1:
        barred.append(runs_of(~problem.usable))
    if rules.max_per_color is not None or problem.usable is not None:
        barred.append(_for_each(everyone, runs_of(problem.limits[None] == 0)[:, 1:]))
    for cuts in (problem.calendar.holes if problem.calendar else None, problem.cuts):
        if cuts is not None:
            barred.append(_for_each(everyone[problem.lengths > 1], np.column_stack([cuts, cuts])))
    has_sides = problem.ends[:, 0] != problem.ends[:, 1]
    never = np.append(task[rules.capacity[machine] == 0], everyone[has_sides & (rules.max_streak == 0)])
    spans = between(np.concatenate([*barred, _for_each(never, np.array([[0, slots]]))]), everyone, slots)
    spans[:, 2] -= problem.lengths[spans[:, 0]] - 1
    at, fixed = matches(rules.fixed[:, 0], spans[:, 0])
    spans[at, 1] = np.maximum(spans[at, 1], rules.fixed[fixed, 1])
    spans[at, 2] = np.minimum(spans[at, 2], rules.fixed[fixed, 2])
    return merged(spans)


def _for_each(owners: Array, runs: Array) -> Array:
    return np.column_stack([np.repeat(owners, len(runs)), np.tile(runs, (len(owners), 1))])


def days_of(problem: Problem) -> Array:
    return (
        np.zeros(problem.slots, np.int64)
        if problem.calendar is None
        else problem.calendar.day[: problem.slots]
    )


def parts_of(count: Count, problem: Problem) -> tuple[Array, int]:
    """By slot: in which of the limit's parts it counts, or -1.

    Also how many there are, in any slots at all.
    """
    calendar = problem.calendar
    slots = problem.slots if calendar is None else len(calendar.day)
    counted = covered(count.slots, 1, slots)[0]
    if not count.per_day or calendar is None:
        return counted[: problem.slots] - 1, int(len(count.slots) > 0 or not count.per_day)
    days, part = np.unique(calendar.day[counted], return_inverse=True)
    parts = np.full(slots, -1)
    parts[counted] = part
    return parts[: problem.slots], len(days)


def each_count(problem: Problem) -> list[tuple[Count, Array, int]]:
    """With its parts. Limits on the same slots share one array."""
    known: dict[tuple[int, bool], tuple[Array, int]] = {}
    for count in problem.rules.counts:
        if (id(count.slots), count.per_day) not in known:
            known[id(count.slots), count.per_day] = parts_of(count, problem)
    return [(count, *known[id(count.slots), count.per_day]) for count in problem.rules.counts]


@dataclass(frozen=True, eq=False)
class Choices:
    """A task and a start each, by task."""

    problem: Problem
    task: Array
    slot: Array

    @classmethod
    def of(cls, problem: Problem, spans: Array) -> "Choices":
        span, slot = spread(spans[:, 1], spans[:, 2] - spans[:, 1])
        return cls(problem, spans[span, 0], slot)

    @cached_property
    def stop(self) -> Array:
        stop: Array = self.slot + self.problem.lengths[self.task]
        return stop

    @cached_property
    def holdings(self) -> tuple[Array, Array]:
        """Each choice with each of its machines."""
        task, machine = self.problem.occupations.T
        choice, entry = matches(task, self.task)
        return choice, machine[entry]

    def prices(self, goal: str) -> tuple[Array, int] | None:
        """For a goal that adds up over the choices taken: the amount of each, and a constant."""
        problem, aims = self.problem, self.problem.aims
        if goal == "unplaced":
            priorities = np.ones(problem.tasks, np.int64) if aims.priorities is None else aims.priorities
            return -priorities[self.task], sum(priorities.tolist())
        if goal == "moves" and aims.previous is not None:
            before = aims.previous.start
            return -1 * (before[self.task] == self.slot), int(np.count_nonzero(before >= 0))
        if goal in ("avoided", "cost"):
            return self.avoided() if goal == "avoided" else self.costs(), 0
        return None

    def avoided(self) -> Array:
        choice, machine = self.holdings
        shared = overlap(self.problem.rules.avoid, machine, self.slot[choice], self.stop[choice])
        return np.bincount(choice[shared > 0], minlength=len(self.task))

    def costs(self) -> Array:
        problem = self.problem
        totals, rows = running_totals(problem.prices), (self.task,) * Costs(problem.prices).is_table
        paid: Array = totals[(*rows, self.stop)] - totals[(*rows, self.slot)]
        return paid if problem.factors is None else product(paid, problem.factors[self.task])
