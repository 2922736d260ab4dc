"""Calendar files (RFC 5545): one for all, and one for each machine."""

import datetime
import os
import re
import unicodedata
import uuid
from collections import Counter
from collections.abc import Iterable
from typing import Any

import icalendar

from costcolor._errors import InputError
from costcolor._model.schedule import Schedule
from costcolor._model.text import storable
from costcolor._output.files import write_atomically
from costcolor._output.formats import check_dated
from costcolor._output.handout import Event, Handout

_NAMESPACE = uuid.UUID("5b0c7a1e-3c54-4d0b-9a51-0c057c0104e1")
_VERSIONS_SINCE = datetime.datetime(2025, 1, 1, tzinfo=datetime.UTC)
_END = b"END:VCALENDAR\r\n"
_RESERVED = re.compile(r"(?i)(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)")
_MAX_NAME_BYTES = 120


class Calendars:
    """Each event is written once, however many calendars have it."""

    def __init__(self, handout: Handout) -> None:
        self._handout, self._now = handout, datetime.datetime.now(datetime.UTC).replace(microsecond=0)
        seen: Counter[tuple[str, ...]] = Counter()
        self._texts = {}
        for event, ends in zip(handout.by_task, handout.result.edges, strict=True):
            # Neither the slot, the sides nor the other tasks may change a UID.
            pair = tuple(map(str, ends))
            pair = tuple(sorted(pair)) if handout.setting.aims.swap_sides else pair
            seen[pair] += 1
            if event.slot >= 0:
                self._texts[event.task] = self._event(
                    event, uuid.uuid5(_NAMESPACE, ascii((pair, seen[pair])))
                )
        self._zone = b""
        if handout.calendar and handout.calendar.zone and handout.events:
            first, last = handout.events[0].start.date(), handout.events[-1].end.date()
            year = datetime.timedelta(days=366)
            self._zone = icalendar.Timezone.from_tzid(
                handout.calendar.zone, first_date=first - year, last_date=last + year
            ).to_ical()

    def _event(self, event: Event, uid: uuid.UUID) -> bytes:
        entry = icalendar.Event()
        is_date = not isinstance(event.start, datetime.datetime)
        notes = [f"{name}: {cell}" for name, cell in self._handout.notes(event)]
        texts = {"summary": event.title, "location": event.place, "description": "\n".join(notes)}
        fields = {
            "uid": str(uid),
            "dtstamp": self._now,
            "sequence": int((self._now - _VERSIONS_SINCE).total_seconds()),  # the later export wins
            "dtstart": self._instant(event.start),
            "dtend": self._instant(event.end + datetime.timedelta(days=is_date)),
        }
        for name, value in (fields | {name: _plain(text) for name, text in texts.items() if text}).items():
            entry.add(name, value)
        return bytes(entry.to_ical())

    def _instant(self, time: Any) -> Any:
        """A bare offset has no place in the format, and an hour that comes twice is unclear in local time."""
        if getattr(time, "tzinfo", None) and (isinstance(time.tzinfo, datetime.timezone) or time.fold):
            return time.astimezone(datetime.UTC)
        return time

    def of(self, events: Iterable[Event], name: str) -> bytes:
        calendar = icalendar.Calendar()
        for key, value in {
            "prodid": "-//costcolor//EN",
            "version": "2.0",
            "x-wr-calname": icalendar.vText(_plain(name)),
        }.items():
            calendar.add(key, value)
        head = bytes(calendar.to_ical()).removesuffix(_END)
        return b"".join([head, self._zone, *(self._texts[event.task] for event in events), _END])


def _plain(text: str) -> str:
    return storable(text.replace("\r\n", "\n").replace("\r", "\n").replace("\x7f", ""))


def to_ics(result: Schedule) -> bytes:
    handout = Handout(result)
    return Calendars(handout).of(handout.events, "Schedule")


def file_names(names: Iterable[str]) -> list[str]:
    """Safe on every system, and different even where case and accents' forms are not told apart."""
    found, taken = [], set()
    for name in names:
        stem = "".join("_" if c in '<>:"/\\|?*~' or unicodedata.category(c)[0] == "C" else c for c in name)
        stem = (
            unicodedata.normalize("NFC", stem).encode()[:_MAX_NAME_BYTES].decode(errors="ignore").strip(" .-")
            or "_"
        )
        stem = candidate = "_" * bool(_RESERVED.match(stem)) + stem
        number = 1
        while (key := unicodedata.normalize("NFKD", candidate.upper().casefold())) in taken:
            number += 1
            candidate = f"{stem} ({number})"
        taken.add(key)
        found.append(f"{candidate}.ics")
    return found


def write_calendars(result: Schedule, folder: str) -> None:
    check_dated(result._setting, folder)
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {error.strerror or error}") from error
    handout = Handout(result)
    calendars = Calendars(handout)
    for person, name in zip(
        handout.people, file_names(person.name for person in handout.people), strict=True
    ):
        path = os.path.join(folder, name)
        if person.events or os.path.exists(path):  # an earlier calendar must not keep what is left out now
            write_atomically(path, calendars.of(person.events, person.name), follow_links=False)
