"""Columns of cells with a row for each slot: which one is the price, and which name the slots."""

import itertools
import re
from collections.abc import Callable, Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from costcolor._errors import brief
from costcolor._input.tables.amounts import is_amount, is_blank
from costcolor._input.tables.names import column_called, has_role, is_role, words
from costcolor._input.tables.source import Source
from costcolor._input.times.grammar import periods
from costcolor._input.times.sniffing import from_unix_time, has_clock, has_date, is_time, is_unix_time
from costcolor._model.text import shortened, simplified, some

_STRONG, _WEAK, _POSSIBLE, _NO = 3, 2, 1, 0
_QUALIFIERS = (
    "per",
    "for",
    "in",
    "of",
    "by",
    "at",
    "with",
    "without",
    "inc",
    "incl",
    "ex",
    "exc",
    "excl",
    "no",
)


class Column(NamedTuple):
    name: str
    cells: list[str]
    path: str = ""  # in JSON, the list that it is a field of

    @property
    def title(self) -> str:
        return ".".join(filter(None, (self.path, self.name)))

    def is_mostly(self, test: Callable[[str], object]) -> bool:
        sample = list(islice((cell for cell in self.cells if not is_blank(cell)), 200))
        return 2 * sum(map(bool, map(test, sample))) > len(sample)

    @property
    def has_fractions(self) -> bool:
        return any(re.search(r"[.,]\d*[1-9]", cell) for cell in self.cells)

    @property
    def counts_rows(self) -> bool:
        first = self.cells[0]
        return (
            first in ("0", "1")
            and self.cells[2:3] != []
            and self.cells == [str(int(first) + n) for n in range(len(self.cells))]
        )

    def likelihood(self) -> int:
        """That this is the price."""
        priced = names_price(self.name)
        if self.is_mostly(is_unix_time):
            return _NO
        if not (any(map(is_amount, self.cells)) if priced else self.is_mostly(is_amount)):
            return _NO
        # The last word that says anything is what the column is: a price zone, or a zone price.
        head = takewhile(lambda word: word not in _QUALIFIERS, words(re.split(r"[(\[/]", self.name)[0]))
        telling = [word for word in head if is_role(word, "price", "currency", "amount", "no price", "time")]
        is_other = bool(telling) and not is_role(telling[-1], "price", "currency", "amount")
        if "exchange" in words(self.name):
            return _NO if "rate" in words(self.name) else _STRONG if priced else _POSSIBLE
        if priced:
            return (
                _NO if is_other and not self.has_fractions and not re.search("[/€$£]", self.name) else _STRONG
            )
        if is_other or re.search(r"(?i)[(\[]\s*([kmg]wh?|%)\s*[)\]]", self.name):
            return _NO
        return _WEAK if telling else _POSSIBLE


def names_price(name: str) -> bool:
    return has_role(name, "price", "currency") or bool(re.search(r"(?i)(\b[pc] ?/|per_?) ?[km]wh", name))


def price_column(source: Source, columns: list[Column], wanted: str | int | None) -> Column:
    if wanted is not None:
        return _called(source, columns, wanted)
    if len(columns) <= 2 and not any(column.name for column in columns):
        return columns[-1]
    rated = [(column.likelihood(), column) for column in columns]
    if sum(rating > _NO for rating, _ in rated) > 1:
        rated = [
            (rating, column) for rating, column in rated if rating > _POSSIBLE or not column.counts_rows
        ] or rated
    best = max(rating for rating, _ in rated)
    likely = [
        column
        for rating, column in rated
        if rating == best or (best == _WEAK and rating and column.has_fractions)
    ]
    if best > _NO and all(column.cells == likely[0].cells for column in likely):
        return likely[0]
    if best == _NO and len(columns) <= 2 and names_price(columns[-1].name):
        return columns[-1]  # what is wrong with its cells is said later
    numeric = [column for column in columns if column.is_mostly(is_amount)]
    cause = f"cannot tell which of {_listing(columns, likely)} is the price"
    if best == _NO:
        cause = f"has no costs: no price is among {_listing(columns, numeric or columns)}"
    quotes = "" if any(column.name for column in columns) else ", and put names and decimal commas in quotes"
    raise source.error(f"{cause}; choose one with --cost-column (column= in Python){quotes}")


def _listing(columns: list[Column], shown: list[Column]) -> str:
    several = len({column.path for column in shown}) > 1
    places = {id(column): place for place, column in enumerate(columns, 1)}
    titles = [(column.title if several else column.name) or column.title for column in shown]
    return some(
        [
            repr(shortened(title, 90)) if title else f"column {places[id(column)]}"
            for title, column in zip(titles, shown, strict=True)
        ],
        shown=30,
    )


def _called(source: Source, columns: list[Column], wanted: str | int) -> Column:
    for titles in ([column.name for column in columns], [column.title for column in columns]):
        if isinstance(wanted, str) and (place := column_called(titles, wanted)) is not None:
            return columns[place]
    if re.fullmatch(r"[1-9][0-9]{0,5}", str(wanted)) and int(wanted) <= len(columns):
        return columns[int(wanted) - 1]
    part = re.compile(rf"(?i)(?<![^\W_]){re.escape(str(wanted))}(?![^\W_])")
    found = [column for column in columns if part.search(column.title) and column.is_mostly(is_amount)]
    if len(found) > 1:
        found = [column for column in found if column.likelihood() > _NO]
    if len(found) != 1:
        raise source.error(
            f"has no single column {brief(wanted)}; choose from {_listing(columns, found or columns)}"
        )
    return found[0]


def slot_names(source: Source, others: list[Column]) -> list[str] | None:
    others = [
        column._replace(cells=[from_unix_time(cell) if is_unix_time(cell) else cell for cell in column.cells])
        if column.is_mostly(is_unix_time) and (has_role(column.name or "time", "time") or len(others) == 1)
        else column
        for column in others
    ]
    if not others:
        return None
    others.sort(key=_is_end)
    varying = [column for column in others if len(set(column.cells)) > 1] or others
    timed = [column for column in varying if column.is_mostly(is_time)]
    named = [column for column in varying if is_role(simplified(column.name), "slot name")]
    chosen = next(
        iter(
            [
                column
                for column in named
                if len(set(column.cells)) > 1
                and (not timed or column in timed or len(set(column.cells)) == len(column.cells))
            ]
            + timed
            + named
            + varying
        )
    )
    days = [column for column in others if _is_day(column)]
    hours = [column for column in others if _is_hour(column)]
    names = chosen.cells
    if days and hours and chosen in days + hours:
        names = [
            f"{day} {hour}".strip()
            for day, hour in zip(_filled_down(days[0].cells), hours[0].cells, strict=True)
        ]
    _refuse_several_series(source, names, [column for column in others if column not in timed + days + hours])
    return names


def slot_ends(others: list[Column], names: list[str]) -> list[str] | None:
    """The cells of a column that says when each slot ends, if it is not what names the slots."""
    for column in others:
        times = (periods(cell) or [] for cell in column.cells)
        if (
            _is_end(column)
            and not names[0].endswith(column.cells[0])
            and all(
                len(found) == 1 and found[0].first.clock is not None and not found[0].last for found in times
            )
        ):
            return column.cells
    return None


def _is_end(column: Column) -> bool:
    return not set(words(column.name)).isdisjoint(("end", "ends", "to", "until", "bis", "ende"))


def _is_day(column: Column) -> bool:
    is_weekday = words(column.name) in (["day"], ["weekday"], ["tag"], ["date"], ["datum"])
    return (is_weekday or column.is_mostly(has_date)) and not column.is_mostly(has_clock)


def _is_hour(column: Column) -> bool:
    is_number = column.is_mostly(str.isdecimal) and bool(
        re.search("(?i)hour|period|interval|stunde|[h ]?ora|^he$", column.name)
    )
    return is_number or (column.is_mostly(has_clock) and not column.is_mostly(has_date))


def _filled_down(cells: list[str]) -> Iterator[str]:
    """A date is often written only beside its first hour."""
    return itertools.accumulate(cells, lambda above, cell: cell or above)


def _refuse_several_series(source: Source, names: list[str], others: list[Column]) -> None:
    distinct = len(set(names))
    if 2 * distinct > len(names) or not is_time(names[0]):
        return
    for column in others:
        kinds = list(dict.fromkeys(column.cells))
        if (
            2 * len(kinds)
            <= len(names)
            == len(set(zip(names, column.cells, strict=True)))
            >= 0.9 * distinct * len(kinds)
        ):
            raise source.error(
                f"has a price in each slot for each of {some(list(map(brief, kinds)))} "
                f"({brief(column.name)}); keep the rows of just one"
            )
