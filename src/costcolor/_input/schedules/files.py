"""The rows of a schedule in a table or in JSON: ours, or another tool's."""

import re
from collections.abc import Hashable
from typing import Any, NamedTuple

from costcolor._errors import InputError, brief
from costcolor._input.graphs.json_graph import edge_entries, ends_of
from costcolor._input.objects.frames import frame_table, with_table
from costcolor._input.tables.dialects import plain_table
from costcolor._input.tables.header import below, first_header
from costcolor._input.tables.json_text import load_json
from costcolor._input.tables.limits import MAX_COLUMNS
from costcolor._input.tables.names import columns_called, columns_named, end_columns
from costcolor._input.tables.rows import HEAD_ROWS, Row, open_table
from costcolor._input.tables.source import File, Source, load
from costcolor._model.edges import EdgeList
from costcolor._model.text import is_number, simplified, spreadsheet_text, unguarded


class Entry(NamedTuple):
    where: str
    ends: tuple[Hashable, Hashable] | None
    slots: list[str]  # what its columns say of its slot: the colour, and perhaps the name and the start
    cost: str = ""
    place: str = ""


def read_entries(file: File, edge_list: EdgeList, sheet: str | None = None) -> list[Entry]:
    source = load(file, sheet=sheet)
    is_json = source.suffix == ".json" or re.match(r'\s*(\[\s*[-\d\[\]{]|\{\s*["}])', source.text)
    return _from_json(source) if is_json else _from_table(source, edge_list)


def entries_of_frame(frame: Any, edge_list: EdgeList) -> list[Entry]:
    names, columns = frame_table(frame)
    if _color_column(names) is None:
        raise InputError(f"a schedule needs a column named 'color' or 'slot', but has {brief(names)}")
    rows = [Row(at, list(cells)) for at, cells in enumerate(zip(*columns, strict=True))]
    return _entries("the dataframe, row", rows, Row(0, names), with_table(edge_list))


def _details(names: list[str], color: int) -> list[int]:
    """The columns that we write after a colour: slot, start, cost and place.

    One that is missing is past all.
    """
    plain = [simplified(name).rstrip("0123456789") if at > color else "" for at, name in enumerate(names)]
    return [
        plain.index(name) if name in plain else MAX_COLUMNS for name in ("slot", "start", "cost", "place")
    ]


def _entry(where: str, ends: Any, row: Row, color: int, details: list[int]) -> Entry:
    slot, start, cost, place = map(row.cell, details)
    return Entry(where, ends, [row.cell(color), slot, start], cost, unguarded(place))


def _text(value: Any) -> str:
    return "" if value is None else str(value)


def _color_column(names: list[str]) -> int | None:
    """The last one, since ours comes after any that the input had."""
    columns = columns_named(names, "color") or columns_named(names, "round")
    return columns[-1] if columns else None


def _from_json(source: Source) -> list[Entry]:
    document = load_json(source)
    if isinstance(document, dict) and document and all(key.isdecimal() for key in document):
        document = [document.get(str(edge)) for edge in range(len(document))]
    elif isinstance(document, dict) and not document.keys() & {"edges", "links"}:
        document = document.get("colors")
    entries = []
    for number, entry in enumerate(edge_entries(source, document)):
        where = f"{source.name}, edge {number}"
        if isinstance(entry, dict):
            column = list(entry).index("color") if "color" in entry else _color_column(list(entry))
            color = len(entry) if column is None else column
            row, ends = Row(number, list(map(_text, entry.values()))), ends_of(source, entry, number)
            entries.append(_entry(where, ends, row, color, _details(list(entry), color)))
        elif isinstance(entry, list):
            entries.append(Entry(where, ends_of(source, entry, number), [_text([*entry, None][2])]))
        else:
            entries.append(Entry(where, None, [_text(entry)]))
    return entries


def _from_table(source: Source, edge_list: EdgeList) -> list[Entry]:
    source, delimiter, *_ = plain_table(source, finds_ends=False)
    table = open_table(
        source, delimiter, lambda cells: _color_column(cells) is not None, names_before_numbers=2
    )
    rows = list(table.rows())
    if not rows:
        return []
    # A first row that ends in a number is an edge and its colour, whatever its vertices are called.
    head = [] if len(rows[0].cells) <= 3 and is_number(rows[0].cells[-1]) else rows[:HEAD_ROWS]
    header = first_header(head, lambda cells: _color_column(cells) is not None)
    header = header or first_header(head, lambda cells: len(cells) == 3 and end_columns(cells))
    if header is None and len(head) > 1 and len(head[0].cells) == 3 and is_number(head[1].cells[-1]):
        source.note(f"line {head[0].line} is read as the header of two vertices and a colour")
        header = head[0]
    if header is None and len(rows[0].cells) not in (1, 3):
        raise source.error(
            "expected a column named 'color', or rows of two vertices and a colour", rows[0].line
        )
    return _entries(f"{source.name}, line", below(source, rows, header), header, edge_list)


def _entries(where: str, rows: list[Row], header: Row | None, edge_list: EdgeList) -> list[Entry]:
    ends, color = _columns(header, len(rows[0].cells) if rows else 0, edge_list)
    details = _details(header.cells if header else [], color)
    return [
        _entry(f"{where} {row.line}", ends and tuple(map(row.cell, ends)), row, color, details)
        for row in rows
    ]


def _columns(header: Row | None, width: int, edge_list: EdgeList) -> tuple[tuple[int, int] | None, int]:
    if header is None:
        return ((0, 1), 2) if width == 3 else (None, 0)
    names, table = header.cells, edge_list.table
    ends = end_columns(names)
    if table and table.header:
        if names[: len(table.header)] in (table.header, list(map(spreadsheet_text, table.header))):
            ends = table.end_columns
        elif max(table.end_columns) < len(table.header):
            ends = columns_called(names, [table.header[column] for column in table.end_columns]) or ends
    color = _color_column(names)
    others = [column for column in range(len(names)) if column != color and column not in (ends or ())]
    if ends is None and len(others) > 1:
        ends = others[0], others[1]
    return ends, others[-1] if color is None else color
