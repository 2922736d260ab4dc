"""Which slots of a calendar a time or a period covers. In doubt, a rule is read on the safe side."""

from contextlib import suppress

import numpy as np

from costcolor._input.times.calendars import day_number
from costcolor._input.times.grammar import Period, Time
from costcolor._model.calendar import DAY, FIRST_MONDAY, Calendar
from costcolor._model.spans import FOREVER
from costcolor._model.types import Array
from costcolor._rules.rule import Reading

_YEAR_DAYS = 365.2425


class Marks:
    def __init__(self, calendar: Calendar, reading: int) -> None:
        """`reading` says which of a doubtful date's two is meant."""
        self._calendar, self._reading = calendar, reading
        self._first_day, self._last_day = (int(calendar.local_start[at]) // DAY for at in (0, -1))

    def understands(self, time: Time) -> bool:
        calendar = self._calendar
        if time.dates and calendar.is_dated:
            return time.weekday in (None, (self._days(time)[0] - FIRST_MONDAY) % 7)
        if time.dates:
            return not time.dates[0][0] and self._first_day > _YEAR_DAYS  # slots with dates but no year
        return calendar.kind != "clock" if time.has_day else calendar.kind != "dates"

    def side(self, time: Time) -> int:
        """-1 for a date before the calendar, 1 for one after it, and else 0."""
        day = self._days(time)[0]
        return (day > self._last_day) - (day < self._first_day)

    def fit(self, time: Time) -> int:
        return (not self.side(time)) + (self._days(time)[0] in self._calendar.local_start // DAY)

    def of(self, period: Period, reading: Reading) -> Array:
        first, last, word = period
        start, end = self._axis(first)
        marks = np.zeros(len(start), bool)
        for day in self._days(first, before=1):
            low = self._instant(first, day)
            high = low + DAY * (first.clock is None)
            last_start, last_end = (start, end) if last is None or last.offset is None else self._axis(last)
            if last:
                high = self._end_of(first, last, day)
                if last.clock is not None and (low in start or (not first.dates and low + DAY in start)):
                    marks |= (last_start == high) & (start >= low) & (reading != "start")  # from slot to slot
            elif word in ("after", "from"):
                low, high = high if word == "after" else low, FOREVER if first.dates else (day + 1) * DAY
            elif word:
                low, high = -FOREVER if first.dates else day * DAY, low if word == "before" else high
            elif first.clock is not None and (reading != "touched" or low in start):
                marks |= (start == low) if self._calendar.kind != "dates" else (start == day * DAY)
                continue
            if reading == "touched":
                marks |= (end > low) & (last_start < high + (low == high))
            else:
                marks |= (start >= low) & ((last_end if first.clock is not None else last_start + 1) <= high)
        return marks

    def border(self, time: Time, kind: str, word: str = "") -> int | None:
        """None if the time comes round more than once."""
        start, end = self._axis(time)
        instants = np.array([self._instant(time, day) for day in self._days(time)])
        whole_day = DAY * (time.clock is None)
        outside = np.maximum(np.maximum(start[0] - instants - whole_day + 1, instants - end[-1] + 1), 0)
        if np.count_nonzero(outside == 0) > 1 or (not time.has_day and self._calendar.day[-1]):
            return None
        instant = int(instants[outside.argmin()])
        if kind == "earliest":
            return int(np.flatnonzero(start < instant + whole_day * (word == "after")).max(initial=-1)) + 1
        if whole_day:
            late = start >= instant + DAY * (word != "before")
        else:
            late = start > instant if kind == "deadline" and not word and instant in start else end > instant
        return int(np.append(late, True).argmax())

    def _axis(self, time: Time) -> tuple[Array, Array]:
        calendar = self._calendar
        return (
            (calendar.local_start, calendar.local_end)
            if time.offset is None
            else (calendar.start, calendar.end)
        )

    def _instant(self, time: Time, day: int) -> int:
        return day * DAY + (time.clock or 0) - (time.offset or 0) * (self._calendar.offset is not None)

    def _days(self, time: Time, before: int = 0) -> list[int]:
        """On which the time may fall. `before` asks for one more, since a period may reach over from it."""
        if time.dates:
            date, found = time.dates[-self._reading], []
            middle = (self._first_day + self._last_day) // 2
            for step in range(-4, 5):
                with suppress(ValueError):
                    found.append(day_number(date, 1970 + int(middle / _YEAR_DAYS) + step))
            return [min(found, key=lambda day: abs(day - middle))]
        if time.weekday is None:
            return list(range(self._first_day - before, self._last_day + 1))
        first = self._first_day + (time.weekday + FIRST_MONDAY - self._first_day) % 7
        return list(range(first - 7 * before, max(self._last_day, first) + 1, 7))

    def _end_of(self, first: Time, last: Time, day: int) -> int:
        """Of a range that starts on this day. One that would end before it starts runs past midnight."""
        whole_day = DAY * (last.clock is None)
        if last.dates:
            return self._instant(last, self._days(last)[0]) + whole_day
        last = last if last.offset is not None else last._replace(offset=first.offset)
        ahead = 0 if last.weekday is None else (last.weekday + FIRST_MONDAY - day) % 7
        end = self._instant(last, day + ahead) + whole_day
        return end + (end < self._instant(first, day)) * (DAY if last.weekday is None else 7 * DAY)
