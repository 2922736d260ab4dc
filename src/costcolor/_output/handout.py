"""A schedule as people read it: by day and time, and for each person."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from costcolor._model.goals import GONE, moved
from costcolor._model.schedule import Schedule
from costcolor._model.text import counted, natural_order, simplified, time_text
from costcolor._output.task_table import input_table, times

_HOME_COLUMNS = ("home", "hometeam", "heim", "local", "white")


class Event(NamedTuple):
    task: int
    slot: int  # in time order, or -1
    day: str
    time: str
    start: Any
    end: Any
    machines: list[int]  # at home, away, and any others
    names: list[str]
    place: str
    title: str


@dataclass(frozen=True)
class Person:
    machine: int
    name: str
    events: list[Event]
    missed: list[Event]
    waiting: int
    home: int
    away: int
    breaks: int

    def partner(self, event: Event) -> str:
        first, second = event.machines[:2]
        return event.names[first == self.machine] if self.machine in (first, second) else event.title

    def side(self, event: Event) -> str:
        first, second = event.machines[:2]
        return "" if first == second else {first: "home", second: "away"}.get(self.machine, "")


class Handout:
    def __init__(self, result: Schedule) -> None:
        self.result, self.setting, self.timetable = result, result._setting, result._timetable
        self.calendar = self.setting.costs.calendar
        table, aims = self.setting.edge_list.table, self.setting.aims
        first = simplified(table.header[table.end_columns[0]]) if table and table.header else ""
        self.has_sides = aims.swap_sides or "breaks" in aims.goals or first in _HOME_COLUMNS

    @property
    def has_waits(self) -> bool:
        """Loads that are weighted are not people."""
        is_noticed = self.setting.costs.factors is None and self.timetable.waiting.any()
        return "waiting" in self.setting.aims.goals or bool(is_noticed)

    def day(self, slot: int) -> str:
        calendar = self.calendar
        if calendar is None or calendar.kind == "clock":
            return ""
        time = calendar.starts_at(slot)
        if calendar.is_dated or time.year > 1999:  # dates without a year have been given any
            return (
                f"{time:%a} " * calendar.is_dated
                + f"{time.day} {time:%B}"
                + f" {time.year}" * calendar.is_dated
            )
        return f"{time:%A}"

    def time(self, slot: int, last: int) -> str:
        calendar, costs = self.calendar, self.setting.costs
        if calendar is None:
            names = [
                costs.names[costs.color_at(at)] if costs.names else str(at + 1)
                for at in dict.fromkeys((slot, last))
            ]
            return ("Round " if self.has_sides else "Slot ") * (not costs.names) + "\N{EN DASH}".join(names)
        start, end = calendar.starts_at(slot), calendar.ends_at(last)
        if calendar.kind == "dates" or (
            calendar.length >= 86_400 and not calendar.local_start[slot] % 86_400
        ):
            return f"until {self.day(last)}" * (last > slot)
        return f"{start:%H:%M}" + f"\N{EN DASH}{end:%H:%M}" * ((end - start).days < 1)

    def when(self, slot: int) -> str:
        return (
            "a slot that is gone"
            if slot >= GONE
            else " ".join(filter(None, (self.day(slot), self.time(slot, slot))))
        )

    def length(self, slots: int) -> str:
        return time_text(slots * self.calendar.length) if self.calendar else counted(slots, "slot")

    @cached_property
    def by_task(self) -> list[Event]:
        timetable, helpers = self.timetable, defaultdict[int, list[int]](list)
        for task, machine in timetable.demands.uses.tolist():
            helpers[task] += [machine] * (machine < timetable.demands.named)
        spans = list(zip(timetable.start.tolist(), timetable.stop.tolist(), strict=True))
        labels = {
            span: (self.day(span[0]), self.time(span[0], span[1] - 1)) for span in set(spans) if span[0] >= 0
        }
        rows = zip(spans, *times(self.result), timetable.sides.tolist(), self.result.places, strict=True)
        events = []
        for task, (span, start, end, sides, place) in enumerate(rows):
            machines = sides + helpers[task]
            names = [str(self.setting.label(machine)) for machine in machines]
            title = (" v " if self.has_sides else " \N{EN DASH} ").join(names[: 1 + (sides[0] != sides[1])])
            events.append(
                Event(
                    task,
                    span[0],
                    *labels.get(span, ("", "")),
                    start,
                    end,
                    machines,
                    names,
                    place or "",
                    title,
                )
            )
        return events

    @cached_property
    def events(self) -> list[Event]:
        """Those that are placed, by time and place."""
        rank = {name: at for at, name in enumerate(self.setting.places)}
        return sorted((e for e in self.by_task if e.slot >= 0), key=lambda e: (e.slot, rank.get(e.place, 0)))

    @cached_property
    def left_out(self) -> list[Event]:
        return [event for event in self.by_task if event.slot < 0]

    @cached_property
    def moves(self) -> list[tuple[Event, str]]:
        """With when each was before."""
        previous = self.setting.aims.previous
        tasks = moved(self.timetable, self.setting.aims).tolist()
        return (
            []
            if previous is None
            else [(self.by_task[task], self.when(int(previous.start[task]))) for task in tasks]
        )

    @cached_property
    def people(self) -> list[Person]:
        """In the order of their names, with numbers in names by their size."""
        own: dict[int, list[Event]] = defaultdict(list)
        for event in self.events + self.left_out:
            for machine in dict.fromkeys(event.machines):
                own[machine].append(event)
        timetable = self.timetable
        home, away = (
            np.bincount(side, minlength=timetable.demands.named)
            for side in timetable.sides[timetable.games].T
        )
        people = [
            Person(
                machine,
                str(self.setting.label(machine)),
                [event for event in events if event.slot >= 0],
                [event for event in events if event.slot < 0],
                *(int(counts[machine]) for counts in (timetable.waiting, home, away, timetable.breaks)),
            )
            for machine, events in own.items()
        ]
        return sorted(people, key=lambda person: natural_order(person.name))

    @cached_property
    def _other_columns(self) -> list[tuple[str, list[str]]]:
        table = input_table(self.setting.edge_list)
        columns = enumerate(zip(table.header or (), table.columns, strict=False))
        return [column for at, column in columns if at not in table.end_columns]

    def notes(self, event: Event) -> list[tuple[str, str]]:
        """The task's other cells in the input."""
        return [(name, cells[event.task]) for name, cells in self._other_columns if cells[event.task]]

    def grid(self) -> tuple[list[str], list[tuple[Event, list[list[Event]]]]]:
        """The columns, and for each start one of its events and those in each column."""
        columns = list(self.setting.places)
        rows: dict[int, tuple[Event, list[list[Event]]]] = {}
        for event in self.events:
            if event.slot not in rows:
                heading = event._replace(time=self.time(event.slot, event.slot))
                rows[event.slot] = heading, [[] for _ in columns or [""]]
            rows[event.slot][1][columns.index(event.place) if columns else 0].append(event)
        return columns, list(rows.values())
