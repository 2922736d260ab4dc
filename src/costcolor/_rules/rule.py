"""What every kind of rule can do, and what it may ask of the reader of a user's values."""

import numbers
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, Protocol, Self

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._model.costs import Costs
from costcolor._model.demands import UNLIMITED, Demands, Pause
from costcolor._model.setting import Setting
from costcolor._model.spans import as_rows
from costcolor._model.timetable import Timetable
from costcolor._model.types import Array
from costcolor._rules.words import Words

# Which slots a time stands for: those wholly inside it, all that it touches, or the one that it starts.
Reading = Literal["inside", "touched", "start"]


class Reader(Protocol):
    """Turns labels into numbers, and slots into their places in time."""

    costs: Costs
    slot_count: int | None
    places: Sequence[str]

    @property
    def machines(self) -> int: ...
    def task(self, rule: str, key: Any) -> int: ...
    def machine(self, label: Any) -> int | None: ...
    def helpers_of(self, task: int, labels: Any) -> list[int]: ...
    def by_task(self, rule: str, given: Any) -> Iterable[tuple[int, Any]]: ...
    def by_machine(self, rule: str, given: Any) -> Iterable[tuple[int, Any]]: ...
    def spans(self, rule: str, entries: Iterable[tuple[int, Any]], reading: Reading) -> Array: ...
    def pause(self, rule: str, value: Any) -> Pause: ...
    def whole_slots(self, rule: str, value: Any) -> int: ...


@dataclass(frozen=True, eq=False)
class Rule(ABC):
    """A table whose first column says whom each row is about. An owner's rows are one clause."""

    name: ClassVar[str]  # the field of `Rules`
    owner: ClassVar[Literal["task", "machine", "entry"]] = "entry"
    # Whether a schedule that keeps the rule still does if tasks are taken out of it.
    hereditary: ClassVar[bool] = True
    # Whether it still does if the slots are put in another order.
    timeless: ClassVar[bool] = False

    rows: Array
    columns: str = ""  # of the user's table

    @classmethod
    @abstractmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        """From the value of its field, which is not None."""

    @abstractmethod
    def hand(self, demands: Demands, setting: Setting) -> Demands:
        """Add it to what the solvers are asked."""

    @abstractmethod
    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        """Where a schedule breaks it."""

    @abstractmethod
    def explain(self, owner: int, words: Words) -> str:
        """One clause."""

    @property
    def in_force(self) -> bool:
        return bool(len(self.rows))

    @property
    def tells_slots_apart(self) -> bool:
        return not self.timeless

    def clauses(self, tasks: Array, machines: Array) -> Array:
        """The owners of those that concern these tasks, which occupy these machines."""
        owners = np.unique(self.rows[:, 0])
        if self.owner == "entry":
            return owners
        return np.intersect1d(owners, tasks if self.owner == "task" else machines)

    def keeping(self, owners: Any) -> Self:
        return replace(self, rows=self.rows[np.isin(self.rows[:, 0], owners)])

    def of(self, owner: int) -> Array:
        """One clause's rows, without their first column."""
        rows: Array = self.rows[self.rows[:, 0] == owner, 1:]
        return rows

    def by_machine(self, machines: int, default: Any) -> Array:
        """The values of a rule that has at most one row for each machine."""
        values = np.full((machines, *np.shape(default)), default, np.int64)
        values[self.rows[:, 0]] = self.rows[:, 1:].reshape(-1, *np.shape(default))
        return values

    def broken(self, task: int, owner: int, timetable: Timetable, words: Words) -> str:
        slot = words.slot(int(timetable.start[task]))
        return f"{words.noun} {words.task(task)} is in slot {slot}, but {self.explain(owner, words)}"


def count(rule: str, value: Any) -> int:
    whole = isinstance(value, numbers.Real) and not isinstance(value, bool) and value % 1 == 0
    if not whole or value < 0:
        raise InputError(f"{rule} must be a whole number, 0 or more, not {brief(value)}")
    return min(int(value), UNLIMITED)


def machine_rows(
    rule: str, given: Any, reader: Reader, parse: Callable[[str, Any], Any], width: int = 1
) -> Array:
    """Rows of a machine and its value, from a dict or from one value for all."""
    if not hasattr(given, "items"):
        values = np.broadcast_to(np.array(parse(rule, given), np.int64), (reader.machines, width))
        return np.column_stack([np.arange(reader.machines), values])
    parsed = ((at, parse(f"a machine's {rule}", value)) for at, value in reader.by_machine(rule, given))
    return as_rows(((at, *(value if width > 1 else [value])) for at, value in parsed), 1 + width)


def listing(rule: str, given: Any) -> list[Any]:
    given = given.tolist() if hasattr(given, "tolist") else given
    if not isinstance(given, Iterable) or isinstance(given, str | bytes) or hasattr(given, "items"):
        raise InputError(f"{rule} must be a list, not {brief(given)}")
    return list(given)
