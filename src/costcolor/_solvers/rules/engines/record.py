"""The best timetable so far, and what is proven of each goal. Several threads add to it."""

import threading

from costcolor._model.plan import Plan
from costcolor._solvers.rules.model.layout import sides_matter
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.proofs.stages import Stage
from costcolor._solvers.rules.search.seasons import even_sides
from costcolor._solvers.rules.search.timetables import Found

Caps = dict[str, int]


class Record:
    """A bound is kept with the caps on earlier goals under which it was proven.

    A better timetable may be worse in one of those goals, and then that bound no longer counts.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, self._goals, self._lock = problem, problem.aims.goals, threading.Lock()
        self.best: Found | None = None
        self.values: dict[str, int] = {}
        self._pain = 0
        self._proofs: list[tuple[str, int, Caps]] = []

    def offer(self, found: Found) -> None:
        problem, (start, swapped) = self._problem, found
        if problem.aims.swap_sides and not sides_matter(problem):
            swapped = even_sides(problem.ends, start >= 0)
        swapped = swapped & (start >= 0) & (problem.ends[:, 0] != problem.ends[:, 1])
        values = {goal: problem.value(goal, start, swapped) for goal in self._goals}
        pain = problem.value("pain", start, swapped)
        with self._lock:
            if self.best is None or [*values.values(), pain] < [*self.values.values(), self._pain]:
                self.values, self._pain, self.best = values, pain, (start, swapped)

    def add_bound(self, goal: str, bound: int, caps: Caps) -> None:
        self._proofs.append((goal, bound, caps))

    def caps(self, goal: str) -> Caps:
        values = self.values
        return {name: values[name] for name in self._goals[: self._goals.index(goal)]}

    def bound(self, goal: str) -> int | None:
        values = self.values
        return max(
            (
                bound
                for name, bound, caps in self._proofs
                if name == goal and all(values.get(earlier, cap) <= cap for earlier, cap in caps.items())
            ),
            default=None,
        )

    def stage(self, goal: str | None) -> tuple[Stage, Found | None]:
        """What is left to prove, and the timetable to start from."""
        with self._lock:
            if goal is None:
                return Stage(None, {}, 0, None), self.best
            return Stage(goal, self.caps(goal), self.bound(goal) or 0, self.values[goal]), self.best

    def plan(self) -> Plan:
        """Every goal must have a bound by now."""
        bounds = {goal: bound for goal in self._goals if (bound := self.bound(goal)) is not None}
        assert self.best and len(bounds) == len(self.values)
        return Plan(self.best[0], self.values, bounds, swapped=self.best[1])
