"""`before`, `apart` and `rematch`: rules between two tasks. They bind only tasks that are placed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Self

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._model.demands import Demands
from costcolor._model.network import link_codes
from costcolor._model.setting import Setting
from costcolor._model.spans import as_rows, starts_group
from costcolor._model.timetable import Timetable
from costcolor._model.types import Array
from costcolor._rules.rule import Reader, Rule, listing
from costcolor._rules.words import Words


class Before(Rule):
    """Rows of a clause's number, two tasks and a pause."""

    name = "before"

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        rows = []
        for number, entry in enumerate(listing(cls.name, given)):
            where = f"{cls.name}[{number}]"
            if len(parts := listing(where, entry)) not in (2, 3):
                raise InputError(f"{where} must be two tasks and perhaps a length, not {brief(entry)}")
            first, second, pause = (*parts, 0)[:3]
            rows.append(
                (number, reader.task(where, first), reader.task(where, second), *reader.pause(where, pause))
            )
            if rows[-1][1] == rows[-1][2] and cls.name == "apart":
                raise InputError(f"{where} names one task twice")
        return cls(as_rows(rows, 5))

    def clauses(self, tasks: Array, machines: Array) -> Array:
        owners: Array = self.rows[np.isin(self.rows[:, 1:3], tasks).all(axis=1), 0]
        return owners

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return replace(demands, orders=self.rows[:, 1:])

    def kept(self, timetable: Timetable, first: Array, second: Array, pauses: Array) -> Array:
        kept: Array = timetable.free_from(first, pauses) <= timetable.start[second]
        return kept

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        rows = self.rows[(timetable.start[self.rows[:, 1:3]] >= 0).all(axis=1)]
        for owner, *tasks in rows[~self.kept(timetable, rows[:, 1], rows[:, 2], rows[:, 3:]), :3].tolist():
            yield _too_close(tasks, timetable, words) + self.explain(owner, words)

    def explain(self, owner: int, words: Words) -> str:
        row = self.of(owner)[0]
        pause = f" {words.pause(row[2:])}" if row[2:].any() else ""
        return f"{words.task(row[0])} must end{pause} before {words.task(row[1])} starts"


class Apart(Before):
    name = "apart"

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return demands.keeping_apart(
            self.rows[:, 1:3].ravel(), np.arange(2 * len(self.rows)) // 2, self.rows[:, 3:]
        )

    def kept(self, timetable: Timetable, first: Array, second: Array, pauses: Array) -> Array:
        kept: Array = super().kept(timetable, first, second, pauses) | super().kept(
            timetable, second, first, pauses
        )
        return kept

    def explain(self, owner: int, words: Words) -> str:
        row = self.of(owner)[0]
        pause = f" {words.pause(row[2:])}" if row[2:].any() else ""
        return f"{words.task(row[0])} and {words.task(row[1])} must be{pause} apart"


class Rematch(Rule):
    name = "rematch"

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        return cls(np.array([[0, *reader.pause(cls.name, given)]]))

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        _, pair, sizes = np.unique(
            link_codes(setting.edge_list.ends), return_inverse=True, return_counts=True
        )
        tasks = np.flatnonzero(sizes[pair] > 1)
        repeated, group = np.unique(pair[tasks], return_inverse=True)
        return demands.keeping_apart(tasks, group, np.repeat(self.rows[:, 1:], len(repeated), axis=0))

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        pair = link_codes(timetable.ends[timetable.placed])
        order = np.lexsort((timetable.start[timetable.placed], pair))
        tasks = timetable.placed[order]
        early = timetable.start[tasks] < np.roll(timetable.free_from(tasks, self.rows[0, 1:]), 1)
        for at in np.flatnonzero(early & ~starts_group(pair[order])):
            yield _too_close(tasks[at - 1 : at + 1].tolist(), timetable, words) + self.explain(0, words)

    def explain(self, owner: int, words: Words) -> str:
        return f"two tasks of one pair need {words.pause(self.rows[0, 1:])} between them ({self.name})"


def _too_close(tasks: list[int], timetable: Timetable, words: Words) -> str:
    slots = " and ".join(words.slot(int(timetable.start[task])) for task in tasks)
    return f"{words.tasks(tasks)} are in the slots {slots}, but "
