"""`max_per_color` and `balanced`: how many tasks a slot holds."""

from collections.abc import Iterator, Sized
from dataclasses import replace
from typing import Any, Self

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._model.demands import Demands
from costcolor._model.setting import Setting
from costcolor._model.spans import (
    as_rows,
)
from costcolor._model.text import counted
from costcolor._model.timetable import Timetable
from costcolor._rules.rule import Reader, Rule, count, listing
from costcolor._rules.words import Words


class MaxPerColor(Rule):
    """One row for all slots, or a row for each. The last column says which."""

    name = "max_per_color"

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        if not isinstance(given, Sized) or isinstance(given, str):
            return cls(np.array([[0, count(cls.name, given), False]]))
        rows = as_rows(((0, count(cls.name, limit), True) for limit in listing(cls.name, given)), 3)
        if len(rows) != reader.slot_count:
            raise InputError(f"max_per_color has {len(rows):,} limits for {reader.slot_count:,} slots")
        return cls(reader.costs.in_time(rows.T).T if len(rows) else np.array([[0, 0, False]]))

    @property
    def tells_slots_apart(self) -> bool:
        return bool(self.rows[0, 2])

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        limits = self.rows[:, 1]
        return replace(demands, max_per_color=limits if self.tells_slots_apart else int(limits[0]))

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        slots, loads = timetable.loads
        if self.tells_slots_apart and len(slots):
            slots, loads = (
                np.arange(timetable.finish),
                np.repeat(np.append(0, loads[:-1]), np.diff(slots, prepend=0)),
            )
        limits = self.rows[slots * self.tells_slots_apart, 1]
        for at in np.flatnonzero(loads > limits):
            yield f"{load(slots[at], loads[at], words)}, but max_per_color allows {limits[at]:,}"

    def explain(self, owner: int, words: Words) -> str:
        most = "its limit" if self.tells_slots_apart else counted(int(self.rows[0, 1]), "task")
        return f"a slot holds at most {most} (max_per_color)"


class Balanced(Rule):
    name, hereditary, timeless = "balanced", False, True

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        if not isinstance(given, bool | np.bool_):
            raise InputError(f"balanced must be True or False, not {brief(given)}")
        return cls(np.zeros((int(given), 1), np.int64))

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return replace(demands, balanced=True)

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        slots, loads = (values[timetable.loads[1] > 0] for values in timetable.loads)
        if len(loads) and np.ptp(loads) > 1:
            most, least = (load(slots[at], loads[at], words) for at in (loads.argmax(), loads.argmin()))
            yield f"{most} and {least}, but {self.explain(0, words)}"

    def explain(self, owner: int, words: Words) -> str:
        return "the slots must be balanced"


def load(slot: int, tasks: int, words: Words) -> str:
    return f"slot {words.slot(int(slot))} has {counted(int(tasks), 'task')}"
