"""`distance`: tasks that are near each other in the graph do not overlap."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Self

import numpy as np

from costcolor._errors import InputError
from costcolor._model.demands import Demands
from costcolor._model.nearness import near_vertices
from costcolor._model.setting import Setting
from costcolor._model.spans import as_rows, matches, spread
from costcolor._model.timetable import Timetable
from costcolor._rules.rule import Reader, Rule, count
from costcolor._rules.words import Words


class Distance(Rule):
    """Tasks with an end in common are a matter for that machine's capacity."""

    name = "distance"

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        if not (distance := count(cls.name, given)):
            raise InputError("distance must be 1 or more; to let tasks share a machine, give it a capacity")
        return cls(as_rows([(0, distance)] * (distance > 1), 2))

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return replace(demands, distance=int(self.rows[0, 1]))

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        ends, vertices = timetable.ends, timetable.demands.named
        task, vertex = np.repeat(timetable.placed, 2), ends[timetable.placed].ravel().astype(np.int64)
        starts = np.unique(timetable.start[task])
        # Two tasks overlap if one runs at the other's start, so only those slots matter.
        first = np.searchsorted(starts, timetable.start[task])
        entry, slot = spread(first, np.searchsorted(starts, timetable.stop[task]) - first)
        task, vertex = task[entry], vertex[entry]
        near = near_vertices(ends, vertices, int(self.rows[0, 1]) - 1)
        busy = np.bincount(vertex, minlength=vertices)
        near = near[(busy[near[:, 0]] << 32 | near[:, 0]) < (busy[near[:, 1]] << 32 | near[:, 1])]
        pair, own = matches(vertex, near[:, 0])
        asker, other = matches(vertex << 32 | slot, near[pair, 1] << 32 | slot[own])
        both = np.column_stack([task[own[asker]], task[other]])
        meet = (ends[both[:, 0], :, None] == ends[both[:, 1], None, :]).any(axis=(1, 2))
        for at in np.flatnonzero(~meet):
            when = words.slot(int(starts[slot[other[at]]]))
            yield f"{words.tasks(sorted(both[at].tolist()))} share slot {when}, but {self.explain(0, words)}"

    def explain(self, owner: int, words: Words) -> str:
        return f"tasks that are fewer than {self.rows[0, 1]} links apart may not overlap ({self.name})"
