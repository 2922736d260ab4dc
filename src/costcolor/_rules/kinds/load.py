"""`capacity` and `rest`: how many tasks a machine holds at once, and for how long after each."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Self

import numpy as np

from costcolor._model.demands import UNLIMITED, Demands
from costcolor._model.setting import Setting
from costcolor._model.text import counted
from costcolor._model.timetable import Timetable
from costcolor._model.types import Array
from costcolor._rules.rule import Reader, Rule, count, machine_rows
from costcolor._rules.words import Words


class Capacity(Rule):
    """Every machine has a row, so that an explanation can say which of them matter."""

    name, owner, timeless = "capacity", "machine", True

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        rows = cls.usual(reader.machines).rows
        stated = machine_rows(cls.name, given, reader, count)
        rows[stated[:, 0]] = stated
        return cls(rows)

    @classmethod
    def usual(cls, machines: int) -> Self:
        return cls(np.column_stack([np.arange(machines), np.ones(machines, np.int64)]))

    @property
    def in_force(self) -> bool:
        return bool((self.rows[:, 1] != 1).any())

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        capacity = self.by_machine(setting.machines, UNLIMITED)
        kinds = demands.kinds | {self.name} if (capacity != 1).any() else demands.kinds
        return replace(demands, capacity=capacity, kinds=kinds)

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        for machine, tasks in _overloads(timetable, np.zeros((timetable.demands.named, 2), np.int64)):
            slot = int(timetable.start[tasks[-1]])
            if len(tasks) == 1:
                yield self.broken(tasks[0], machine, timetable, words)
            elif len(tasks) > 2 or machine >= len(words.setting.edge_list.labels) or not words.of_graphs:
                yield (
                    f"{words.tasks(tasks)} share slot {words.slot(slot)}, but {self.explain(machine, words)}"
                )
            else:
                color, vertex = (
                    words.setting.costs.color_at(slot),
                    words.setting.edge_list.vertex_name(machine),
                )
                yield f"{words.tasks(tasks)} both have colour {color} at vertex {vertex}"

    def explain(self, owner: int, words: Words) -> str:
        return f"{words.machine(owner)} can do {counted(int(self.of(owner)[0, 0]), 'task')} at once"


class Rest(Rule):
    name, owner = "rest", "machine"

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        rows = machine_rows(cls.name, given, reader, reader.pause, 2)
        return cls(rows[rows[:, 1:].any(axis=1)])

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return demands.with_pauses(self.by_machine(len(demands.rest), (0, 0)))

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        for machine, tasks in _overloads(timetable, self.by_machine(timetable.demands.named, (0, 0))):
            first, last = (words.slot(int(timetable.start[tasks[at]])) for at in (0, -1))
            yield (
                f"{words.tasks(tasks)} lie in the slots {first} to {last}, but {self.explain(machine, words)}"
            )

    def explain(self, owner: int, words: Words) -> str:
        return f"{words.machine(owner)} needs a rest of {words.pause(self.of(owner)[0])}"


def _overloads(timetable: Timetable, pauses: Array) -> Iterator[tuple[int, list[int]]]:
    """Each machine with tasks that it holds at once, and that are more than its capacity."""
    machine, task = timetable.agenda
    start, free = timetable.start[task], timetable.free_from(task, pauses[machine])
    rank = np.unique(np.append(start, free), return_inverse=True)[1].reshape(2, -1) + (machine << 32)
    held = np.arange(1, len(task) + 1) - np.searchsorted(np.sort(rank[1]), rank[0], "right")
    faults = np.flatnonzero(held > timetable.demands.capacity[machine])
    for at in faults[np.argsort(task[faults], kind="stable")]:
        rivals = (machine[: at + 1] == machine[at]) & (free[: at + 1] > start[at])
        yield int(machine[at]), task[: at + 1][rivals].tolist()
