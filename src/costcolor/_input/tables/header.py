"""Finds a table's header by the names in it. Whatever stands above it is a title."""

from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile
from typing import TypeVar

from costcolor._errors import brief
from costcolor._input.tables.rows import HEAD_ROWS, Row
from costcolor._input.tables.source import Source

_T = TypeVar("_T")


def headers(rows: Sequence[Row], recognise: Callable[[list[str]], _T]) -> Iterator[tuple[Row, _T]]:
    """The first rows in which `recognise` finds its columns, each with what it found."""
    return ((row, found) for row in rows[:HEAD_ROWS] if (found := recognise(row.cells)))


def first_header(rows: Sequence[Row], recognise: Callable[[list[str]], object]) -> Row | None:
    return next((row for row, _ in headers(rows, recognise)), None)


def below(source: Source, rows: Sequence[Row], header: Row | None) -> list[Row]:
    """The rows under the header. Those above it are skipped with a note."""
    line = header.line if header else 0
    for title in takewhile(lambda row: row.line < line, rows):
        source.note(f"line {title.line}, {brief(' '.join(title.cells))}, is above the header and skipped")
    return [row for row in rows if row.line > line]
