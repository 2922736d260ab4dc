"""The calendar that slots' names make."""

import datetime
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._input.times.grammar import Date, Period, Time, as_time, periods
from costcolor._model.calendar import DAY, EPOCH, FIRST_MONDAY, Calendar, Kind
from costcolor._model.costs import Costs
from costcolor._model.types import Array

_HOUR = 3600  # the length of a slot that is alone, and the most that clocks go back
_ANY_YEARS = range(2000, 2028)  # in these, each date falls on each day of the week


def day_number(date: Date, year: int = 0) -> int:
    return datetime.date(date[0] or year, date[1], date[2]).toordinal() - EPOCH.toordinal()


def name_of(slot: Any) -> str:
    """The name of a slot that is given as an object."""
    if isinstance(slot, str) or not (time := as_time(slot)):
        return str(slot)
    if time.clock is None or time.offset is not None:
        return str(slot.isoformat())
    hours, seconds = divmod(time.clock, _HOUR)
    clock = f"{hours:02}:{seconds // 60:02}:{seconds % 60:02}".removesuffix(":00")
    return " ".join([*("{:04}-{:02}-{:02}".format(*date) for date in time.dates), clock])


def zone_of(slot: Any) -> str | None:
    zone = getattr(slot, "tzinfo", None)
    return getattr(zone, "key", None) or getattr(zone, "zone", None)


def with_calendar(costs: Costs, ends: Sequence[str] | None = None, zone: str | None = None) -> Costs:
    """Slots that have dates are put in time order. If a name is no time, there is no calendar."""
    slots: list[Period] = []
    for name in costs.names or ():
        if not (found := periods(name)) or len(found) > 1 or found[0].word:
            return costs
        slots += found
    for at, end in enumerate(ends if ends and len(ends) == len(slots) else ()):
        if not (found := periods(end)) or len(found) > 1 or found[0].last or found[0].first.clock is None:
            raise InputError(f"the end of the slot {costs.slot_name(at)} is {brief(end)}, which is no time")
        slots[at] = Period(slots[at].first, found[0].first)
    shapes = {(bool(time.dates), time.has_day, time.clock is None, time.offset is None) for time, *_ in slots}
    if len(shapes) != 1:
        slots = _midnights_filled(slots)
    if not slots:
        return costs
    order = costs.in_time(np.arange(len(slots)))
    calendar = _calendar([slots[at] for at in order.tolist()], zone)
    if (np.diff(calendar.start) < -_HOUR * (calendar.offset is None)).any():
        order = order[np.argsort(calendar.start, kind="stable")]
        calendar = _calendar([slots[at] for at in order.tolist()], zone)
    return replace(costs, calendar=calendar, by_time=order if (np.diff(order) < 0).any() else None)


def _midnights_filled(slots: list[Period]) -> list[Period]:
    """Spreadsheets leave out a time of 00:00, and people leave out a day that stays the same."""
    if not slots or not slots[0].first.has_day or len({slot.first.offset is None for slot in slots}) > 1:
        return []
    filled, day = [], slots[0].first
    for slot in slots:
        day = slot.first if slot.first.has_day else day
        filled.append(
            slot._replace(first=day._replace(clock=slot.first.clock or 0, offset=slot.first.offset))
        )
    return filled if len({bool(slot.first.dates) for slot in filled}) == 1 else []


def _calendar(slots: list[Period], zone: str | None) -> Calendar:
    times = [slot.first for slot in slots]
    first = times[0]
    kind: Kind = "weekdays" if first.has_day else "clock"
    start = np.array([time.clock or 0 for time in times], np.int64)
    if first.dates:
        # 05/06 has the day or the month first, whichever keeps the slots closer together.
        start += DAY * min((_days(times, reading) for reading in (0, -1)), key=np.ptp)
        if all(time.dates[0][0] for time in times):
            kind = "dates" if first.clock is None else "times"
    elif first.has_day:
        start = _unwrapped(start + [DAY * (FIRST_MONDAY + (time.weekday or 0)) for time in times], 7 * DAY)
    else:
        start = _unwrapped(start, DAY)
    offset = None if first.offset is None else np.array([time.offset for time in times], np.int64)
    start -= 0 if offset is None else offset
    steps = np.diff(np.sort(start))
    usual = DAY if first.clock is None else int(steps[steps > 0].min()) if steps.any() else _HOUR
    return Calendar(kind, start, start + [_length(slot) or usual for slot in slots], offset, zone)


def _unwrapped(start: Array, period: int) -> Array:
    """A step back is into the next day or week, unless it is the clocks that go back."""
    unwrapped: Array = start + period * np.cumsum(np.diff(start, prepend=start[0]) <= -_HOUR)
    return unwrapped


def _days(times: list[Time], reading: int) -> Array:
    dates = [time.dates[reading] for time in times]
    # Without years, any that has the right weekdays will do.
    later = np.cumsum(np.diff([date[1] for date in dates], prepend=0) < -6).tolist()
    days = None
    for year in _ANY_YEARS:
        with suppress(ValueError):
            days = np.array([day_number(date, year + more) for date, more in zip(dates, later, strict=True)])
            if dates[0][0] or times[0].weekday in (None, (days[0] - FIRST_MONDAY) % 7):
                break
    if days is None:
        raise InputError("the slots' dates need their years")
    return days


def _length(slot: Period) -> int:
    first, last = slot.first, slot.last
    if last is None:
        return 0
    length = (DAY if last.clock is None else last.clock) - (first.clock or 0)
    if first.offset is not None and last.offset is not None:
        length += first.offset - last.offset
    if first.dates and last.dates:
        year = first.dates[0][0] or _ANY_YEARS[0]
        days = [day_number(last.dates[at], year) - day_number(first.dates[at], year) for at in (0, -1)]
        return max(length + DAY * min(days, key=abs), 0)
    return length % DAY
