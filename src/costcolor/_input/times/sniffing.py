"""Dates and times of day, as far as is needed to recognise them and to put them in order."""

import re
import time
from collections.abc import Sequence
from itertools import pairwise

from costcolor._model.calendar import DAY

_DATE = r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)(?![\d:])"
_CLOCK = r"(?<![\d:])(\d\d?):(\d\d)(?::(\d\d))?(?:\s?([ap])m\b)?"
_HOURS = (
    r"\d\d?h?\s?[-\u2013]\s?\d\d?h?|(?:hour|hora|stunde|he|h)\s?\d\d?(?:q\d|[ab])?|\d\d?\s?(?:h|uhr|[ap]m)"
)
_WORDY_DATE = r"(?:\d\d?\W{1,2})?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W{1,2}\d[\d, ]*"
_HEADING = (
    r"\b(january|february|march|april|may|june|july|august|(septem|octo|novem|decem)ber|\w+day|round|week"
    r"|day|group|pool|division|finals?|half|leg|morning|afternoon|evening|spieltag|runde)\b"
)


def has_date(text: str) -> bool:
    return bool(re.search(_DATE, text[:40]) or re.match(_WORDY_DATE, text, re.IGNORECASE))


def has_clock(text: str) -> bool:
    return bool(re.search(_CLOCK, text[:40], re.IGNORECASE) or re.fullmatch(_HOURS, text, re.IGNORECASE))


def is_time(text: str) -> bool:
    return has_date(text) or has_clock(text)


def is_heading(text: str) -> bool:
    """Such as `March`, `Saturday` or `Round 3`."""
    return is_time(text) or bool(re.search(_HEADING, text[:200], re.IGNORECASE))


def is_unix_time(text: str) -> bool:
    """In seconds or milliseconds, from 2001 to 2064."""
    return bool(re.fullmatch(r"[12][0-9]{9}(?:[0-9]{3})?(?:\.0)?", text))


def from_unix_time(text: str) -> str:
    return time.strftime("%Y-%m-%d %H:%M:%SZ", time.gmtime(int(text[:10]))).replace(":00Z", "Z")


def time_order(names: Sequence[str]) -> list[int] | None:
    """The places of slots with these names from the earliest to the latest, or None if that is their order.

    Going by the usual direction of a step, rather than by sorting, leaves a change of the clocks in place.
    """
    readings = [[_moment(name, day_first) for name in names] for day_first in (True, False)]
    known = [[moment for moment in moments if moment] for moments in readings if all(moments)]
    if not known or len(names) < 2:
        return None
    # 05/06 is the day or the month first, whichever keeps the slots closer together.
    moments = min(known, key=lambda moments: max(moments)[0] - min(moments)[0])
    order = list(range(len(names)))
    steps = [later[1] - earlier[1] for earlier, later in pairwise(moments) if earlier[0] == later[0]]
    if not moments[0][0]:  # without dates, a step may pass midnight
        steps = [DAY // 2 - (DAY // 2 - step) % DAY for step in steps]
    # Of a few times without dates, such as 06:00 and 22:00, the later may well come first.
    is_evident = moments[0][0] > 0 or (len(steps) > 1 and len(set(steps)) <= 2 and min(steps) >= -DAY // 6)
    if is_evident and sum(step < 0 for step in steps) > sum(step > 0 for step in steps):
        order.reverse()
    order.sort(key=lambda place: moments[place][0])
    return None if order == sorted(order) else order


def _moment(name: str, day_first: bool) -> tuple[int, int] | None:
    """A number for the day, or 0, and the seconds into it."""
    day = 0
    if date := re.search(_DATE, name[:40]):
        year, month, number = map(
            int, date.group(*((1, 2, 3) if date[1] else (6, 5, 4) if day_first else (6, 4, 5)))
        )
        if month > 12:
            return None
        day, name = (year * 12 + month) * 31 + number, name[date.end() :]
    if clock := re.search(_CLOCK, name[:40], re.IGNORECASE):
        hour = int(clock[1]) % 12 + 12 * (clock[4] in "pP") if clock[4] else int(clock[1])
        return day, 3600 * hour + 60 * int(clock[2]) + int(clock[3] or 0)
    if (date and name.strip().isdecimal() and len(name) < 5) or re.fullmatch(
        _HOURS, name.strip(), re.IGNORECASE
    ):
        return day, 3600 * int(re.findall(r"\d+", name)[0])
    return (day, 0) if date else None
