"""The one parser of dates and times. It keeps every reading of a doubtful date, and guesses nothing."""

import datetime
import re
from functools import lru_cache
from typing import Any, NamedTuple

from costcolor._model.calendar import DAY

Date = tuple[int | None, int, int]  # year, month and day

_MONTHS = (
    *("jan(?:uary?)?", "feb(?:ruary?)?", "mar(?:ch)?|mär(?:z)?", "apr(?:il)?", "ma[yi]", "jun[ei]?"),
    *("jul[yi]?", "aug(?:ust)?", "sep(?:t|tember)?", "o[ck]t(?:ober)?", "nov(?:ember)?", "de[cz](?:ember)?"),
)
_DAYS = (
    *("mon(?:days?|tag)?", "tue(?:s|sdays?)?|dienstag", "wed(?:s|nesdays?)?|mittwoch"),
    *("thu(?:rs?|rsdays?)?|donnerstag", "fri(?:days?)?|freitag", "sat(?:urdays?)?|samstag"),
    "sun(?:days?)?|sonntag",
)
_MONTH = rf"(?:{'|'.join(_MONTHS)})(?![^\W\d])\.?"
_NTH = r"(?:st|nd|rd|th|\.)?"
_YEAR = r"(?:(?:,? |-)(?:\d{4})(?![\d:])|-\d\d(?![\d:]))?"
_DASH = r" ?(?:[-\u2013\u2014]|to) ?"
_HALF = r" ?[ap]\.?m\b\.?"
_TOKENS = {
    "date": r"\d{4}[-/.]\d\d?[-/.]\d\d?(?![\d:])|\d\d?(?P<mark>[-/.])\d\d?(?P=mark)(?:\d{4}|\d\d)(?![\d:])"
    r"|\d\d?/\d\d?(?![\d:])|\d\d?\.\d\d?\.(?![\d.])"
    rf"|\d\d?{_NTH}[ -]?(?:of )?{_MONTH}{_YEAR}|{_MONTH} ?\d\d?(?![\d:]){_NTH}{_YEAR}",
    "weekday": rf"(?:{'|'.join(_DAYS)})\b\.?",
    "clock": rf"t?(?:\d\d?[:.h]\d\d(?::\d\d(?:\.\d+)?)?(?!\d)(?:{_HALF}| ?uhr| ?h\b)?"
    rf"|\d\d?(?:{_HALF}| ?uhr| ?h\b| o'clock))|noon|midday|midnight",
    "dash": r"\.\.+|[-\u2013\u2014]|(?:to|through|thru|bis)\b",
    "word": r"(?:before|after|from|until|till|by)\b",
    "comma": r"[,;|&\n]|and\b",
}
_TOKEN = re.compile(r"[ \t]*(?:(?:at|on) )?(?:" + "|".join(f"(?P<{k}>{v})" for k, v in _TOKENS.items()) + ")")
_ZONE = re.compile(r" ?(?:z|utc|gmt)(?![a-z+-])| ?(?:utc|gmt)?([-+])(\d\d?)(?::?(\d\d))?(?![\d:])")


class Time(NamedTuple):
    dates: tuple[Date, ...] = ()  # two if the day may come first or the month, in that order
    weekday: int | None = None
    clock: int | None = None  # seconds into the day
    offset: int | None = None  # seconds ahead of UTC

    @property
    def has_day(self) -> bool:
        return bool(self.dates) or self.weekday is not None


class Period(NamedTuple):
    first: Time
    last: Time | None = None
    word: str = ""  # such as "before"


def as_time(value: Any) -> Time | None:
    """From the objects of Python, pandas and NumPy."""
    if type(value).__name__ == "datetime64":
        value = value.astype("datetime64[s]").item()
    dates = ((value.year, value.month, value.day),) if isinstance(value, datetime.date) else ()
    if not isinstance(value, datetime.datetime | datetime.time):
        return Time(dates) if dates else None
    offset = value.utcoffset()
    clock = 3600 * value.hour + 60 * value.minute + value.second
    return Time(dates, None, clock, None if offset is None else int(offset.total_seconds()))


@lru_cache(1 << 12)
def periods(text: str) -> list[Period] | None:
    """A list of times and ranges, or None if the text is anything else."""
    try:
        return _periods(_tokens(_spelled_out(re.sub(r"[^\S\n]+", " ", text.casefold()).strip()))) or None
    except ValueError:
        return None


def _spelled_out(text: str) -> str:
    """In "5-6pm" and "10-17 May", the end of the range speaks for its start."""

    def hours(found: re.Match[str]) -> str:
        crosses_noon = int(found[2]) % 12 > int(found[4]) % 12
        return f"{found[1]}{'ap'[(found[5] == 'p') != crosses_noon]}m-{found[3]}"

    start = r"(?<![\w:./-])"
    text = re.sub(rf"{start}((\d\d?)(?:[:.]\d\d)?){_DASH}((\d\d?)(?:[:.]\d\d)? ?([ap])\.?m\b)", hours, text)
    text = re.sub(rf"{start}(\d\d?){_DASH}(\d\d? ?(?:h|uhr)\b)", r"\1h-\2", text)
    return re.sub(rf"{start}(\d\d?){_NTH}{_DASH}(\d\d?{_NTH} ?({_MONTH}{_YEAR}))", r"\1 \3 - \2", text)


def _tokens(text: str) -> list[Time | str]:
    tokens: list[Time | str] = []
    at = 0
    while at < len(text):
        if not (found := _TOKEN.match(text, at)):
            raise ValueError(text)
        kind, at = found.lastgroup or "", found.end()
        word = found[kind]
        if kind == "date":
            tokens.append(Time(_dates(word)))
        elif kind == "weekday":
            tokens.append(Time(weekday=_place(_DAYS, word)))
        elif kind == "clock":
            zone, offset = _ZONE.match(text, at), None
            # In 09:00-10:00 the minus makes a range. Only programs write it before a zone.
            if zone and (not zone[0].lstrip().startswith("-") or word[0] == "t" or word.count(":") == 2):
                offset, at = 3600 * int(zone[2] or 0) + 60 * int(zone[3] or 0), zone.end()
                offset *= -1 if zone[1] == "-" else 1
            tokens.append(Time(clock=_clock(word), offset=offset))
        else:
            tokens.append(word if kind == "word" else kind)
    return tokens


def _place(patterns: tuple[str, ...], word: str) -> int:
    return next(at for at, pattern in enumerate(patterns) if re.search(pattern, word))


def _dates(word: str) -> tuple[Date, ...]:
    numbers = list(map(int, re.findall(r"\d+", word)))
    if re.search(_MONTH, word):
        numbers.insert(1, _place(_MONTHS, word) + 1)
    elif word[:4].isdecimal():
        numbers.reverse()
    elif "." not in word and numbers[0] != numbers[1]:
        readings = [numbers, [numbers[1], numbers[0], *numbers[2:]]]
        if all(0 < reading[1] <= 12 for reading in readings):
            return tuple(map(_date, readings))
        numbers = min(readings, key=lambda reading: reading[1])
    return (_date(numbers),)


def _date(numbers: list[int]) -> Date:
    day, month, *rest = numbers
    year = rest[0] + 2000 * (rest[0] < 100) if rest else None
    datetime.date(year or 2000, month, day)  # refuses a day that does not exist
    return year, month, day


def _clock(word: str) -> int:
    if word.isalpha():
        return DAY if word == "midnight" else DAY // 2
    hour, minute, second = [*map(int, re.findall(r"\d+", word)), 0, 0][:3]
    if half := re.search(r"([ap])\.?m", word):
        if hour > 12:
            raise ValueError(word)
        hour = hour % 12 + 12 * (half[1] == "p")
    if hour > 24 or max(minute, second) > 59:
        raise ValueError(word)
    return 3600 * hour + 60 * minute + second


def _joined(tokens: list[Time | str]) -> list[Time | str]:
    """A weekday, a date and a time of day in a row are one time. A comma may stand between them."""
    joined: list[Time | str] = []
    for token in tokens:
        back = 2 if joined[-1:] == ["comma"] else 1
        before = joined[-back] if len(joined) >= back else None
        if isinstance(token, Time) and isinstance(before, Time) and before.clock is None:
            if token.clock is not None:
                joined[-back:] = [before._replace(clock=token.clock, offset=token.offset)]
                continue
            if token.dates and not before.dates:
                joined[-back:] = [before._replace(dates=token.dates)]
                continue
        joined.append(token)
    return joined


def weekdays_between(first: int, last: int) -> list[int]:
    """With both ends, and through the weekend if need be."""
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]


def _weekdays_listed(tokens: list[Time | str]) -> list[Time | str]:
    """In "Mon-Fri 9:00-12:00", the hours are those of each day."""
    for at in range(len(tokens) - 3):
        first, dash, last, clock = tokens[at : at + 4]
        if not (
            isinstance(first, Time) and dash == "dash" and isinstance(last, Time) and isinstance(clock, Time)
        ):
            continue
        if first.weekday is not None and last.weekday is not None and clock.clock is not None:
            stop = at + (6 if tokens[at + 4 : at + 5] == ["dash"] else 4)
            days = weekdays_between(first.weekday, last.weekday)
            listed = [token for day in days for token in (Time(weekday=day), *tokens[at + 3 : stop], "comma")]
            return [*tokens[:at], *listed, *_weekdays_listed(tokens[stop:])]
    return tokens


def _periods(tokens: list[Time | str]) -> list[Period]:
    found: list[Period] = []
    word, day = "", Time()
    for at, token in enumerate(joined := _joined(_weekdays_listed(tokens))):
        before = joined[at - 1] if at else "comma"
        if isinstance(token, str):
            if word or (token == "dash" and not (isinstance(before, Time) and found[-1].last is None)):
                raise ValueError(token)
            if token in ("until", "till") and isinstance(before, Time) and found[-1].word == "from":
                token = "dash"
            elif token not in ("comma", "dash") and isinstance(before, Time) and before.clock is None:
                found.pop()  # as in "Tue after 15:00"
            word = "" if token == "comma" else token
        elif word == "dash":
            found[-1], word = Period(found[-1].first, token), ""
            if token.has_day and token.clock is not None and found[-1].first.clock is None:
                raise ValueError(token)  # from a day to an hour, or that hour on each day
        else:
            # A time of day alone is on the day that was named last.
            day = token if token.has_day else day
            found.append(Period(day._replace(clock=token.clock, offset=token.offset), None, word))
            word = ""
    if word:
        raise ValueError(word)
    return found
