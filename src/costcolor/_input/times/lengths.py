"""Lengths: a number of slots, or a time such as `45min`."""

import datetime
import numbers
import re
from typing import Any

from costcolor._errors import InputError, brief
from costcolor._model.calendar import DAY
from costcolor._model.demands import UNLIMITED, Pause

_UNITS = {"s(?:ec(?:ond)?s?)?": 1, "m(?:in(?:ute)?[sn]?)?": 60, "h(?:(?:ou)?rs?)?|std": 3600}
_UNITS |= {"d(?:ays?)?|tage?": DAY, "w(?:eeks?)?": 7 * DAY}
_PART = re.compile(rf"([0-9]{{1,9}}(?:[.,][0-9]{{1,9}})?) ?({'|'.join(_UNITS)})(?![a-z])[.,]? ?")
_CLOCK = re.compile(r"([0-9]{1,4})[:h]([0-5][0-9])(?::([0-5][0-9]))?")


def as_pause(value: Any, what: str) -> Pause:
    if type(value).__name__ == "timedelta64":
        value = value.astype("timedelta64[s]").item()
    if isinstance(value, datetime.timedelta) and value.total_seconds() >= 0:
        return Pause(0, round(value.total_seconds()))
    if isinstance(value, str):
        text = " ".join(value.casefold().split())
        if whole := re.fullmatch(r"([0-9]{1,30})(?:[.,]0{1,2})?(?: ?slots?)?", text):
            return Pause(min(int(whole[1]), UNLIMITED))
        if text and (seconds := _seconds(text)) is not None:
            return Pause(0, seconds)
    elif isinstance(value, numbers.Real) and not isinstance(value, bool) and value % 1 == 0 and not value < 0:
        return Pause(min(int(value), UNLIMITED))  # type: ignore[call-overload]
    raise InputError(f"{what} must be a whole number, 0 or more, or a time such as 30min, not {brief(value)}")


def _seconds(text: str) -> int | None:
    total, at = 0.0, 0
    while at < len(text):
        if clock := _CLOCK.fullmatch(text, at):
            return round(total) + 3600 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3] or 0)
        if not (part := _PART.match(text, at)):
            return None
        unit = next(size for pattern, size in _UNITS.items() if re.fullmatch(pattern, part[2]))
        total, at = total + unit * float(part[1].replace(",", ".")), part.end()
    return round(total)
