"""Tells an edge table's header from its first edge. Where that takes a guess, the user hears of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import takewhile

from costcolor._errors import InputError, brief
from costcolor._input.tables.header import headers
from costcolor._input.tables.names import are_opponents, columns_called, end_columns, is_weight
from costcolor._input.tables.rows import Row
from costcolor._input.tables.source import Source
from costcolor._model.text import is_number

_SETTLE = "pass --header or --no-header"


@dataclass(frozen=True)
class Layout:
    header: Row | None
    ends: tuple[int, int]


class HeaderFinder:
    """Works on the first rows, and on whether a name turns up again anywhere: a header's names do not."""

    def __init__(self, source: Source, head: list[Row]) -> None:
        self._source = source
        self._head = head

    def layout(self, columns: Sequence[str] | None, header: bool | None) -> Layout:
        ends = None
        if columns and all(name.isdecimal() for name in columns):
            ends = int(columns[0]) - 1, int(columns[1]) - 1
            if min(ends) < 0:
                raise InputError("--columns counts from 1")
        elif columns:
            return self._by_names(columns, header)
        if header is False:
            return Layout(None, ends or (0, 1))
        if known := self._known_header(insist=bool(header)):
            return Layout(known.header, ends or known.ends)
        if made := self._made_up_header():
            return Layout(made.header, ends or made.ends)
        if header or self._heads_numbers(self._head[0], ends or (0, 1)):
            row = next((row for row in self._head if row.filled > 1), self._head[0])
            return Layout(row, ends or self._only_ends(row))
        self._question_first_edge(ends or (0, 1))
        return Layout(None, ends or (0, 1))

    def _by_names(self, names: Sequence[str], header: bool | None) -> Layout:
        if header is False:
            raise InputError("with --no-header, give --columns as numbers, counting from 1")
        for row, ends in headers(self._head, partial(columns_called, wanted=names)):
            assert ends
            return Layout(row, ends)
        widest = max(self._head, key=lambda row: row.filled)
        raise self._source.error(
            f"no header has exactly one column {brief(names[0])} and one {brief(names[1])}; "
            f"this line has {brief(widest.cells)}",
            widest.line,
        )

    def _known_header(self, insist: bool) -> Layout | None:
        for row, ends in headers(self._head, end_columns):
            assert ends
            place = self._head.index(row)
            names = [row.cells[column] for column in ends]
            is_wide_fixture = len(row.cells) > 2 and are_opponents(*names) and not names[0][-1].isdigit()
            certain = is_wide_fixture or end_columns(row.cells, doubtful=False) is not None
            weak = not certain or len(names[0]) == 1
            if weak and not insist and any(above.filled == row.filled for above in self._head[:place]):
                continue
            edges_above = [above for above in self._head[:place] if self._is_like_an_edge(above)]
            if edges_above and certain and not any(self._recurs(name, row) for name in names):
                raise self._source.error(
                    f"{brief(names)} looks like a header, but line {edges_above[0].line} above it looks "
                    "like an edge; move the header up, or pass --no-header",
                    row.line,
                )
            if edges_above:
                return None
            if insist or self._heads_numbers(row, ends):
                return Layout(row, ends)
            used_as_vertex = any(self._recurs(name, row, ends) for name in names)
            if certain and used_as_vertex and not place:
                cause = f"{brief(names)} is a known header, but it also names a vertex further down"
                raise self._source.error(f"{cause}; {_SETTLE}", row.line)
            if not certain and (used_as_vertex or self._has_namesakes(names[0], place)):
                continue
            if not used_as_vertex:
                if not (certain or are_opponents(*names)) or (
                    place + 1 == len(self._head) and len(names[0]) == 1
                ):
                    self._source.note(
                        f"line {row.line} is read as a header; if it is an edge, pass --no-header"
                    )
                return Layout(row, ends)
        return None

    def _made_up_header(self) -> Layout | None:
        """pandas and R number the columns that have no names, and leave the cell over the row names empty."""
        widest = max(len(row.cells) for row in self._head)
        titles = sum(1 for _ in takewhile(lambda row: len(row.cells) < min(widest, 3), self._head))
        first, *others = self._head[titles if not self._head[titles].cells[0] else 0 :]
        row_names = int(not first.cells[0])
        names = first.cells[row_names:]
        numbered = names == list(map(str, range(len(names))))
        if len(names) < 2 or not others:
            return None
        if row_names:
            by_number = numbered or names[:2] in (["V1", "V2"], ["X1", "X2"])
            return Layout(first, (1, 2) if by_number else self._only_ends(first))
        named = not any(is_number(cell) for row in others for cell in row.cells[:2])
        if ((numbered and named) or '"V1"' in self._source.text[:9]) and not any(
            self._recurs(name, first, (0, 1)) for name in names[:2]
        ):
            self._source.note(f"line {first.line} is read as a header; if it is an edge, pass --no-header")
            return Layout(first, (0, 1))
        return None

    def _is_like_an_edge(self, row: Row) -> bool:
        ends = row.cells[:2]
        return row.filled > 1 and (all(map(is_number, ends)) or all(self._recurs(end, row) for end in ends))

    def _recurs(self, name: str, row: Row, columns: tuple[int, int] | None = None) -> bool:
        """Whether another line has this name as a cell: in the first rows, in one of the given columns."""
        for other in self._head:
            cells = (
                other.cells if columns is None else [other.cells[c] for c in columns if c < len(other.cells)]
            )
            if other is not row and other.cells != row.cells and name in cells:
                return True
        if columns and len(row.cells) > 2:
            return False
        found = re.search(rf'{re.escape(name)}(?<![^\s,;|"]{re.escape(name)})(?![^\s,;|"])', self._tail)
        return bool(name and found)

    @cached_property
    def _tail(self) -> str:
        return "\n".join(self._source.text.split("\n", self._head[-1].line)[self._head[-1].line :])

    def _has_namesakes(self, name: str, place: int) -> bool:
        """Whether other rows have names like `host3`, where this one is `host1`."""
        others = self._head[:place] + self._head[place + 1 :]
        stems = {cell[:-1].rstrip("0123456789") for row in others for cell in row.cells[:2]}
        return name[:-1] in stems

    def _heads_numbers(self, row: Row, ends: tuple[int, int]) -> bool:
        """Whether, in a row of three or more, a word stands above nothing but numbers."""
        below = [other.cells for other in self._head if other.line > row.line]
        for column, cell in enumerate(row.cells):
            values = [cells[column] for cells in below if column < len(cells) and cells[column]]
            named = is_weight(cell) or (cell[:1].isalpha() and not any(map(is_number, row.cells)))
            if len(row.cells) > 2 and named and values and all(map(is_number, values)):
                names = [row.cells[end] for end in ends if end < len(row.cells)]
                return is_weight(cell) or not any(self._recurs(name, row) for name in names)
        return False

    def _only_ends(self, header: Row) -> tuple[int, int]:
        others = [column for column, name in enumerate(header.cells) if name and not is_weight(name)]
        if len(header.cells) == 2:
            return 0, 1
        if len(others) != 2:
            raise self._source.error(
                f"the header {brief(header.cells)} does not say which columns are the ends of an edge; "
                "name them with --columns A,B, or pass --no-header if this line is an edge",
                header.line,
            )
        return others[0], others[1]

    def _question_first_edge(self, ends: tuple[int, int]) -> None:
        first, *others = self._head
        names = [first.cells[column] for column in ends if column < len(first.cells)]
        if len(names) < 2 or not others or not all(any(map(str.isalpha, name)) for name in names):
            return
        if any(self._recurs(name, first) for name in names):
            return
        shapes = {_shape(cell) for row in others for cell in row.cells}
        if not shapes & set(map(_shape, names)):
            cause = f"cannot tell whether {brief(names)} is a header or an edge"
            raise self._source.error(f"{cause}; {_SETTLE}, or name the ends with --columns A,B", first.line)
        if not any(len(name) == 1 or name[-1].isdigit() for name in names):
            self._source.note(
                f"line {first.line}, {brief(names)}, is read as an edge; if it is a header, pass --header"
            )


def _shape(name: str) -> str:
    """`db-7` and `web-12` have the same shape, and `Sender` has another."""
    kinds = "".join("9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in name)
    return re.sub(r"(.)\1+", r"\1", kinds)
