"""When each slot starts and ends, and which day it is on."""

import datetime
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from costcolor._model.types import Array

DAY = 86_400
EPOCH = datetime.datetime(1970, 1, 1)
FIRST_MONDAY = 4  # in days since the epoch
# What the slots' names say: whole dates, dates with times, days of the week, or only times of day.
Kind = Literal["dates", "times", "weekdays", "clock"]


@dataclass(frozen=True, eq=False)
class Calendar:
    """Slots are in time order. Times are seconds since 1970: in UTC if there are offsets, and else local."""

    kind: Kind
    start: Array
    end: Array
    offset: Array | None = None  # by slot: the seconds by which its clock is ahead of UTC
    zone: str | None = None  # its name in the time zone database, if that is known

    @property
    def is_dated(self) -> bool:
        return self.kind in ("dates", "times")

    @cached_property
    def local_start(self) -> Array:
        return self.start if self.offset is None else self.start + self.offset

    @cached_property
    def local_end(self) -> Array:
        return self.end if self.offset is None else self.end + self.offset

    @cached_property
    def day(self) -> Array:
        """By slot: the number of its day, among those that have slots. Without dates there is one day."""
        days = self.local_start // DAY * (self.kind != "clock")
        return np.cumsum(np.diff(days, prepend=days[:1]) != 0)

    @cached_property
    def holes(self) -> Array:
        """The slots before which time passes: a lunch break, a night."""
        return np.flatnonzero(self.start[1:] > self.end[:-1]) + 1

    @cached_property
    def length(self) -> int:
        """The seconds of the shortest slot."""
        return int((self.end - self.start).min())

    @cached_property
    def is_regular(self) -> bool:
        """Whether a length of time is the same number of slots everywhere."""
        return bool((self.start[1:] == self.end[:-1]).all() and not np.ptp(self.end - self.start))

    def first_after(self, last: Array, seconds: int | Array) -> Array:
        """The first slots that start this long after the slots `last` have ended."""
        found = np.searchsorted(np.maximum.accumulate(self.start), self.end[last] + seconds)
        later: Array = np.where(seconds, np.maximum(found, last + 1), last + 1)
        return later

    def starts_at(self, slot: int) -> datetime.datetime:
        return self._datetime(int(self.start[slot]), slot)

    def ends_at(self, slot: int) -> datetime.datetime:
        return self._datetime(int(self.end[slot]), slot)

    def _datetime(self, seconds: int, slot: int) -> datetime.datetime:
        moment = EPOCH + datetime.timedelta(seconds=seconds)
        if self.offset is None:
            return moment
        zone: datetime.tzinfo = datetime.timezone(datetime.timedelta(seconds=int(self.offset[slot])))
        if self.zone:
            from zoneinfo import ZoneInfo

            zone = ZoneInfo(self.zone)
        return moment.replace(tzinfo=datetime.UTC).astimezone(zone)


def free_from(calendar: Calendar | None, stop: Array, pauses: Array) -> Array:
    """The first slot that is open again after a task that stops there, and its pause."""
    free: Array = stop + pauses[..., 0]
    if calendar is not None and pauses[..., 1].any():
        free = np.maximum(free, calendar.first_after(stop - 1, pauses[..., 1]))
    return free
