"""Shrinks a problem that has no schedule to a few tasks and rules that still have none."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from costcolor._model.conflict import Conflict, Crowding
from costcolor._model.rules import Rule
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.engines.attempts import schedule
from costcolor._solvers.rules.bounds.counting import crowded, overloaded
from costcolor._solvers.rules.engines.grid_solver import Attempt
from costcolor._solvers.rules.model.grid import Grid, Impossible
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.search.starts import greedy

_T = TypeVar("_T")
_TRIES = 1500  # without a time limit
_EFFORT = 0.01
_WIDENINGS = 3
_MAX_CHOICES = 2_000_000


def find_conflict(problem: Problem, tasks: Array, seed: int, budget: Budget) -> Conflict:
    """The problem has no schedule, and `tasks` are where that showed. Whatever the time allows, what is
    returned is proven not to fit."""
    budget.report("looking for the rules that conflict")
    shrinker = _Shrinker(Attempt(seed, _EFFORT), budget)
    unbalanced = replace(problem, rules=replace(problem.rules, balanced=False))
    # Whether a schedule can be balanced depends on all of its tasks.
    if not problem.rules.balanced or shrinker.fails(unbalanced):
        tasks = np.arange(problem.tasks) if problem.rules.balanced else shrinker.widen(problem, tasks)
        problem = unbalanced
        if not (counted := shrinker.count(problem.only(tasks))):
            tasks = np.array(
                shrinker.shrink(tasks.tolist(), lambda kept: shrinker.fails(problem.only(np.array(kept))))
            )
            counted = shrinker.count(problem.only(tasks))
        tasks = tasks[counted[0]] if counted else tasks
    else:
        tasks, counted = np.arange(problem.tasks), None
    part = problem.only(tasks)
    rules = _rules_of(part)
    if counted and counted[1].machine >= 0:
        rules = [
            rule
            for rule in rules
            if rule.kind not in _OF_MACHINES or rule.kind == "unavailable" or rule.owner == counted[1].machine
        ]
    test = shrinker.count if counted else shrinker.fails
    if not test(_keeping(part, rules)):
        rules = _rules_of(part)
    rules = shrinker.shrink(rules, lambda kept: bool(test(_keeping(part, kept))), may_be_empty=True)
    if counted and (again := shrinker.count(_keeping(part, rules))):
        if len(again[0]) < len(tasks):
            return find_conflict(problem, tasks[again[0]], seed, budget)
        counted = again
    rules = [Rule(kind, int(tasks[owner]) if kind in _OF_TASKS else owner) for kind, owner in rules]
    return Conflict(tasks, rules, problem.slots, counted[1] if counted else None)


_OF_TASKS = ("allowed", "fixed", "uses")
_OF_MACHINES = ("capacity", "rest", "unavailable")


def _rules_of(problem: Problem) -> list[Rule]:
    rules = problem.rules
    machines = np.unique(problem.occupations[:, 1])
    owners = {
        "balanced": [-1] * rules.balanced,
        "max_per_color": [-1] * (rules.max_per_color is not None),
        "rest": machines[rules.rest[machines] > 0],
        "unavailable": np.intersect1d(rules.unavailable[:, 0], machines),
        **{kind: np.unique(getattr(rules, kind)[:, 0]) for kind in _OF_TASKS},
        "capacity": machines,
    }
    return [Rule(kind, int(owner)) for kind, listed in owners.items() for owner in listed]


def _keeping(problem: Problem, kept: list[Rule]) -> Problem:
    rules = problem.rules
    owners = defaultdict(list)
    for kind, owner in kept:
        owners[kind].append(owner)
    changes: dict[str, Any] = {}
    for kind in (*_OF_TASKS, "unavailable"):
        changes[kind] = getattr(rules, kind)[np.isin(getattr(rules, kind)[:, 0], owners[kind])]
    for kind, harmless in (("capacity", problem.tasks), ("rest", 0)):
        changes[kind] = np.full(len(rules.rest), harmless)
        changes[kind][owners[kind]] = getattr(rules, kind)[owners[kind]]
    limit = rules.max_per_color if owners["max_per_color"] else None
    return replace(
        problem, rules=replace(rules, max_per_color=limit, balanced=bool(owners["balanced"]), **changes)
    )


class _Shrinker:
    def __init__(self, attempt: Attempt, budget: Budget) -> None:
        self._attempt = attempt
        self._budget = replace(budget, report=lambda stage: None, threads=1, max_gap=0.0)
        self._tries = math.inf if budget.timed else _TRIES

    def fails(self, problem: Problem) -> bool:
        try:
            schedule(problem.unpriced(), None, self._attempt, self._budget.share(0.1))
        except Impossible:
            return True
        return False

    def widen(self, problem: Problem, tasks: Array) -> Array:
        """Tasks that do not fit even alone. Those given may only have lost their slots to others."""
        task, machine = problem.occupations.T
        for _ in range(_WIDENINGS):
            if len(tasks) == problem.tasks or self.count(part := problem.only(tasks)) or self.fails(part):
                return tasks
            tasks = np.unique(task[np.isin(machine, machine[np.isin(task, tasks)])])
        return np.arange(problem.tasks)

    def count(self, problem: Problem) -> tuple[Array, Crowding] | None:
        """Tasks that outnumber the room at one resource, or one task that has no slot at all."""
        if problem.tasks * problem.slots > _MAX_CHOICES:
            return overloaded(problem)
        try:
            grid = Grid.of(problem.unpriced())
        except Impossible as stuck:
            return overloaded(problem) or (stuck.tasks, Crowding(-1, 0, 0))
        suspects = np.unique(grid.resource[greedy(grid)[grid.owner] < 0]).tolist()
        return crowded(grid, suspects, self._budget) or overloaded(problem)

    def shrink(
        self, items: list[_T], still_fails: Callable[[list[_T]], bool], may_be_empty: bool = False
    ) -> list[_T]:
        """Drop runs of items, in halving lengths, while the rest still fails."""
        length = 2 * len(items)
        while length > 1:
            length, at = (min(length, 2 * len(items)) + 1) // 2, 0
            while at < len(items):
                if self._tries <= 0 or self._budget.expired():
                    return items
                self._tries -= 1 + len(items) // 1000
                rest = items[:at] + items[at + length :]
                if (rest or may_be_empty) and still_fails(rest):
                    items = rest
                else:
                    at += length
        return items
