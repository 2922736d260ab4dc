"""The rules of a schedule: as the user gives them, and as arrays."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from costcolor._model.types import Array

FOREVER = 1 << 62  # the end of a span of slots that has none


@dataclass(frozen=True, kw_only=True)
class Rules:
    """What a schedule must keep to. All of these combine.

    A machine is named by its label, and a slot by its index or name. An edge is named by its key in
    `Result.to_dict()`, or by its place where those keys are not integers.

    Attributes:
        max_per_color: The most tasks in a slot: a number, or a list with one for each slot.
        capacity: Tasks that a machine can do at once: a number, or a dict of those that differ from 1.
        rest: Free slots between a machine's tasks: a number or a dict. With a capacity, that holds in
            each window of `rest + 1` slots.
        unavailable: For a machine, the slots that it cannot use.
        allowed: For an edge, the slots that it may take.
        fixed: For an edge, its slot.
        uses: For an edge, further machines that it occupies.
        balanced: Whether the slots that are used must differ in size by at most one.
    """

    __module__ = "costcolor"

    max_per_color: int | Sequence[int] | None = None
    capacity: int | Mapping[Any, int] = 1
    rest: int | Mapping[Any, int] = 0
    unavailable: Mapping[Any, Iterable[int | str]] | None = None
    allowed: Mapping[Any, Iterable[int | str]] | None = None
    fixed: Mapping[Any, int | str] | None = None
    uses: Mapping[Any, Iterable[Hashable]] | None = None
    balanced: bool = False


class Rule(NamedTuple):
    """One rule of one machine or task."""

    kind: str  # a field of `RuleSet`
    owner: int = -1


@dataclass(frozen=True, eq=False)
class RuleSet:
    """Slots are numbered in time order. The vertices are the first machines."""

    capacity: Array  # by machine
    rest: Array
    unavailable: Array  # rows of a machine, a first slot and the slot after the last
    allowed: Array  # the same for tasks; a task without a row may take any slot
    fixed: Array  # the same
    uses: Array  # rows of a task and a machine that is not one of its ends
    max_per_color: int | Array | None = None
    balanced: bool = False
    helpers: Sequence[Any] = ()  # the labels of the machines that are no vertices

    @classmethod
    def none(cls, machines: int) -> "RuleSet":
        spans = np.empty((0, 3), np.int64)
        return cls(
            np.ones(machines, np.int64), np.zeros(machines, np.int64), spans, spans, spans, spans[:, :2]
        )

    @property
    def removes_choices(self) -> bool:
        return bool(len(self.unavailable) or len(self.allowed) or len(self.fixed))

    @property
    def plain_machines(self) -> bool:
        """Whether each task occupies just its ends, and each of those alone, for just its slot."""
        return not len(self.uses) and not self.rest.any() and bool((self.capacity == 1).all())

    @property
    def is_empty(self) -> bool:
        return (
            self.max_per_color is None
            and not self.balanced
            and not self.removes_choices
            and self.plain_machines
        )

    @property
    def tells_slots_apart(self) -> bool:
        return self.removes_choices or bool(self.rest.any()) or isinstance(self.max_per_color, np.ndarray)

    def occupations(self, ends: Array) -> Array:
        """Rows of a task and a machine that it occupies, by task. A loop occupies its vertex once."""
        rows = np.column_stack([np.arange(ends.size) // 2, ends.ravel()])
        rows = np.delete(rows, 2 * np.flatnonzero(ends[:, 0] == ends[:, 1]), axis=0)
        if len(self.uses):
            rows = np.concatenate([rows, self.uses])
            rows = rows[np.argsort(rows[:, 0], kind="stable")]
        return rows

    def limits(self, slots: int, tasks: int) -> Array:
        """The most tasks in each of the first slots."""
        if isinstance(self.max_per_color, np.ndarray):
            return np.minimum(self.max_per_color[:slots], tasks)
        return np.full(slots, tasks if self.max_per_color is None else min(self.max_per_color, tasks))


def covered(spans: Array, owners: int, slots: int) -> Array:
    """By owner and slot: whether one of the owner's spans has that slot."""
    marks = np.zeros((owners, slots + 1), np.int32)
    for column, change in ((1, 1), (2, -1)):
        np.add.at(marks, (spans[:, 0], np.minimum(spans[:, column], slots)), change)
    found: Array = np.cumsum(marks, axis=1, out=marks)[:, :slots] > 0
    return found
