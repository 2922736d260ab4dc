"""What the rules ask of a schedule, in the few forms that the solvers know."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from costcolor._model.exact import Unit
from costcolor._model.spans import FOREVER, no_rows
from costcolor._model.types import Array

UNLIMITED = 1 << 31  # any larger count means the same


class Pause(NamedTuple):
    """Free time between two tasks: in slots, or on the clock."""

    slots: int = 0
    seconds: int = 0


class Count(NamedTuple):
    """How many of some tasks may start in some slots."""

    tasks: Array
    slots: Array  # spans, whose owner is 0
    per_day: bool
    at_least: int
    at_most: int


@dataclass(frozen=True, eq=False)
class Demands:
    """Slots are numbered in time order.

    The machines are the vertices, then the helpers, and then those that nobody named: groups of tasks that
    a rule keeps apart.
    """

    capacity: Array  # by machine
    rest: Array
    unavailable: Array  # spans of machines
    allowed: Array  # spans that a task must lie in; one without a row may lie anywhere
    fixed: Array  # spans that a task must start in
    uses: Array  # rows of a task and a machine that is not one of its ends
    max_per_color: int | Array | None = None
    balanced: bool = False
    helpers: Sequence[Any] = ()  # the labels of the named machines that are no vertices
    kinds: frozenset[str] = frozenset()  # the rules in force, by their names
    unnamed: int = 0
    rest_seconds: Array | None = None
    ceilings: Array = field(default_factory=partial(no_rows, 3))  # spans, owned by the most tasks in them
    counts: tuple[Count, ...] = ()
    orders: Array = field(default_factory=partial(no_rows, 4))  # rows of two tasks and a pause
    distance: int = 1
    max_streak: int = UNLIMITED
    max_days: Array | None = None  # by named machine, as are the next two
    max_waiting: Array | None = None
    waiting_weight: Array | None = None
    waiting_unit: Unit = Unit()  # noqa: RUF009
    avoid: Array = field(default_factory=partial(no_rows, 3))  # spans of machines

    @classmethod
    def none(cls, vertices: int, helpers: Sequence[Any] = ()) -> "Demands":
        ones, spans = np.ones(vertices + len(helpers), np.int64), no_rows(3)
        return cls(ones, np.zeros_like(ones), spans, spans, spans, no_rows(2), helpers=helpers)

    def within(self, supported: Collection[str]) -> bool:
        """A method names the rules that it keeps, so one that it has never heard of is not ignored."""
        return self.kinds.issubset(supported)

    @property
    def named(self) -> int:
        return len(self.capacity) - self.unnamed

    @property
    def limits_vary(self) -> bool:
        return isinstance(self.max_per_color, np.ndarray) or bool(len(self.ceilings))

    @property
    def pauses(self) -> Array:
        """By machine: its rest as a pause."""
        seconds = np.zeros_like(self.rest) if self.rest_seconds is None else self.rest_seconds
        return np.column_stack([self.rest, seconds])

    def with_pauses(self, pauses: Array) -> "Demands":
        seconds = pauses[:, 1].copy() if pauses[:, 1].any() else None
        return replace(self, rest=pauses[:, 0].copy(), rest_seconds=seconds)

    def keeping_apart(self, task: Array, group: Array, pauses: Array) -> "Demands":
        """With an unnamed machine for each group, which counts from 0 and has a row of `pauses`."""
        return replace(
            self.with_pauses(np.concatenate([self.pauses, pauses])),
            capacity=np.append(self.capacity, np.ones(len(pauses), np.int64)),
            uses=np.concatenate([self.uses, np.column_stack([task, len(self.capacity) + group])]),
            unnamed=self.unnamed + len(pauses),
        )

    def only(self, tasks: Array, among: int) -> "Demands":
        """What is asked of these tasks, numbered afresh."""
        place = np.full(among, -1)
        place[tasks] = np.arange(len(tasks))
        changes: dict[str, Any] = {}
        for name, columns in (("allowed", 1), ("fixed", 1), ("uses", 1), ("orders", 2)):
            rows = getattr(self, name).copy()
            rows[:, :columns] = place[rows[:, :columns]]
            changes[name] = rows[(rows[:, :columns] >= 0).all(axis=1)]
        counts = (count._replace(tasks=place[count.tasks][place[count.tasks] >= 0]) for count in self.counts)
        return replace(self, counts=tuple(counts), **changes)

    def occupations(self, ends: Array) -> Array:
        return occupations(ends, self.uses)

    def limits(self, slots: int, tasks: int) -> Array:
        """The most tasks in each of the first slots."""
        if isinstance(self.max_per_color, np.ndarray):
            limits: Array = np.minimum(self.max_per_color[:slots], tasks)
        else:
            limits = np.full(slots, tasks if self.max_per_color is None else min(self.max_per_color, tasks))
        for most, first, stop in self.ceilings.tolist():
            limits[first:stop] = np.minimum(limits[first:stop], most)
        return limits

    def named_slots(self) -> int:
        """From this slot on, no rule makes a slot worse than a later one."""
        spans = [
            self.unavailable,
            self.fixed,
            self.ceilings,
            self.avoid,
            *(count.slots for count in self.counts),
        ]
        borders = np.append(np.concatenate(spans)[:, 1:], self.allowed[:, 1])
        return int(borders.max(initial=0, where=borders < FOREVER))


def occupations(ends: Array, uses: Array) -> Array:
    """Rows of a task and a machine that it occupies, by task. A loop occupies its vertex once."""
    rows = np.column_stack([np.arange(ends.size) // 2, ends.ravel()])
    rows = np.delete(rows, 2 * np.flatnonzero(ends[:, 0] == ends[:, 1]), axis=0)
    if len(uses):
        rows = np.concatenate([rows, uses])
        rows = rows[np.argsort(rows[:, 0], kind="stable")]
    return rows
