"""What the tables of rules have in common: how a table is opened, and how its cells name machines and
slots.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from costcolor._input.objects.foreign import frame_columns
from costcolor._input.objects.frames import frame_table
from costcolor._input.tables.dialects import plain_table
from costcolor._input.tables.header import below, first_header
from costcolor._input.tables.rows import Row, open_table
from costcolor._input.tables.source import Source, load
from costcolor._input.times.cells import SlotCells
from costcolor._model.text import folded


class Names:
    """A name that matches just one machine but for case, accents, spaces or apostrophes is that machine."""

    def __init__(self, labels: Iterable[Hashable]) -> None:
        self._exact: dict[str, Hashable] = {}
        self._alike: dict[str, list[Hashable]] = defaultdict(list)
        for label in labels:
            self._add(label)

    def _add(self, label: Hashable) -> Hashable:
        self._exact[str(label)] = label
        self._alike[folded(str(label))].append(label)
        return label

    def __contains__(self, name: str) -> bool:
        return name in self._exact or len(self._alike.get(folded(name), ())) == 1

    def label(self, name: str) -> Hashable:
        """A name that is not known becomes so."""
        if name in self._exact:
            return self._exact[name]
        return self._alike[folded(name)][0] if name in self else self._add(name)

    def parts(self, cell: str) -> list[str]:
        """Of a list. A comma parts two names, unless it belongs to one that is known."""
        found: list[str] = []
        for part in re.split("[;|\n]", cell):
            pieces = part.split(",")
            while pieces:
                size = next(
                    (n for n in (3, 2) if len(pieces) >= n and ",".join(pieces[:n]).strip() in self), 1
                )
                found.append(",".join(pieces[:size]).strip())
                del pieces[:size]
        return list(filter(None, found))


def as_colors(spans: list[range], cells: SlotCells) -> Sequence[int]:
    """As `Rules` takes them."""
    spans = [range(span.start, min(span.stop, cells.count or span.stop)) for span in spans]
    if len(spans) == 1 and cells.costs.by_time is None:
        return spans[0]
    return [cells.costs.color_at(moment) for span in spans for moment in span]


def rows_of(
    table: Any, sheet: str | int | None, is_header: Callable[[list[str]], object], encoding: str | None = None
) -> tuple[Source, Row | None, list[Row]]:
    """The header and the rows of a file or a dataframe."""
    if frame_columns(table) is not None:
        names, columns = frame_table(table)
        rows = [Row(at, list(cells)) for at, cells in enumerate(zip(*columns, strict=True), 2)]
        return Source("the dataframe", "", is_sheet=True), Row(1, names) if is_header(names) else None, rows
    source, delimiter, *_ = plain_table(load(table, encoding, sheet), finds_ends=False)
    opened = open_table(source, delimiter, is_header, names_before_numbers=1)
    rows = list(opened.rows())
    if opened.delimiter == " " and not any(
        len(row.cells) > 1 and is_header(row.cells[1:]) for row in rows[:1]
    ):
        rows = [Row(line, [text.strip('"')]) for line, text in source.lines("#")]  # names with spaces
    header = first_header(rows, is_header)
    return source, header, below(source, rows, header)
