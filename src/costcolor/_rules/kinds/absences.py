"""`unavailable` and `avoid`: slots that a machine cannot use, or would rather not."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Self

import numpy as np

from costcolor._model.demands import Demands
from costcolor._model.setting import Setting
from costcolor._model.spans import merged, overlap
from costcolor._model.timetable import Timetable
from costcolor._rules.rule import Reader, Rule
from costcolor._rules.words import Words


class Unavailable(Rule):
    name, owner = "unavailable", "machine"

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        return cls(merged(reader.spans(cls.name, reader.by_machine(cls.name, given), "touched")))

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return replace(demands, unavailable=self.rows)

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        machine, task = timetable.agenda
        for at in np.flatnonzero(overlap(self.rows, machine, timetable.start[task], timetable.stop[task])):
            yield self.broken(int(task[at]), int(machine[at]), timetable, words)

    def explain(self, owner: int, words: Words) -> str:
        return f"{words.machine(owner)} is unavailable in {words.slots(self.of(owner))}"


class Avoid(Unavailable):
    name = "avoid"

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return replace(demands, avoid=self.rows)

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        return iter(())  # it is a wish, which the goal "avoided" counts

    def explain(self, owner: int, words: Words) -> str:
        return f"{words.machine(owner)} would rather not use {words.slots(self.of(owner))}"
