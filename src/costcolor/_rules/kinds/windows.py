"""`allowed` and `fixed`: where a task may lie."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Self

import numpy as np

from costcolor._model.demands import Demands
from costcolor._model.setting import Setting
from costcolor._model.spans import overlap
from costcolor._model.timetable import Timetable
from costcolor._rules.rule import Reader, Rule
from costcolor._rules.words import Words


class Allowed(Rule):
    name, owner = "allowed", "task"

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        return cls(reader.spans(cls.name, reader.by_task(cls.name, given), "inside"))

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return replace(demands, allowed=self.rows)

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        tasks = np.intersect1d(self.rows[:, 0], timetable.placed)
        inside = overlap(self.rows, tasks, timetable.start[tasks], timetable.stop[tasks])
        for task in tasks[inside < timetable.length[tasks]].tolist():
            yield self.broken(task, task, timetable, words)

    def explain(self, owner: int, words: Words) -> str:
        return f"{words.task(owner)} is allowed in {words.slots(self.of(owner))}{self.columns}"


class Fixed(Rule):
    name, owner = "fixed", "task"

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        return cls(reader.spans(cls.name, reader.by_task(cls.name, given), "start"))

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return replace(demands, fixed=self.rows)

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        start = timetable.start[self.rows[:, 0]]
        for task in self.rows[(start >= 0) & (start != self.rows[:, 1]), 0].tolist():
            yield self.broken(task, task, timetable, words)

    def explain(self, owner: int, words: Words) -> str:
        return f"{words.task(owner)} is fixed to {words.slots(self.of(owner))}{self.columns}"
