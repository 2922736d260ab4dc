"""A timetable's problem as the flat arrays that the compiled search reads.

`x_at` says where each owner's entries in `x` start, and one more closes the last. Amounts are floats, since
they only steer the search: whatever it finds is measured again exactly.
"""

from typing import Any

import numpy as np

from costcolor._model.calendar import free_from
from costcolor._model.demands import UNLIMITED
from costcolor._model.exact import magnitude
from costcolor._model.network import link_codes
from costcolor._model.spans import merged
from costcolor._model.types import Array
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.model.starts import days_of, each_count

VALUES = (
    *("faults", "uneven", "waiting", "gaps", "breaks", "pain"),
    *("unplaced", "moves", "swaps", "avoided", "cost"),
)
_LIGHT_MOVE_ENTRIES = 20
_NOTHING = np.empty(0, np.int64)


def as_floats(numerators: Array) -> Array:
    """Scaled down if they are huge."""
    floats: Array = (numerators >> max(magnitude(numerators).bit_length() - 200, 0)).astype(float)
    return floats


def grouped(owner: Array, owners: int, *columns: Array) -> tuple[Array, ...]:
    order = np.argsort(owner, kind="stable")
    return _longs(
        np.searchsorted(owner[order], np.arange(owners + 1)), *(column[order] for column in columns)
    )


def _longs(*arrays: Any) -> tuple[Array, ...]:
    return tuple(np.array(array, np.int64, order="C").ravel() for array in arrays)


def sides_matter(problem: Problem) -> bool:
    return not {"breaks", "swaps"}.isdisjoint(problem.aims.goals) or problem.rules.max_streak < UNLIMITED


class Layout:
    def __init__(self, problem: Problem, spans: Array) -> None:
        rules, aims, (task, machine) = problem.rules, problem.aims, problem.occupations.T
        tasks, machines = problem.tasks, len(rules.capacity)
        self.tasks, self.slots, self.length = tasks, problem.slots, problem.lengths.astype(np.int64)
        self.partial, self.balanced = aims.partial, rules.balanced
        ranked = [goal for goal in (*aims.goals, "pain") if goal in VALUES]
        (self.ranking,) = _longs(list(map(VALUES.index, ranked)))
        self.windows = grouped(spans[:, 0], tasks, spans[:, 1], spans[:, 2])
        self.machines = (*grouped(task, tasks, machine), *grouped(machine, machines))
        self._add_pauses(problem)
        self._add_counts(problem)
        limited = rules.max_per_color is not None or rules.balanced
        (self.limit,) = _longs(problem.limits if limited else _NOTHING)
        pair = np.unique(link_codes(problem.ends), return_inverse=True)[1] if aims.swap_sides else _NOTHING
        has_sides = sides_matter(problem)
        self.sides = (*_longs(problem.ends, pair), has_sides, has_sides and aims.swap_sides, rules.max_streak)
        chosen = aims.partial and aims.priorities is not None
        self.priority = (
            as_floats(aims.priorities) if chosen and aims.priorities is not None else np.ones(tasks)
        )
        self.previous = (
            _longs(aims.previous.start, aims.previous.swapped)
            if aims.previous
            else _longs(np.full(tasks, -1), np.zeros(tasks))
        )
        totals = (
            np.insert(np.cumsum(as_floats(problem.prices), axis=-1), 0, 0, axis=-1)
            if problem.slots
            else np.zeros(1)
        )
        factors = np.ones(tasks) if problem.factors is None else as_floats(problem.factors)
        self.prices = factors, totals.ravel(), (problem.slots + 1) * (totals.ndim - 1)
        avoid = merged(rules.avoid)[: len(rules.avoid) * ("avoided" in aims.goals)]
        self.avoid = grouped(avoid[:, 0], machines, avoid[:, 1], avoid[:, 2])
        self._add_timelines(problem, has_sides)
        # How long a move takes, beside the lightest: it reads a task's orders and its machines' timelines.
        read = 2 * len(rules.orders) + np.diff(self.machines[2])[machine] @ self.timelines[1][machine] / 2
        self.heaviness = float(1 + (read / tasks + self.length.mean() * limited) / _LIGHT_MOVE_ENTRIES)

    def _add_pauses(self, problem: Problem) -> None:
        """A pause is a number of slots, or if negative, names a row of where it ends after each slot."""
        rules, (task, machine) = problem.rules, problem.occupations.T
        stated = np.concatenate([rules.pauses, rules.orders[:, 2:]])
        codes, pause = np.unique(stated[:, 0] - stated[:, 1], return_inverse=True)
        stops = np.arange(1, problem.slots * (codes.min(initial=0) < 0) + 1)
        ends = [
            free_from(problem.calendar, stops, np.array([0, -code])) for code in codes[codes < 0].tolist()
        ]
        self.pauses = _longs(np.where(codes < 0, -1 - np.arange(len(codes)), codes), ends)
        longest = np.append([(row - stops).max(initial=0) for row in ends], codes[codes >= 0])
        rest, link = np.split(pause, [len(rules.capacity)])
        reach = np.zeros(len(rest), np.int64)
        np.maximum.at(reach, machine, self.length[task])
        self.holds = _longs(rules.capacity, rest, reach + longest[rest])
        first, second = rules.orders[:, :2].T
        self.orders = grouped(
            np.append(first, second), self.tasks, np.append(second, first), np.append(link, -1 - link)
        )

    def _add_counts(self, problem: Problem) -> None:
        """A limit has a cell for each of its parts."""
        counts = each_count(problem)
        rows = {id(parts): parts for _, parts, _ in counts}
        row_of = {key: row * problem.slots for row, key in enumerate(rows)}
        sizes = np.array([size for *_, size in counts], np.int64)
        task = np.concatenate([_NOTHING, *(count.tasks for count, *_ in counts)])
        owner = np.repeat(np.arange(len(counts)), [len(count.tasks) for count, *_ in counts])
        self.members = (*grouped(task, self.tasks, owner), *grouped(owner, len(counts), task))
        self.parts = _longs(
            [row_of[id(parts)] for _, parts, _ in counts],
            np.cumsum(sizes) - sizes,
            list(rows.values()),
            np.repeat([count.at_least for count, *_ in counts], sizes),
            np.repeat([count.at_most for count, *_ in counts], sizes),
        )

    def _add_timelines(self, problem: Problem, has_sides: bool) -> None:
        rules = problem.rules

        def by_machine(values: Array | None, usual: int, unnamed: int) -> Array:
            return np.append(
                np.full(rules.named, usual) if values is None else values, np.full(rules.unnamed, unnamed)
            )

        weight = by_machine(rules.waiting_weight, 1, 0) * bool({"waiting", "gaps"} & set(problem.aims.goals))
        caps = [by_machine(values, UNLIMITED, UNLIMITED) for values in (rules.max_waiting, rules.max_days)]
        watched = (weight > 0) | (np.minimum(*caps) < UNLIMITED) | (by_machine(None, has_sides, 0) > 0)
        day = _NOTHING if problem.calendar is None else days_of(problem)
        self.timelines = (*_longs(day, watched), weight.astype(float), *_longs(*caps))
