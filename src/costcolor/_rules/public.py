"""The rules as the user gives them."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from datetime import timedelta

Length: TypeAlias = "int | str | timedelta"


@dataclass(frozen=True, kw_only=True)
class Limit:
    """How many tasks may start in some slots.

    Attributes:
        tasks: The edges that count; by default, all.
        machines: If given, the limit holds for the tasks of each of these machines on its own.
        slots: The slots that count; by default, all.
        per_day: Whether the limit holds for each day on its own.
    """

    __module__ = "costcolor"

    tasks: Iterable[Any] | None = None
    machines: Iterable[Hashable] | None = None
    slots: Any = None
    per_day: bool = False
    at_least: int = 0
    at_most: int | None = None


@dataclass(frozen=True, kw_only=True)
class Rules:
    """What a schedule must keep to. All of these combine.

    A machine is named by its label. An edge is named by its key in `Result.to_dict()`, or by its place where
    those keys are not integers. Slots are named by index or name, and where they are times, by dates,
    datetimes or text such as "Tue 09:00-11:00". A length is a number of slots, or a time such as "30min".

    Attributes:
        max_per_color: The most tasks in a slot: a number, or a list with one for each slot.
        capacity: Tasks that a machine can do at once: a number, or a dict of those that differ from 1.
        rest: Free time between a machine's tasks: a length or a dict. With a capacity, a task holds its
            share of the machine during its rest.
        unavailable: For a machine or a place, the slots that it cannot use.
        allowed: For an edge, the slots that it may take.
        fixed: For an edge, its first slot.
        uses: For an edge, further machines that it occupies.
        balanced: Whether the slots that are used must differ in size by at most one.
        max_per_day: The most tasks of a machine on a day: a number or a dict.
        max_days: The most days on which a machine has tasks: a number or a dict.
        limits: A list of `Limit`.
        rematch: Free time between two tasks of the same pair.
        apart: Entries (edge, edge) or (edge, edge, length), which may not run at the same time.
        max_streak: The most games in a row at home, or away. An edge's first end is at home.
        max_waiting: A machine's most free time between its tasks on a day: a length or a dict.
        waiting_weight: How much a machine's waiting counts: a number, or a dict of those that differ from 1.
        avoid: For a machine, the slots that it would rather not use.
        before: Entries (edge, edge) or (edge, edge, length): the first ends before the second starts.
        distance: Tasks whose nearest ends are fewer than this many links apart may not overlap.
    """

    __module__ = "costcolor"

    max_per_color: int | Sequence[int] | None = None
    capacity: int | Mapping[Any, int] = 1
    rest: "Length | Mapping[Any, Length]" = 0
    unavailable: Mapping[Any, Any] | None = None
    allowed: Mapping[Any, Any] | None = None
    fixed: Mapping[Any, Any] | None = None
    uses: Mapping[Any, Iterable[Hashable]] | None = None
    balanced: bool = False
    max_per_day: int | Mapping[Any, int] | None = None
    max_days: int | Mapping[Any, int] | None = None
    limits: Iterable[Limit] | None = None
    rematch: "Length | None" = None
    apart: Iterable[Sequence[Any]] | None = None
    max_streak: int | None = None
    max_waiting: "Length | Mapping[Any, Length] | None" = None
    waiting_weight: float | Mapping[Any, float] = 1
    avoid: Mapping[Any, Any] | None = None
    before: Iterable[Sequence[Any]] | None = None
    distance: int = 1


class FromColumns(dict[Any, Any]):
    """A rule that was read from a table, so that messages can name its columns."""

    columns = ""

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)
