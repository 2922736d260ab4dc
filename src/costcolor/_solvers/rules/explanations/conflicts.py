"""Shrinks a problem that has no schedule to a few tasks and rules that still have none."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from costcolor._model.conflict import Clause, Conflict, Crowding
from costcolor._model.types import Array
from costcolor._rules.rule_set import RuleSet
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.bounds.counting import crowded, overloaded
from costcolor._solvers.rules.engines.attempts import schedule
from costcolor._solvers.rules.engines.grid_solver import Attempt
from costcolor._solvers.rules.engines.timetable import best_timetable
from costcolor._solvers.rules.model.grid import Grid, Impossible
from costcolor._solvers.rules.model.problem import Problem, with_distance
from costcolor._solvers.rules.search.starts import greedy

_T = TypeVar("_T")
_TRIES = 1500  # by counting, which is quick
_SEARCH_COST = 12  # of a try that needs a search, in those
_UNDECIDED_COST = 400  # of one that settles nothing: then the others will hardly do better
_EFFORT = 0.01
_SHARE = 0.06  # of the time that is left
_WIDENINGS = 3
_MAX_CHOICES = 2_000_000


def find_conflict(rule_set: RuleSet, problem: Problem, tasks: Array, seed: int, budget: Budget) -> Conflict:
    """The problem has no schedule, and `tasks` are where that showed. Whatever the time allows, what is
    returned is proven not to fit."""
    budget.report("looking for the rules that conflict")
    shrinker = _Shrinker(Attempt(seed, _EFFORT), budget.share(_SHARE))
    everyone = np.arange(problem.tasks)

    def part(rules: RuleSet, kept: Array) -> Problem:
        """Rules are only dropped, so the slots that were enough still are."""
        demands = problem.rules if rules is rule_set else with_distance(rules.demands, rules.setting)
        chosen = replace(problem, rules=demands).only(kept)
        return replace(
            chosen, aims=replace(chosen.aims, goals=problem.aims.goals[:1] * problem.aims.partial + ("cost",))
        )

    # Under some rules, taking a task out can make matters worse. If those are needed, all tasks stay.
    rules, counted = rule_set, None
    if not rules.hereditary:
        sound = replace(rules, rules={name: rule for name, rule in rules.rules.items() if rule.hereditary})
        rules = sound if shrinker.fails(part(sound, everyone)) else rules
        tasks = everyone
    if rules.hereditary:
        tasks = shrinker.widen(part(rules, everyone), tasks)
        whole = part(rules, everyone)
        if not (counted := shrinker.count(whole.only(tasks))):
            tasks = np.array(
                shrinker.shrink(tasks.tolist(), lambda kept: shrinker.fails(whole.only(np.array(kept))))
            )
            counted = shrinker.count(whole.only(tasks))
        tasks = tasks[counted[0]] if counted else tasks
    test = shrinker.count if counted else shrinker.fails

    def still_fails(kept: list[Clause]) -> bool:
        return bool(test(part(rules.keeping(kept), tasks)))

    clauses = rules.clauses(tasks)
    if counted and counted[1].machine >= 0:
        own = [c for c in clauses if c.kind not in ("capacity", "rest") or c.owner == counted[1].machine]
        clauses = own if still_fails(own) else clauses
    clauses = shrinker.shrink(clauses, still_fails, may_be_empty=True)
    if counted and (again := shrinker.count(part(rules.keeping(clauses), tasks))):
        if len(again[0]) < len(tasks):
            return find_conflict(
                rules, replace(problem, rules=part(rules, everyone).rules), tasks[again[0]], seed, budget
            )
        counted = again
    return Conflict(tasks, clauses, problem.slots, counted[1] if counted else None)


class _Shrinker:
    def __init__(self, attempt: Attempt, budget: Budget) -> None:
        self._attempt = attempt
        self._budget = replace(budget, report=lambda stage: None, threads=1, max_gap=0.0)
        self._tries = _TRIES

    def fails(self, problem: Problem) -> bool:
        """Its effort is fixed, however much time there is."""
        budget = Budget(interrupted=self._budget.expired)
        self._tries -= _SEARCH_COST
        try:
            if problem.suits_grid and not problem.aims.partial:
                found: object = schedule(problem, None, self._attempt, budget)
            else:
                found = best_timetable(problem, self._attempt, budget)
        except Impossible:
            return True
        self._tries -= _UNDECIDED_COST * (found is None)
        return False

    def widen(self, problem: Problem, tasks: Array) -> Array:
        """Tasks that do not fit even alone. Those given may only have lost their slots to others."""
        task, machine = problem.occupations.T
        links = problem.rules.orders[:, :2]
        for _ in range(_WIDENINGS):
            if len(tasks) == problem.tasks or self.count(part := problem.only(tasks)) or self.fails(part):
                return tasks
            linked = links[np.isin(links, tasks).any(axis=1)]
            tasks = np.union1d(task[np.isin(machine, machine[np.isin(task, tasks)])], linked)
        return np.arange(problem.tasks)

    def count(self, problem: Problem) -> tuple[Array, Crowding] | None:
        """Tasks that outnumber the room at one resource, or one task that has no slot at all."""
        if not problem.suits_grid or problem.rules.unnamed:
            return None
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
