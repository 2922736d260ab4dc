"""A timetable as a program for CP-SAT with one variable for each task's start, however many slots there
are.
"""

import numpy as np

from costcolor._model.exact import product
from costcolor._model.spans import starts_group
from costcolor._model.types import Array
from costcolor._solvers.outside.linear import Program
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.proofs.timetable_program import Sum

_RULES = ("capacity", "rest", "unavailable", "allowed", "fixed", "uses", "max_per_color", "places")
_RULES_BETWEEN_TASKS = ("before", "apart", "rematch", "distance")
_MAX_ENTRIES = 20_000


def suits_intervals(problem: Problem, goals: list[str]) -> bool:
    """If every task is placed. Costs must rise evenly."""
    rules, prices = problem.rules, problem.prices
    on_the_clock = rules.rest_seconds is not None or rules.orders[:, 3].any()
    is_even = prices.ndim == 1 and len(set(np.diff(prices).tolist())) <= 1
    return (
        rules.within((*_RULES, *_RULES_BETWEEN_TASKS))
        and not (rules.limits_vary or on_the_clock)
        and all(goal == "slots" or (goal == "cost" and is_even) for goal in goals)
        and len(problem.occupations) <= _MAX_ENTRIES
    )


class IntervalProgram:
    def __init__(self, problem: Problem, spans: Array) -> None:
        rules, (task, machine) = problem.rules, problem.occupations.T
        self._problem, self.program = problem, Program()
        self._start = self.program.add_variables(np.zeros(problem.tasks), whole=True, upper=problem.slots)
        for own in np.split(spans, np.flatnonzero(starts_group(spans[:, 0]))[1:]):
            self.program.restrict(int(own[0, 0]), own[:, 1:])
        order = np.argsort(machine, kind="stable")
        for entries in np.split(order, np.flatnonzero(starts_group(machine[order]))[1:]):
            if len(entries) > (capacity := int(rules.capacity[machine[entries[0]]])):
                self.program.share(
                    task[entries], problem.lengths[task[entries]] + rules.rest[machine[entries]], capacity
                )
        if isinstance(rules.max_per_color, int):
            self.program.share(self._start, problem.lengths, rules.max_per_color)
        first, second, pause, _ = rules.orders.T
        rows = self.program.add_rows(problem.lengths[first] + pause, np.inf)
        self.program.put(rows, second)
        self.program.put(rows, first, -1)

    def hint(self, start: Array, swapped: Array) -> tuple[Array, Array]:
        return self._start, start

    def read(self, values: Array) -> tuple[Array, Array]:
        return values[self._start], np.zeros(len(self._start), bool)

    def goal(self, goal: str) -> Sum:
        problem = self._problem
        if goal == "cost":
            rise = product(
                problem.lengths,
                problem.prices[1:2] - problem.prices[:1] if problem.slots > 1 else np.zeros(1, int),
            )
            return (
                self._start,
                rise if problem.factors is None else product(rise, problem.factors),
                problem.total(0 * self._start),
            )
        finish = self.program.add_variables([0], whole=True, upper=problem.slots)
        rows = self.program.add_rows(problem.lengths, np.inf)
        self.program.put(rows, finish)
        self.program.put(rows, self._start, -1)
        return finish, np.ones(1, np.int64), 0
