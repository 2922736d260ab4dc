"""`places`: a slot holds as many tasks as it has open places."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Self

import numpy as np

from costcolor._errors import brief
from costcolor._model.demands import Demands
from costcolor._model.setting import Setting
from costcolor._model.spans import as_rows, merged, overlap, starts_group
from costcolor._model.text import counted
from costcolor._model.timetable import Timetable
from costcolor._model.types import Array
from costcolor._rules.kinds.slot_sizes import load
from costcolor._rules.rule import Reader, Rule
from costcolor._rules.words import Words


class Places(Rule):
    """Rows of 0, a place, and a span in which it is closed. Every place has an empty one."""

    name = "places"

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        """`given` is the field `unavailable`."""
        number = {name: at for at, name in enumerate(reader.places)}
        entries = [(number[str(name)], slots) for name, slots in given.items() if str(name) in number]
        closed = merged(reader.spans("unavailable", entries, "touched"))
        spans = np.concatenate([as_rows(((at, 0, 0) for at in number.values()), 3), closed])
        return cls(np.insert(spans, 0, 0, axis=1))

    @property
    def closed(self) -> Array:
        return merged(self.rows[:, 1:])

    @property
    def tells_slots_apart(self) -> bool:
        return bool(len(self.closed))

    def open_from(self, slots: Array) -> Array:
        """How many places are open in each of these slots."""
        closed, reopened = (np.searchsorted(np.sort(side), slots, "right") for side in self.closed.T[1:])
        count: Array = self.rows[:, 1].max() + 1 - closed + reopened
        return count

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        limit, borders = demands.max_per_color, np.unique(self.closed[:, 1:])
        most = len(setting.places)
        return replace(
            demands,
            max_per_color=np.minimum(limit, most)
            if isinstance(limit, np.ndarray)
            else min(most, most if limit is None else limit),
            ceilings=np.column_stack([self.open_from(borders[:-1]), borders[:-1], borders[1:]]),
        )

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        changes, loads = timetable.loads
        slots = np.union1d(changes, self.closed[:, 1])
        loads, places = np.append(0, loads)[np.searchsorted(changes, slots, "right")], self.open_from(slots)
        for at in np.flatnonzero(loads > places):
            yield f"{load(slots[at], loads[at], words)}, but only {counted(int(places[at]), 'open place')}"

    def misplaced(self, timetable: Timetable, place: Array, words: Words) -> Iterator[str]:
        """The faults of the places that tasks were given."""
        tasks = timetable.placed[place[timetable.placed] >= 0]
        tasks = tasks[np.lexsort((timetable.start[tasks], place[tasks]))]
        at, start, stop = place[tasks], timetable.start[tasks], timetable.stop[tasks]
        names = words.setting.places
        for k in np.flatnonzero(~starts_group(at) & (start < np.roll(stop, 1))):
            both = words.tasks(tasks[k - 1 : k + 1].tolist())
            yield f"{both} both have the place {brief(names[at[k]])} in slot {words.slot(int(start[k]))}"
        for k in np.flatnonzero(overlap(self.closed, at, start, stop)):
            yield (
                f"{words.noun} {words.task(int(tasks[k]))} has the place "
                f"{brief(names[at[k]])} while that is closed"
            )

    def explain(self, owner: int, words: Words) -> str:
        return (
            f"a slot has {counted(len(words.setting.places), 'place')}"
            + ", not all of them open" * self.tells_slots_apart
        )
