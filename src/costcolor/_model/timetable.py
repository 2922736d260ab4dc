"""Tasks in time, and what that means for each machine: its waits, its days and its sides."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from costcolor._model.calendar import Calendar, free_from
from costcolor._model.demands import Demands
from costcolor._model.spans import running_stop, spread, starts_group
from costcolor._model.types import Array


@dataclass(frozen=True, eq=False)
class Timetable:
    ends: Array
    demands: Demands
    calendar: Calendar | None
    start: Array  # by task: its first slot in time order, or -1
    length: Array
    swapped: Array

    @cached_property
    def stop(self) -> Array:
        stop: Array = np.where(self.start < 0, -1, self.start + self.length)
        return stop

    @cached_property
    def placed(self) -> Array:
        return np.flatnonzero(self.start >= 0)

    @property
    def finish(self) -> int:
        return int(self.stop.max(initial=0))

    @cached_property
    def sides(self) -> Array:
        """By task: who is at home, and who is away."""
        return np.where(self.swapped[:, None], self.ends[:, ::-1], self.ends)

    @cached_property
    def agenda(self) -> tuple[Array, Array]:
        """The named machines and their placed tasks, by machine and then in time order."""
        rows = self.demands.occupations(self.ends)
        task, machine = rows[(self.start[rows[:, 0]] >= 0) & (rows[:, 1] < self.demands.named)].T
        order = np.lexsort((self.start[task], machine))
        return machine[order], task[order]

    def day(self, slots: Array) -> Array:
        return np.zeros_like(slots) if self.calendar is None else self.calendar.day[slots]

    def free_from(self, tasks: Array, pauses: Array) -> Array:
        """The first slot that is open again after each task and its pause."""
        return free_from(self.calendar, self.stop[tasks], pauses)

    @cached_property
    def waits(self) -> tuple[Array, Array, Array]:
        """Each run of free slots between a machine's tasks on a day: machine, first slot and length."""
        machine, task = self.agenda
        first, stop = np.roll(running_stop(machine, self.stop[task]), 1), self.start[task]
        waits = ~starts_group(machine) & (first < stop) & (self.day(first - 1) == self.day(stop))
        return machine[waits], first[waits], (stop - first)[waits]

    @cached_property
    def waiting(self) -> Array:
        """By named machine."""
        return np.bincount(self.waits[0], self.waits[2], self.demands.named).astype(np.int64)

    @cached_property
    def days(self) -> Array:
        """By named machine: on how many days it is busy."""
        machine, task = self.agenda
        first = self.day(self.start[task])
        entry, day = spread(first, self.day(self.stop[task] - 1) - first + 1)
        return np.bincount(np.unique(machine[entry] << 32 | day) >> 32, minlength=self.demands.named)

    @cached_property
    def games(self) -> Array:
        """The placed tasks that have two sides."""
        games: Array = self.placed[self.ends[self.placed, 0] != self.ends[self.placed, 1]]
        return games

    @cached_property
    def streaks(self) -> tuple[Array, Array, Array]:
        """Each run of a machine's games on one side: the machine, the length, and whether it is away."""
        machine = self.sides[self.games].ravel()
        order = np.lexsort((np.repeat(self.start[self.games], 2), machine))
        machine, away = machine[order], order % 2
        first = np.flatnonzero(starts_group(machine, away))
        return machine[first], np.diff(first, append=len(order)), away[first]

    @cached_property
    def breaks(self) -> Array:
        """By named machine."""
        return np.bincount(self.streaks[0], self.streaks[1] - 1, self.demands.named).astype(np.int64)

    @cached_property
    def loads(self) -> tuple[Array, Array]:
        """The slots at which the number of running tasks may change, and that number from each on."""
        starts, stops = np.sort(self.start[self.placed]), np.sort(self.stop[self.placed])
        slots = np.union1d(starts, stops)
        return slots, np.searchsorted(starts, slots, "right") - np.searchsorted(stops, slots, "right")
