"""`limits` and `max_per_day`: how many of some tasks start in some slots."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._model.demands import UNLIMITED, Count, Demands
from costcolor._model.setting import Setting
from costcolor._model.spans import FOREVER, as_rows, covered, merged, no_rows, starts_group
from costcolor._model.text import counted
from costcolor._model.timetable import Timetable
from costcolor._model.types import Array
from costcolor._rules.public import Limit
from costcolor._rules.rule import Reader, Rule, count, listing, machine_rows
from costcolor._rules.words import Words

_EVERY_SLOT = np.array([[0, 0, FOREVER]])
_ANY = -1


@dataclass(frozen=True, eq=False)
class Limits(Rule):
    """Rows of a clause's number, its limit, and a machine or `_ANY`."""

    name, hereditary = "limits", False

    limits: list[tuple[Array | None, Count]] = field(default_factory=list)  # each with its tasks, if not all

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        limits, pairs = [], []
        for number, limit in enumerate(listing(cls.name, given)):
            where = f"limits[{number}]"
            if not isinstance(limit, Limit):
                raise InputError(f"{where} must be a costcolor.Limit, not {brief(limit)}")
            least = count(f"{where}.at_least", limit.at_least or 0)
            most = UNLIMITED if limit.at_most is None else count(f"{where}.at_most", limit.at_most)
            tasks = None
            if limit.tasks is not None:
                tasks = np.unique(
                    np.array([reader.task(where, key) for key in listing(f"{where}.tasks", limit.tasks)], int)
                )
            slots = (
                _EVERY_SLOT
                if limit.slots is None
                else merged(reader.spans(where, [(0, limit.slots)], "inside"))
            )
            limits.append((tasks, Count(no_rows(1), slots, bool(limit.per_day), least, most)))
            if limit.machines is None:
                pairs.append((number, _ANY))
            for label in () if limit.machines is None else listing(f"{where}.machines", limit.machines):
                if (machine := reader.machine(label)) is not None:
                    pairs.append((number, machine))
                elif least:
                    raise InputError(f"{where} asks for tasks of {brief(label)}, which has none")
        return cls(as_rows(((clause, *pair) for clause, pair in enumerate(pairs)), 3), limits=limits)

    def clauses(self, tasks: Array, machines: Array) -> Array:
        owners: Array = self.rows[np.isin(self.rows[:, 2], np.append(machines, _ANY)), 0]
        return owners

    def counts(self, demands: Demands, ends: Array) -> Iterator[tuple[int, Count]]:
        """With the owner of each."""
        task, machine = demands.occupations(ends).T
        order = np.argsort(machine, kind="stable")
        first = np.searchsorted(machine[order], np.arange(demands.named + 1))
        for owner, number, at in self.rows.tolist():
            chosen, limit = self.limits[number]
            tasks = np.arange(len(ends)) if at == _ANY else task[order[first[at] : first[at + 1]]]
            yield owner, limit._replace(tasks=tasks if chosen is None else np.intersect1d(tasks, chosen))

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        added = (limit for _, limit in self.counts(demands, setting.edge_list.ends))
        return replace(demands, counts=(*demands.counts, *added))

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        calendar = timetable.calendar
        for owner, limit in self.counts(timetable.demands, timetable.ends):
            starts = timetable.start[limit.tasks]
            starts = starts[np.searchsorted(limit.slots[:, 1:].ravel(), starts, "right") % 2 == 1]
            sizes = [(len(starts), "")] * (len(limit.slots) > 0 or not limit.per_day)
            if limit.per_day and calendar is not None:
                slots = np.flatnonzero(covered(limit.slots, 1, len(calendar.day)))
                slots = slots[starts_group(calendar.day[slots])]
                by_day = np.bincount(calendar.day[starts], minlength=len(calendar.day))[calendar.day[slots]]
                sizes = [
                    (int(by_day[at]), f" on the day of slot {words.slot(int(slots[at]))}")
                    for at in np.flatnonzero((by_day < limit.at_least) | (by_day > limit.at_most))
                ]
            for size, day in sizes:
                if not limit.at_least <= size <= limit.at_most:
                    yield f"{self.explain(owner, words)}, but has {size:,}{day}"

    def explain(self, owner: int, words: Words) -> str:
        number, machine = self.of(owner)[0].tolist()
        chosen, limit = self.limits[number]
        ends = [f"at least {limit.at_least:,}"] * (limit.at_least > 0)
        ends += [f"at most {limit.at_most:,}"] * (limit.at_most < UNLIMITED)
        last = limit.at_most if limit.at_most < UNLIMITED else limit.at_least
        what = f"task{'s' * (last != 1)}" if chosen is None else f"of {counted(len(chosen), 'listed task')}"
        where = "" if limit.slots is _EVERY_SLOT else f" in {words.slots(limit.slots[:, 1:])}"
        who = "the schedule" if machine == _ANY else words.machine(machine)
        return (
            f"{who} must have {' and '.join(ends) or 'any'} "
            f"{what}{' a day' * limit.per_day}{where} ({self.name})"
        )


@dataclass(frozen=True, eq=False)
class MaxPerDay(Limits):
    name, hereditary = "max_per_day", True

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        machine, most = machine_rows(cls.name, given, reader, count).T
        values, number = np.unique(most, return_inverse=True)
        return cls(
            np.column_stack([machine, number, machine]),
            limits=[(None, Count(no_rows(1), _EVERY_SLOT, True, 0, value)) for value in values.tolist()],
        )
