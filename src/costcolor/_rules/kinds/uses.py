"""`uses`: further machines that a task occupies."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Self

import numpy as np

from costcolor._model.demands import Demands
from costcolor._model.setting import Setting
from costcolor._model.spans import as_rows
from costcolor._model.text import some
from costcolor._model.timetable import Timetable
from costcolor._rules.rule import Reader, Rule
from costcolor._rules.words import Words


class Uses(Rule):
    name, owner, timeless = "uses", "task", True

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        entries = reader.by_task(cls.name, given)
        return cls(
            as_rows(((task, at) for task, labels in entries for at in reader.helpers_of(task, labels)), 2)
        )

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return replace(demands, uses=np.concatenate([demands.uses, self.rows]))

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        return iter(())  # the rules of those machines find them

    def explain(self, owner: int, words: Words) -> str:
        return (
            f"{words.task(owner)} also uses {some(list(map(words.machine, self.of(owner)[:, 0].tolist())))}"
        )
