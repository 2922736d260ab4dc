"""A timetable as a program for CP-SAT, with a variable for each task, start and side."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from costcolor._model.calendar import free_from
from costcolor._model.demands import UNLIMITED
from costcolor._model.network import link_codes
from costcolor._model.spans import matches, spread, starts_group
from costcolor._model.types import Array
from costcolor._solvers.outside.linear import Program
from costcolor._solvers.rules.model.layout import sides_matter
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.model.starts import Choices, days_of, each_count
from costcolor._solvers.rules.proofs.grid_program import add_balance

Sum = tuple[Array, Array, int]  # variables, their coefficients, and a constant


def size_of(problem: Problem, spans: Array) -> int:
    """About how many entries the program has."""
    rules, (task, machine) = problem.rules, problem.occupations.T
    starts = np.bincount(spans[:, 0], spans[:, 2] - spans[:, 1], problem.tasks)
    held = problem.lengths[task] + np.minimum(rules.rest[machine], problem.slots) + 1
    return int(starts[task] @ held + starts[rules.orders[:, :2]].sum()) * (1 + problem.aims.swap_sides)


class TimetableProgram:
    """A variable that measures a goal is only held from below, which is enough to minimise or cap it."""

    def __init__(self, problem: Problem, spans: Array, all_placed: bool) -> None:
        self._problem, self.program = problem, Program()
        choices = Choices.of(problem, spans)
        sides = 1 + (problem.aims.swap_sides and sides_matter(problem))
        self._choices = Choices(problem, np.repeat(choices.task, sides), np.repeat(choices.slot, sides))
        self._swapped = np.arange(len(self._choices.task)) % sides == 1
        self._taken = self._new(len(self._swapped))
        self.program.put(
            self.program.add_rows(np.full(problem.tasks, all_placed), 1)[self._choices.task], self._taken
        )
        self._add_loads()
        self._add_orders()
        self._add_counts()
        self._add_timelines()
        self._add_sides()

    def hint(self, start: Array, swapped: Array) -> tuple[Array, Array]:
        task = self._choices.task
        return self._taken, (start[task] == self._choices.slot) & (
            (swapped[task] & self._swapped.any()) == self._swapped
        )

    def read(self, values: Array) -> tuple[Array, Array]:
        start, swapped = np.full(self._problem.tasks, -1), np.zeros(self._problem.tasks, bool)
        taken = values[self._taken] > 0.5
        start[self._choices.task[taken]], swapped[self._choices.task[taken]] = (
            self._choices.slot[taken],
            self._swapped[taken],
        )
        return start, swapped

    def goal(self, goal: str) -> Sum:
        if linear := self._choices.prices(goal):
            return self._taken, *linear
        measures: dict[str, Callable[[], Sum]] = {
            "slots": self._finish,
            "waiting": lambda: self._weighted(self._waits),
            "gaps": self._gaps,
            "swaps": self._swaps,
            "breaks": lambda: (self._breaks[0], np.ones(len(self._breaks[0]), np.int64), 0),
        }
        return measures[goal]()

    def _new(self, count: int, upper: int = 1) -> Array:
        return self.program.add_variables(np.zeros(count), whole=True, upper=upper)

    def _at_most(self, upper: "Array | int", *terms: tuple[Array, int]) -> Array:
        """A row for each place in the terms' arrays of variables."""
        rows = self.program.add_rows(np.full(terms[0][0].size, -np.inf), upper)
        for variables, coefficient in terms:
            self.program.put(rows, variables.ravel(), coefficient)
        return rows

    def _limit(self, cell: Array, choice: Array, room: Callable[[Array], Array]) -> None:
        cells, row, sizes = np.unique(cell, return_inverse=True, return_counts=True)
        binds = sizes > room(cells)
        rows = self.program.add_rows(np.full(binds.sum(), -np.inf), room(cells[binds]))
        self.program.put(rows[(np.cumsum(binds) - 1)[row[binds[row]]]], choice[binds[row]])

    def _add_loads(self) -> None:
        problem, choices, (choice, machine) = self._problem, self._choices, self._choices.holdings
        rules, slots = problem.rules, max(problem.slots, 1)
        free = np.minimum(free_from(problem.calendar, choices.stop[choice], rules.pauses[machine]), slots)
        entry, slot = spread(choices.slot[choice], free - choices.slot[choice])
        self._limit(
            machine[entry] * slots + slot, choice[entry], lambda cells: rules.capacity[cells // slots]
        )
        choice, slot = spread(choices.slot, choices.stop - choices.slot)
        self._limit(slot, choice, lambda cells: problem.limits[cells])
        if rules.balanced:
            add_balance(self.program, choice, slot)

    def _add_orders(self) -> None:
        """One row each. It holds by itself if one of the two tasks is left out."""
        orders, choices, slots = self._problem.rules.orders, self._choices, self._problem.slots
        rows = self.program.add_rows(np.full(len(orders), -np.inf), slots)
        order, first = matches(choices.task, orders[:, 0])
        free = np.minimum(free_from(self._problem.calendar, choices.stop[first], orders[order, 2:]), slots)
        self.program.put(rows[order], first, free)
        order, second = matches(choices.task, orders[:, 1])
        self.program.put(rows[order], second, slots - choices.slot[second])

    def _add_counts(self) -> None:
        first = np.searchsorted(self._choices.task, np.arange(self._problem.tasks + 1))
        for count, parts, size in each_count(self._problem):
            choice = spread(first[count.tasks], np.diff(first)[count.tasks])[1]
            part = parts[self._choices.slot[choice]]
            for lower, upper in ((count.at_least, np.inf), (-np.inf, count.at_most)):
                self.program.put(
                    self.program.add_rows(np.full(size, lower), upper)[part[part >= 0]], choice[part >= 0]
                )

    def _swaps(self) -> Sum:
        previous = self._problem.aims.previous
        assert previous
        return self._taken, 1 * previous.swaps(self._choices.task, self._swapped), 0

    def _finish(self) -> Sum:
        finish = self._new(1, self._problem.slots)
        rows = self._at_most(0, (np.repeat(finish, self._problem.tasks), -1))
        self.program.put(rows[self._choices.task], self._taken, self._choices.stop)
        return finish, np.ones(1, np.int64), 0

    @cached_property
    def _watched(self) -> Array:
        """The machines whose waits or days matter."""
        rules, goals = self._problem.rules, self._problem.aims.goals
        watched = np.full(rules.named, "waiting" in goals or "gaps" in goals)
        watched &= True if rules.waiting_weight is None else rules.waiting_weight > 0
        for caps in (rules.max_waiting, rules.max_days):
            watched |= False if caps is None else caps < UNLIMITED
        return np.intersect1d(np.flatnonzero(watched), self._choices.holdings[1])

    @cached_property
    def _busy(self) -> Array:
        """By watched machine and slot."""
        choices, (choice, machine) = self._choices, self._choices.holdings
        choice, machine = (side[np.isin(machine, self._watched)] for side in (choice, machine))
        entry, slot = spread(choices.slot[choice], choices.stop[choice] - choices.slot[choice])
        busy = self._new(len(self._watched) * self._problem.slots)
        cell = np.searchsorted(self._watched, machine[entry]) * self._problem.slots + slot
        most = np.repeat(
            np.minimum(self._problem.rules.capacity[self._watched], self._problem.tasks), self._problem.slots
        )
        self.program.put(self._at_most(0, (busy, 1))[cell], choice[entry], -1)
        rows = self.program.add_rows(np.full(len(busy), -np.inf), 0)
        self.program.put(rows, busy, -most)
        self.program.put(rows[cell], choice[entry])
        return busy.reshape(len(self._watched), self._problem.slots)

    @cached_property
    def _within_day(self) -> Array:
        """The slots that have the next one on their day."""
        return np.flatnonzero(np.diff(days_of(self._problem)) == 0)

    def _is_busy_towards(self, evening: bool) -> Array:
        """By watched machine and slot: whether it is busy then, or later or earlier that day."""
        found = self._new(self._busy.size).reshape(self._busy.shape)
        self._at_most(0, (self._busy, 1), (found, -1))
        self._at_most(
            0, (found[:, self._within_day + evening], 1), (found[:, self._within_day + 1 - evening], -1)
        )
        return found

    @cached_property
    def _waits(self) -> Array:
        waits = self._new(self._busy.size).reshape(self._busy.shape)
        come, stay = self._is_busy_towards(False), self._is_busy_towards(True)
        self._at_most(1, (come, 1), (stay, 1), (self._busy, -1), (waits, -1))
        return waits

    def _gaps(self) -> Sum:
        before, after = self._busy[:, self._within_day], self._busy[:, self._within_day + 1]
        gaps = self._new(before.size).reshape(before.shape)
        self._at_most(
            1, (before, 1), (after, -1), (self._is_busy_towards(True)[:, self._within_day + 1], 1), (gaps, -1)
        )
        return self._weighted(gaps)

    def _weighted(self, variables: Array) -> Sum:
        weights = self._problem.rules.waiting_weight
        weights = np.ones(len(self._watched), np.int64) if weights is None else weights[self._watched]
        return variables.ravel(), np.repeat(weights, variables.shape[1]), 0

    def _add_timelines(self) -> None:
        rules, day = self._problem.rules, days_of(self._problem)
        machines, days = len(self._watched), int(day.max(initial=0)) + 1
        cell = np.arange(machines)[:, None] * days + day
        if rules.max_waiting is not None:
            rows = self.program.add_rows(
                np.full(machines * days, -np.inf), np.repeat(rules.max_waiting[self._watched], days)
            )
            self.program.put(rows[cell.ravel()], self._waits.ravel())
        if rules.max_days is not None:
            comes = self._new(machines * days)
            self._at_most(0, (self._busy, 1), (comes[cell], -1))
            self.program.put(
                np.repeat(
                    self.program.add_rows(np.full(machines, -np.inf), rules.max_days[self._watched]), days
                ),
                comes,
            )

    @cached_property
    def _games(self) -> tuple[Array, Array, Array]:
        """Each choice with each of its two sides: the choice, the machine, and whether that is at home."""
        ends = self._problem.ends[self._choices.task].astype(np.int64)
        choice = np.repeat(np.flatnonzero(ends[:, 0] != ends[:, 1]), 2)
        side = np.arange(len(choice)) % 2
        return choice, ends[choice, side], (side == 1) == self._swapped[choice]

    @cached_property
    def _breaks(self) -> tuple[Array, Array, Array]:
        """A variable for each step of a timeline; each side's step; and the steps that follow another.

        At most one of a machine's games starts in a step.
        """
        choice, machine, home = self._games
        turn = self._choices.task[choice] * (self._problem.rules.capacity[machine] > 1)
        steps, step = np.unique(
            np.column_stack([machine, self._choices.slot[choice], turn]), axis=0, return_inverse=True
        )
        step, later = step.ravel(), np.flatnonzero(~starts_group(steps[:, 0]))
        was_home, is_home, breaks = (self._new(len(steps)) for _ in range(3))
        self.program.put(rows := self.program.add_rows(np.zeros(len(later)), 0), was_home[later])
        self.program.put(rows, is_home[later - 1], -1)
        for sign, own in ((1, home), (-1, ~home)):
            sets = self._at_most(int(sign < 0), (is_home, -sign))  # a game sets the side
            stays = self._at_most(0, (is_home, sign), (was_home, -sign))  # and nothing else changes it
            repeats = self._at_most(int(sign > 0), (was_home, sign), (breaks, -1))
            for rows, coefficient in ((sets, 1), (stays, -1), (repeats, 1)):
                self.program.put(rows[step[own]], choice[own], coefficient)
        return breaks, step, later

    def _add_sides(self) -> None:
        problem = self._problem
        if not sides_matter(problem):
            return
        choice, machine, home = self._games
        if 0 < (streak := problem.rules.max_streak) <= problem.tasks:
            breaks, step, later = self._breaks
            run = self._new(len(breaks), streak - 1)  # of breaks; a game that is none starts it afresh
            before = self._new(len(breaks), streak - 1)
            self._at_most(0, (run[later - 1], 1), (before[later], -1))
            rows = self._at_most(0, (before, 1), (run, -1), (breaks, 1 + streak))
            self.program.put(rows[step], choice, -streak)
        if problem.aims.swap_sides:
            self.program.put(
                self.program.add_rows(np.full(problem.rules.named, -1), 1)[machine], choice, 2 * home - 1
            )
            pair = np.unique(link_codes(problem.ends), return_inverse=True)[1][self._choices.task[choice]]
            lower = machine == problem.ends[self._choices.task[choice]].min(axis=1)
            self.program.put(
                self.program.add_rows(np.full(problem.tasks, -1), 1)[pair[lower]],
                choice[lower],
                2 * home[lower] - 1,
            )
