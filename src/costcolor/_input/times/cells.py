"""Which slots a cell or a Python object means. Spans are in time order, which the costs need not be in."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import Any, Literal

import numpy as np

from costcolor._errors import InputError, brief, note
from costcolor._input.times.grammar import Period, Time, as_time, periods
from costcolor._input.times.marks import Marks
from costcolor._input.times.names import SlotNames
from costcolor._model.calendar import Calendar
from costcolor._model.costs import Costs
from costcolor._model.spans import runs_of
from costcolor._rules.rule import Reading

Border = Literal["earliest", "deadline", "due"]


def _agree(time: Time, calendar: Calendar) -> bool:
    """Whether both have a time zone, or neither."""
    return time.clock is None or (time.offset is None) == (calendar.offset is None)


class SlotCells:
    def __init__(self, costs: Costs, slots: int | None) -> None:
        self.costs, self.count = costs, slots
        self._reading = 0  # of a date such as 05/06
        self._noted: set[str] = set()

    @cached_property
    def _names(self) -> SlotNames:
        return SlotNames(self.costs, self.count)

    @cached_property
    def _exact(self) -> dict[str, list[int]]:
        names, found = self.costs.names or [], defaultdict(list)
        for name, moment in zip(names, self.costs.moments(np.arange(len(names))).tolist(), strict=True):
            found[name].append(moment)
        return found

    def settle(self, cells: Iterable[Any], where: str) -> None:
        """Whether the day or the month is first in this column: the one that puts more of it on the
        calendar.
        """
        if self.costs.calendar is None:
            return
        texts = dict.fromkeys(cell for cell in cells if isinstance(cell, str))
        doubtful = {
            time: cell
            for cell in texts
            if not self._names.has(cell)
            for period in periods(cell) or ()
            for time in period[:2]
            if time and len(time.dates) > 1
        }
        readings = [Marks(self.costs.calendar, reading) for reading in (0, 1)]
        fits = [sum(marks.fit(time) for time in doubtful) for marks in readings]
        if fits[0] == fits[1]:  # a date such as 31/05 in the column says it
            found = re.findall(r"(?<![\d/-])(\d\d?)[/-](\d\d?)(?:/|-\d{4}|\s|$)", "\n".join(texts))
            fits = [any(int(pair[at]) > 12 for pair in found) for at in (0, 1)]
        self._reading = int(fits[1] > fits[0])
        for time, cell in doubtful.items() if fits[0] == fits[1] else ():
            if readings[0].side(time) != readings[1].side(time) or not readings[0].side(time):
                raise InputError(
                    f"{where}: in {brief(cell)} the day or the month may be first; write it as in 2027-03-31"
                )

    def spans(self, cell: Any, reading: Reading, where: str) -> list[range]:
        exact = self._exact.get(cell if isinstance(cell, str) else str(cell)) if not as_time(cell) else None
        if exact:
            spans = [range(moment, moment + 1) for moment in exact]
        elif (found := self._periods(cell, where)) is None:
            spans = self._names.listed(cell, where)
        else:
            marks = self._marks()
            chosen = np.any([marks.of(period, reading) for period in found], axis=0)
            spans = [range(first, stop) for _, first, stop in runs_of(chosen[None]).tolist()]
        if reading == "start" and (count := sum(map(len, spans))) != 1:
            fault = "names more than one slot; give its index" if count else "is not the start of a slot"
            raise InputError(f"{where}: {brief(cell)} {fault}")
        return spans

    def border(self, cell: Any, kind: Border, where: str) -> int:
        """The first slot that an `earliest` allows, or the one after the last that the others do."""
        found = self._periods(cell, where)
        if found is None:
            span = self._names.span(cell, where)
            if kind == "due" and self.costs.calendar and (found := periods(cell)):
                # The name of a slot is the time at which it starts.
                return span.stop if found[0].last or found[0].first.clock is None else span.start
            return span.start if kind == "earliest" else span.stop
        marks, (time, last, word) = self._marks(), found[0]
        suits = word in ("", *(("from", "after") if kind == "earliest" else ("by", "until", "before")))
        if len(found) > 1 or last or not suits or (border := marks.border(time, kind, word)) is None:
            raise InputError(f"{where}: {brief(cell)} names more than one slot; give one date and time")
        if kind == "deadline" and time.clock is not None and not marks.of(Period(time), "start").any():
            self._note("due", f"{where}: {brief(cell)} names no slot, so the task must have ended by then")
        return border

    def is_name_of(self, cell: str, color: int) -> bool:
        """Whether the cell may mean this slot, if perhaps others too."""
        moment = self.costs.moments(np.array([color if color < (self.count or 0) else -1]))[0]
        return any(moment in span for span in self.spans(cell, "inside", f"the slot {brief(cell)}"))

    def _marks(self) -> Marks:
        assert self.costs.calendar
        return Marks(self.costs.calendar, self._reading)

    def _periods(self, cell: Any, where: str) -> list[Period] | None:
        """None if the cell is to be read as slots' names or indices."""
        calendar = self.costs.calendar
        if isinstance(cell, str):
            found = periods(cell) if calendar else None
            if not calendar or not found or (self._names.has(cell) and _agree(found[0].first, calendar)):
                if self.costs.names and self._names.has_indices(cell):
                    self._note("index", f"{where}: {brief(cell)} is read as slots' numbers, counting from 0")
                return None
            if self._names.are_ranges:
                with suppress(InputError):
                    self._names.listed(cell, where)
                    return None
        elif (time := as_time(cell)) and calendar:
            found = [Period(time)]
        else:
            fault = "the slots are no times, so there is" if time else "there is"
            raise InputError(f"{where}: {fault} no slot {brief(cell)}; name a slot once, or by its index")
        for time in (time for period in found for time in period[:2] if time):
            if not self._marks().understands(time):
                raise InputError(
                    f"{where}: {brief(cell)} does not suit slots such as {self.costs.slot_name(0)}"
                )
            if not _agree(time, calendar):
                sides = ("has a time zone but the slots have none", "has no time zone but the slots have one")
                fault = sides[time.offset is None]
                self._note(fault, f"{where}: {brief(cell)} {fault}; it is read on the slots' own clock")
        return found

    def _note(self, kind: str, message: str) -> None:
        if kind not in self._noted:
            self._noted.add(kind)
            note(message)
