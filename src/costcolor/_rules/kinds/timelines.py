"""`max_days`, `max_waiting` and `waiting_weight`: rules about a machine's whole timeline."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._model.demands import UNLIMITED, Demands
from costcolor._model.exact import Unit, as_integers
from costcolor._model.setting import Setting
from costcolor._model.spans import starts_group
from costcolor._model.text import counted
from costcolor._model.timetable import Timetable
from costcolor._rules.rule import Reader, Rule, count, machine_rows
from costcolor._rules.words import Words

_MAX_WEIGHT_BITS = 62


class MaxDays(Rule):
    name, owner = "max_days", "machine"

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        return cls(machine_rows(cls.name, given, reader, count))

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return replace(demands, max_days=self.by_machine(setting.machines, UNLIMITED))

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        for machine in self.rows[timetable.days[self.rows[:, 0]] > self.rows[:, 1], 0].tolist():
            yield f"{self.explain(machine, words)}, but has tasks on {timetable.days[machine]:,}"

    def explain(self, owner: int, words: Words) -> str:
        return f"{words.machine(owner)} may come on {counted(int(self.of(owner)[0, 0]), 'day')} ({self.name})"


class MaxWaiting(Rule):
    name, owner, hereditary = "max_waiting", "machine", False

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        return cls(machine_rows(cls.name, given, reader, reader.whole_slots))

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return replace(demands, max_waiting=self.by_machine(setting.machines, UNLIMITED))

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        machine, first, length = timetable.waits
        days = np.flatnonzero(starts_group(machine, timetable.day(first)))
        waited = np.add.reduceat(length, days) if len(days) else days
        for at in np.flatnonzero(waited > self.by_machine(timetable.demands.named, UNLIMITED)[machine[days]]):
            rule, since = self.explain(int(machine[days[at]]), words), words.slot(int(first[days[at]]))
            yield f"{rule}, but waits for {waited[at]:,} from slot {since} on"

    def explain(self, owner: int, words: Words) -> str:
        most = counted(int(self.of(owner)[0, 0]), "slot")
        return f"{words.machine(owner)} may wait for {most} a day ({self.name})"


@dataclass(frozen=True, eq=False)
class WaitingWeight(Rule):
    name, owner, timeless = "waiting_weight", "machine", True

    unit: Unit = Unit()  # noqa: RUF009

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        stated = dict(reader.by_machine(cls.name, given)) if hasattr(given, "items") else {-1: given}
        numerators, denominator, kind = as_integers(list(stated.values()), lambda at: "a waiting_weight")
        if (numerators < 0).any():
            raise InputError(f"a waiting_weight must be 0 or more, not {brief(min(stated.values()))}")
        if max(int(numerators.max(initial=0)), denominator) >> _MAX_WEIGHT_BITS:
            raise InputError("the waiting weights span too many digits; round them")
        weights = np.full(reader.machines, denominator)
        weights[slice(None) if -1 in stated else list(stated)] = numerators
        rows = np.column_stack([np.arange(reader.machines), weights])
        return cls(rows[weights != denominator], unit=Unit(denominator, kind))

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        weights = self.by_machine(setting.machines, self.unit.denominator)
        return replace(demands, waiting_weight=weights, waiting_unit=self.unit)

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        return iter(())  # it only scales the goals "waiting" and "gaps"

    def explain(self, owner: int, words: Words) -> str:
        return (
            f"the waiting of {words.machine(owner)} counts "
            f"{self.unit.number(int(self.of(owner)[0, 0]))} times"
        )
