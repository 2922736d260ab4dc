"""The public `read_slots`."""

import datetime

import numpy as np

from costcolor._errors import InputError, brief, note
from costcolor._input.prices.series import Column, slot_ends, slot_names
from costcolor._input.tables.dialects import plain_table
from costcolor._input.tables.header import below, first_header
from costcolor._input.tables.names import has_role
from costcolor._input.tables.rows import Table, open_table
from costcolor._input.tables.source import File, Source, load
from costcolor._input.times.calendars import day_number, name_of
from costcolor._input.times.grammar import Period, periods, weekdays_between
from costcolor._input.times.lengths import as_pause
from costcolor._input.times.sniffing import is_time
from costcolor._model.calendar import DAY, EPOCH, FIRST_MONDAY
from costcolor._model.costs import NamedSlots

_MAX_SLOTS = 2_000_000


def read_slots(
    file: File | None = None,
    *,
    dates: str | None = None,
    days: str | None = None,
    hours: str | None = None,
    every: "str | datetime.timedelta | None" = None,
    sheet: str | int | None = None,
) -> list[str]:
    """A list of slots for `solve`: from a file, or made from its dates and hours.

    Args:
        file: A table with a slot in each row, and perhaps a column with its end.
        dates: Dates and ranges, such as "2027-03-06..2027-05-29".
        days: The days of the week to keep, such as "Sat" or "Mon-Fri".
        hours: From the first slot's start to the last one's end, such as "09:00-12:00,13:00-15:00".
        every: A slot's length, such as "10min"; by default, an hour.
        sheet: A workbook's sheet, by name or by number from 1.

    >>> read_slots(dates="2027-03-06..2027-03-13", days="Sat", hours="09:00-11:00")
    ['2027-03-06 09:00', '2027-03-06 10:00', '2027-03-13 09:00', '2027-03-13 10:00']
    """
    if (file is None) == (not (dates or days or hours)) or (file is not None and every):
        raise InputError("give the slots either as a file, or by their dates, days and hours")
    if file is not None:
        return _from_file(load(file, sheet=sheet))
    weekdays = _weekdays(days) if days else None
    step = as_pause(every or "1h", "--every").seconds
    if not step:
        raise InputError(f"--every takes a time such as 10min, not {brief(every)}")
    stride, hours = max(step // DAY, 1), hours or ("00:00-24:00" if every and step < DAY else None)
    if dates:
        numbers = [day for day in _dates(dates) if weekdays is None or (day - FIRST_MONDAY) % 7 in weekdays]
        numbers = [day for day in numbers if weekdays or (day - numbers[0]) % stride == 0]
    else:
        numbers = [FIRST_MONDAY + day for day in weekdays or [0]]
    times = _hours(hours, step) if hours else [(0, DAY)]
    if not 0 < len(numbers) * len(times) <= _MAX_SLOTS:
        raise InputError(f"these dates and hours give {len(numbers) * len(times):,} slots")

    def name(seconds: int) -> str:
        moment = EPOCH + datetime.timedelta(seconds=seconds)
        day = moment.date().isoformat() if dates else f"{moment:%a}" * bool(days)
        return f"{day} {name_of(moment.time())}".strip() if hours else day

    ends = {name(day * DAY + start): name(day * DAY + end) for day in numbers for start, end in times}
    return NamedSlots(ends, ends if hours else {})


def _parsed(text: str, flag: str, example: str, part: str) -> list[Period]:
    found = periods(text) or []
    parts = {
        "dates" if time.dates and time.dates[0][0] else "clock" if not time.has_day else "weekday"
        for period in found
        for time in period[:2]
        if time
    }
    if parts != {part} or any(period.word for period in found):
        raise InputError(f"{flag} takes a list or a range such as {example}, not {brief(text)}")
    return found


def _weekdays(text: str) -> list[int]:
    found: list[int] = []
    for first, last, _ in _parsed(text, "--days", "Sat,Sun or Mon-Fri", "weekday"):
        found += weekdays_between(first.weekday or 0, (last or first).weekday or 0)
    return list(dict.fromkeys(found))


def _dates(text: str) -> list[int]:
    found = _parsed(text, "--dates", "2027-03-06..2027-05-29", "dates")
    days: set[int] = set()
    for first, last, _ in found:
        if len(first.dates) > 1 or len((last := last or first).dates) > 1:
            raise InputError(f"--dates: in {brief(text)} the day or the month may be first; write 2027-03-31")
        days.update(range(day_number(first.dates[0]), day_number(last.dates[0]) + 1))
    return sorted(days)


def _hours(text: str, step: int) -> list[tuple[int, int]]:
    """The starts and ends of a day's slots."""
    times: list[tuple[int, int]] = []
    for first, last, _ in _parsed(text, "--hours", "09:00-13:00", "clock"):
        start = first.clock or 0
        length = ((last.clock or 0) - start) % DAY or DAY if last else min(step, DAY)
        size = length if step >= DAY else step
        if length % size:
            note(f"--hours {text}: the last {length % size // 60} min are too short for a slot")
        times += [(at, at + size) for at in range(start, start + length - size + 1, size)]
    return sorted(set(times))


def _from_file(source: Source) -> NamedSlots:
    def is_header(cells: list[str]) -> bool:
        return all(not any(map(str.isdigit, cell)) and not periods(cell) for cell in cells) and any(
            has_role(cell, "time", "slot name", "round") for cell in cells
        )

    source, delimiter, *_ = plain_table(source, finds_ends=False)
    table = open_table(source, delimiter, lambda cells: len(cells) > 1 and is_header(cells), 1)
    lines = [text.strip('"') for _, text in source.lines("#")]
    is_list = table.delimiter == " " or all(len(periods(line) or ()) == 1 for line in lines[1:])
    rows = list((Table(source, "\x1f") if is_list and "," not in "".join(lines[:1]) else table).rows())
    header = first_header(rows[:5], is_header)
    rows = below(source, rows, header)
    if not rows:
        raise source.error("has no slots")
    width = max(len(row.cells) for row in rows)
    columns = [
        Column(header.cell(at) if header else "", [row.cell(at) for row in rows]) for at in range(width)
    ]
    slots = slot_names(source, columns) or []
    for at in np.flatnonzero([not name for name in slots]):
        raise source.error("this slot has no name", rows[at].line)
    if any(map(is_time, slots)) and (odd := [name for name in slots if len(periods(name) or ()) != 1]):
        source.note(f"{brief(odd[0])} is no time that we know, so the slots are only names, all on one day")
    return NamedSlots(slots, dict(zip(slots, slot_ends(columns, slots) or (), strict=False)))
