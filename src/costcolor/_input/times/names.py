"""Cells that list slots by name or index, such as `early late` or `3-5`."""

import re
from collections import defaultdict

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._input.times.grammar import periods
from costcolor._model.costs import Costs
from costcolor._model.spans import FOREVER
from costcolor._model.text import some

_TOKEN = re.compile(r"\.\.+|[-\u2013\u2014]|(?:[^\s,;|.\u2013\u2014-]|\.(?!\.))+")
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::00(?:\.0+)?)?z?")
_MAX_TOKENS = 24
_Key = tuple[str, ...]


def _key(text: str) -> _Key:
    """The same for `2:00` and `02:00:00`, in any letter case."""
    tokens = _TOKEN.findall(re.sub(r"(?<=\d)t(?=\d)", " ", text.casefold()))
    return tuple(
        f"{int(clock[1])}:{clock[2]}"
        if (clock := _CLOCK.fullmatch(token))
        else "-"
        if re.match(r"\.\.|[\u2013\u2014]", token)
        else token.removesuffix(".0")
        for token in tokens
    )


class SlotNames:
    """Spans are in time order."""

    def __init__(self, costs: Costs, slots: int | None) -> None:
        self._slots = slots
        self._by_time = None if costs.by_time is None else costs.by_time.tolist()
        self._moments = np.argsort(self._by_time).tolist() if self._by_time else None
        self._named: dict[_Key, list[int]] = defaultdict(list)
        short: dict[_Key, list[int]] = defaultdict(list)
        self._names = costs.names or []
        for moment, slot in enumerate(self._by_time or range(len(self._names))):
            key = _key(self._names[slot])
            self._named[key].append(moment)
            # A longer name also answers to its date, its time of day, and both.
            at = next((at for at, token in enumerate(key) if ":" in token), None)
            if at is not None:
                clock = _key(re.sub(r"\+.*", "", key[at]))
                for part in {key[:at], clock, key[:at] + clock}:
                    short[part].append(moment)
        self._full = set(self._named)
        self.are_ranges = bool(self._names) and all(period.last for period in periods(self._names[0]) or ())
        self._named = {**short, **self._named}
        self._longest = min(max(map(len, self._named), default=1), _MAX_TOKENS)

    def has(self, cell: str) -> bool:
        return _key(cell) in self._full

    def has_indices(self, cell: str) -> bool:
        key = _key(cell)
        return (
            all(word == "-" or (word.isdecimal() and (word,) not in self._named) for word in key)
            and bool(key)
            and key not in self._named
            and not self._names[0].isdecimal()
        )

    def listed(self, cell: str, where: str) -> list[range]:
        """The slots of a list of names and ranges."""
        key, at, spans = _key(cell), 0, []
        while at < len(key):
            first, at = self._next(key, at, cell, where)
            if key[at : at + 1] in (("-",), ("to",)):
                last, at = self._next(key, at + 1, cell, where)
                if (
                    len(first) > 1
                    and len(first) == len(last)
                    and all(a <= b for a, b in zip(first, last, strict=True))
                ):
                    spans += [range(a, b + 1) for a, b in zip(first, last, strict=True)]  # on each day
                elif first[0] > last[-1] or not (_is_run(first) and _is_run(last)):
                    raise InputError(
                        f"{where}: the range in {brief(cell)} does not run from one slot to a later one"
                    )
                else:
                    spans.append(range(first[0], last[-1] + 1))
            else:
                spans += [range(moment, moment + 1) for moment in first]
        return spans

    def span(self, cell: str, where: str) -> range:
        """The moments of one name: several if it is a day, or the hour that occurs twice in autumn."""
        key = _key(cell)
        moments, at = self._next(key, 0, cell, where)
        if at < len(key) or not _is_run(moments):
            raise InputError(f"{where}: {brief(cell)} names more than one slot")
        return range(moments[0], moments[-1] + 1)

    def moment(self, slot: int) -> int:
        return slot if self._moments is None else self._moments[slot]

    def _next(self, key: _Key, at: int, cell: str, where: str) -> tuple[list[int], int]:
        for stop in range(min(at + self._longest, len(key)), at, -1):
            if key[at:stop] in self._named:
                return self._named[key[at:stop]], stop
        word = "".join(key[at : at + 1])
        has_numbers_for_names = any(map(str.isdecimal, self._names[:1]))
        if (
            not re.fullmatch("[0-9]{1,15}", word)
            or int(word) >= (self._slots or FOREVER)
            or has_numbers_for_names
        ):
            known = (
                f"the slots are {some(list(map(brief, self._names[:4])), len(self._names), 4)}"
                if self._names
                else "slots count from 0"
            )
            unknown = word if word != "-" and len(key) > 1 and not self._names else cell
            raise InputError(f"{where}: there is no slot {brief(unknown)}; {known}")
        return [self.moment(int(word))], at + 1


def _is_run(moments: list[int]) -> bool:
    return moments[-1] - moments[0] < len(moments) or (len(moments) == 2 and moments[1] - moments[0] <= 4)
