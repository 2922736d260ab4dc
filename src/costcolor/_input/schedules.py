"""Colourings to verify: ours in CSV or JSON, or another tool's."""

import re
from collections import defaultdict, deque
from collections.abc import Hashable
from typing import Any, NamedTuple

from costcolor._errors import ColoringError, InputError, brief
from costcolor._input.tables.dialects import plain_table
from costcolor._input.graphs.json_graph import edge_entries, ends_of
from costcolor._input.tables.header import below, first_header
from costcolor._input.tables.json_text import load_json
from costcolor._input.tables.names import columns_called, columns_named, end_columns
from costcolor._input.tables.source import File, Source, load
from costcolor._input.tables.rows import HEAD_ROWS, Row, open_table
from costcolor._model.edges import EdgeList
from costcolor._model.text import is_number, spreadsheet_text


class _Entry(NamedTuple):
    where: str
    ends: tuple[Hashable, Hashable] | None
    color: Any


def read_coloring(
    file: File, edge_list: EdgeList, slot_names: list[str] | None, sheet: str | None = None
) -> list[int | None]:
    """The colour of each of the graph's edges. Rows may come in any order, and in either direction."""
    source = load(file, sheet=sheet)
    is_json = source.suffix == ".json" or re.match(r'\s*(\[\s*[-\d\[\]{]|\{\s*["}])', source.text)
    entries = _from_json(source) if is_json else _from_table(source, edge_list)
    colors = [_color(entry, slot_names or []) for entry in entries]
    if all(entry.ends is None for entry in entries):
        return colors
    by_edge: list[int | None] = [None] * len(edge_list.ends)
    for edge, color in zip(_matching_edges(entries, edge_list), colors, strict=True):
        by_edge[edge] = color
    return by_edge


def _color_column(names: list[str]) -> int | None:
    """The last one, since ours comes after any that the input had."""
    columns = columns_named(names, "color") or columns_named(names, "round")
    return columns[-1] if columns else None


def _from_json(source: Source) -> list[_Entry]:
    document = load_json(source)
    if isinstance(document, dict) and document and all(key.isdecimal() for key in document):
        document = [document.get(str(edge)) for edge in range(len(document))]
    elif isinstance(document, dict) and not document.keys() & {"edges", "links"}:
        document = document.get("colors")
    entries = []
    for number, entry in enumerate(edge_entries(source, document)):
        where = f"{source.name}, edge {number}"
        if isinstance(entry, dict):
            column = _color_column(list(entry))
            color = None if column is None else list(entry.values())[column]
            entries.append(_Entry(where, ends_of(source, entry, number), color))
        elif isinstance(entry, list):
            entries.append(
                _Entry(where, ends_of(source, entry, number), entry[2] if len(entry) > 2 else None)
            )
        else:
            entries.append(_Entry(where, None, entry))
    return entries


def _from_table(source: Source, edge_list: EdgeList) -> list[_Entry]:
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
    ends, color = _columns(header, len(rows[0].cells), edge_list)
    entries = []
    for row in below(source, rows, header):
        pair = (row.cell(ends[0]), row.cell(ends[1])) if ends else None
        entries.append(_Entry(f"{source.name}, line {row.line}", pair, row.cell(color)))
    return entries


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


def _color(entry: _Entry, slot_names: list[str]) -> int | None:
    color = entry.color
    if color is None or color == "":
        return None
    if whole := re.fullmatch(r"([-+]?[0-9]{1,18})(\.0*)?", str(color)):
        return int(whole[1])
    if slot_names.count(color) == 1:
        return slot_names.index(color)
    raise InputError(f"{entry.where}: the colour {brief(color)} is not a whole number or a slot's name")


def _matching_edges(entries: list[_Entry], edge_list: EdgeList) -> list[int]:
    texts = [str(label).strip() for label in edge_list.labels]
    pairs = [(texts[u], texts[v]) for u, v in edge_list.ends.tolist()]
    # Our CSV guards names that a spreadsheet would take for formulas.
    known = {
        spreadsheet_text(str(label)).strip(): text
        for label, text in zip(edge_list.labels, texts, strict=True)
    }
    listed = [tuple(str(end).strip() for end in entry.ends or ("", "")) for entry in entries]
    unguarded = [(known.get(u, u), known.get(v, v)) for u, v in listed]
    if pairs in (listed, unguarded):
        return list(range(len(pairs)))
    waiting: dict[frozenset[str], deque[int]] = defaultdict(deque)
    for edge, pair in enumerate(pairs):
        waiting[frozenset(pair)].append(edge)
    edges = []
    for entry, as_written, plain in zip(entries, listed, unguarded, strict=True):
        key = frozenset(as_written) if frozenset(as_written) in waiting else frozenset(plain)
        if not waiting.get(key):
            fault = "is listed more often than the graph has it" if key in waiting else "is not in the graph"
            raise ColoringError(f"{entry.where}: the edge {brief(entry.ends)} {fault}")
        edges.append(waiting[key].popleft())
    return edges
