"""Drives the planner: its temperature, and the weights of what it may break for a while."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.bounds.goals import earliest_starts
from costcolor._solvers.rules.bounds.rents import Guide
from costcolor._solvers.rules.kernel_timetable import Planner, Pulse
from costcolor._solvers.rules.model.layout import VALUES, Layout
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.search.mending import SLOT_IN_GAPS

Found = tuple[Array, Array]  # each task's start, and whether its sides are swapped
_STAGE = 500  # moves, at least
_MAX_STAGE = 20_000
_STAGES = 800
# In typical steps of the goal. Rounds take turns at starting hot and mild.
_HEATS, _COLD = (0.45, 0.3, 0.22), 0.1
_LONG_ROUND, _LONG_ROUND_HEAT = 4000, 2.0  # with so many moves a task, a season can be melted and won back
_PRESSURE = 0.07  # by which a weight changes in one stage
_SHARE_BROKEN = 0.002
_LAST_LICENCE = 0.85  # of a round; from then on nothing may stay broken
_FIRST_WEIGHT, _MAX_STIFFNESS, _MAX_WEIGHT = 1.5, 100, 1000.0
_FAULTS, _UNEVEN, _WAITING, _BREAKS, _UNPLACED = map(
    VALUES.index, ("faults", "uneven", "waiting", "breaks", "unplaced")
)


class Round(NamedTuple):
    start: Found
    standard: Found | None  # the goals before this one must end no worse than here
    goal: str
    horizon: int
    moves: int


class Annealer:
    def __init__(self, problem: Problem, spans: Array, layout: Layout, seed: int) -> None:
        self._problem, self._spans, self._layout = problem, spans, layout
        self._planner = Planner(layout, seed)
        self._weight, self._cap, self._toll, self._value, self._load = self._planner.controls()
        self._units = np.array([self._step(name) for name in VALUES])
        self._guide: Guide | None = None
        self.rounds = seed % 2
        self.last: Found | None = None  # where the last round ended

    @property
    def best(self) -> Found | None:
        """Since the last `adopt`."""
        return self._planner.best_found()[:2] if self._planner.improvements else None

    @property
    def state(self) -> tuple[Found, list[float]]:
        """The tasks as they lie now, with how far that is from keeping the rules, and then its goals."""
        faults = self._value[_FAULTS] + self._value[_UNPLACED] * (not self._layout.partial)
        return self._planner.state(), [faults, *self._value[self._layout.ranking].tolist()]

    def follow(self, guide: Guide) -> None:
        self._guide = guide
        self._planner.follow(guide.priced.ravel())

    def adopt(self, found: Found, horizon: int, absence: Array | None = None) -> None:
        absence = np.zeros(self._problem.tasks) if absence is None else absence
        self._planner.adopt(found[0].astype(np.int64), found[1].astype(np.int64), absence, horizon)

    def fill(
        self, order: Array, budget: Budget, within: tuple[Array, Array] | None = None, in_turn: bool = False
    ) -> None:
        first, last = within or np.repeat([[0], [self._problem.slots]], self._problem.tasks, axis=1)
        self._planner.fill(order, first, last, in_turn, Pulse(budget.interrupted))

    def order(self, chosen: Array | None = None) -> Array:
        """Tasks that others wait for are first, then those with little choice, or of the busiest machines."""
        problem, spans, (task, machine) = self._problem, self._spans, self._problem.occupations.T
        load = np.bincount(machine, problem.lengths[task])[machine] / np.maximum(
            problem.rules.capacity[machine], 1
        )
        busiest = np.zeros(problem.tasks)
        np.maximum.at(busiest, task, load)
        room = np.bincount(
            spans[:, 0], spans[:, 2] - spans[:, 1] + problem.lengths[spans[:, 0]] - 1, problem.tasks
        )
        keys = (
            [-problem.lengths, -busiest, room]
            if self._guide is None
            else [-self._layout.prices[0] * problem.lengths]
        )
        keys += [-earliest_starts(problem, spans, backwards=True), -self._layout.priority]
        return np.lexsort(keys if chosen is None else [*keys, ~chosen])

    def cool(self, plan: Round, offer: Callable[[Found], None], budget: Budget) -> None:
        """One round from hot to cold."""
        held = self._set_weights(plan)
        self.adopt(plan.start, plan.horizon, self._absence(plan))
        self.fill(self.order(), budget)
        self.rounds += 1
        hot, seen = _HEATS[self.rounds % len(_HEATS)], 0
        hot *= (
            _LONG_ROUND_HEAT
            if plan.moves > _LONG_ROUND * self._problem.tasks and plan.goal == "breaks"
            else 1
        )
        stage = min(max(plan.moves // _STAGES, _STAGE), _MAX_STAGE)
        for progress in budget.progress(plan.moves // stage + 1):
            temperature = hot * (_COLD / hot) ** progress
            self._planner.run(stage, temperature)
            self._press(held, progress, temperature)
            # Measuring a large timetable takes as long as a stage.
            if self._planner.improvements > seen and (
                self._problem.tasks < stage or progress > _LAST_LICENCE
            ):
                seen = self._planner.improvements
                offer(self._planner.best_found()[:2])
        self.last = self._planner.state()
        for found in filter(None, [self.best]):
            offer(found)

    def _set_weights(self, plan: Round) -> Array:
        """Returns the values that are held to their caps."""
        goals, units = [*self._problem.aims.goals, "pain"], self._units
        held = {_FAULTS, _UNEVEN, *[_UNPLACED] * (not self._layout.partial)}
        self._cap[:], self._weight[:] = 0, 0
        if plan.standard:
            earlier = [VALUES.index(name) for name in goals[: goals.index(plan.goal)] if name != "slots"]
            self.adopt(plan.standard, self._problem.slots)
            self._cap[earlier], held = self._value[earlier], held.union(earlier)
        places = np.array(sorted(held))
        # One move may gain the whole range of the prices, and that must not buy what earlier goals have won.
        stiffness = min(plan.horizon, _MAX_STIFFNESS) if plan.goal == "cost" and len(goals) > 2 else 1
        self._weight[places] = stiffness * _FIRST_WEIGHT / units[places]
        self._toll[:] = stiffness
        if plan.goal != "slots":
            at = VALUES.index(plan.goal)
            self._weight[at], self._cap[at] = 1 / units[at], -1e6 * units[at] * self._problem.tasks
        if plan.goal == "gaps" and _WAITING not in held:
            self._weight[_WAITING] = SLOT_IN_GAPS / units[_WAITING]
        if "breaks" in goals[goals.index(plan.goal) + 1 :] and self.rounds % 2 == 0:
            self._weight[_BREAKS] = 1 / units[_BREAKS]  # a good order of games is hard to win back
        if self._guide and len(self._toll):
            self._toll += self._guide.slot_rent * self._weight[-1]
        return places

    def _absence(self, plan: Round) -> Array | None:
        if self._layout.partial or plan.goal != "cost":
            return None
        if self._guide:
            return np.rint(self._guide.worth)
        factors, totals, row = self._layout.prices
        first = np.arange(self._problem.tasks) * row + np.maximum(plan.start[0], 0)
        absence: Array = factors * (totals[first + self._layout.length] - totals[first])
        return absence

    def _press(self, held: Array, progress: float, temperature: float) -> None:
        """What is broken weighs more from stage to stage, and what is kept weighs less."""
        units, licence = self._units[held], max(_LAST_LICENCE - progress, 0)
        broken = (self._value - self._cap)[held] > _SHARE_BROKEN * self._problem.tasks * licence * units
        change = np.where(broken, 1 + _PRESSURE, 1 - _PRESSURE * (licence > 0) / 2)
        self._weight[held] = (self._weight[held] * change * units).clip(temperature, _MAX_WEIGHT) / units
        over = self._load > self._layout.limit
        self._toll *= np.where(over, 1 + _PRESSURE * (1 + 2 * progress), 1 - _PRESSURE * licence)
        least = temperature
        if not licence and over.any():  # or else the excess would only wander on to the cheapest slot
            least = max(least, self._toll.min() * (1 + 3 * _PRESSURE))
        self._toll.clip(least, _MAX_WEIGHT, out=self._toll)

    def _step(self, value: str) -> float:
        """By how much a small move typically changes it."""
        layout = self._layout
        if value == "cost":
            factors, totals, row = layout.prices
            prices = np.unique(np.diff(totals[: row or len(totals)]))
            typical = np.diff(prices).mean() if len(prices) > 1 else 1
            return float(typical * (factors * layout.length).mean()) * (1 if len(prices) > 1 else 0) or 1.0
        amounts = {
            "waiting": layout.timelines[2],
            "gaps": layout.timelines[2],
            "unplaced": layout.priority,
        }.get(value)
        if amounts is None or not amounts.any():
            return {"breaks": 1.3, "pain": 2.0}.get(value, 1.0)
        return float(np.quantile(amounts[amounts > 0], 0.2))
