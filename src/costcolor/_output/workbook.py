"""An Excel workbook: the CSV's table, then sheets to read.

Text is stored as text, so none is ever a formula.
"""

import datetime
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from costcolor._errors import InputError
from costcolor._model.edges import EdgeList
from costcolor._model.schedule import Schedule
from costcolor._output.handout import Event, Handout
from costcolor._output.slots import by_edge
from costcolor._output.task_table import details, input_table, task_table
from costcolor._output.verdict import findings, headline, summary

MAX_HANDOUT_TASKS = 20_000  # beyond this, only the table and the summary
_MAX_ROWS = 1_048_575  # Excel's own limits
_MAX_COLUMNS = 16_384
_MAX_CHARACTERS = 32_767
_EXACT_DIGITS = 15
_PLAIN_NUMBER = re.compile(r"0|-?[1-9][0-9]*|-?(0|[1-9][0-9]*)\.[0-9]*[1-9]")
# What XML cannot hold, and an underscore that would be taken for the start of such an escape.
_ESCAPED = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_FORMATS = {datetime.datetime: "yyyy-mm-dd hh:mm", datetime.date: "ddd d mmm yyyy", datetime.time: "hh:mm"}
_LEFT = Alignment(horizontal="left")
_SAMPLE_ROWS = 500
_MAX_WIDTH = 60


def check_fits_workbook(edge_list: EdgeList, path: str) -> None:
    table = input_table(edge_list)
    cells = chain(table.header or (), *table.columns)
    if len(edge_list.ends) > _MAX_ROWS or any(len(cell) > _MAX_CHARACTERS for cell in cells):
        raise InputError(
            f"{path}: a sheet holds {_MAX_ROWS:,} rows and {_MAX_CHARACTERS:,} characters a cell; "
            "write CSV instead"
        )


def to_xlsx(result: Schedule) -> bytes:
    book, handout = openpyxl.Workbook(write_only=True), Handout(result)
    _add_sheet(book, "Schedule", _table(result))
    if is_whole := len(result.colors) <= MAX_HANDOUT_TASKS:
        for title, rows in (("By time", _by_time), ("By person", _by_person), ("Grid", _grid)):
            _add_sheet(book, title, rows(handout))
    _add_sheet(book, "Summary", _summary(handout, is_whole), filtered=False)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _add_sheet(book: Any, title: str, rows: Iterable[list[Any]], filtered: bool = True) -> None:
    sheet, rows = book.create_sheet(title), iter(rows)
    head = list(islice(rows, _SAMPLE_ROWS))
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
    for at in range(max(map(len, head))):
        lengths = (
            len(_FORMATS.get(type(row[at])) or str(row[at] or ""))
            for row in head
            if at < len(row) and (filtered or len(row) > 1)
        )
        sheet.column_dimensions[get_column_letter(at + 1)].width = min(
            max(lengths, default=0) + 4, _MAX_WIDTH
        )
    header = [_cell(sheet, name or " ") for name in head[0]]
    for cell, name in zip(header, head[0], strict=True):
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E4EAF2")
        cell.alignment, cell.value = _LEFT, cell.value if name else None
        cell.data_type = "s"
    sheet.append(header)
    count = 1
    for count, row in enumerate(chain(head[1:], rows), 2):  # noqa: B007
        sheet.append([_cell(sheet, value) for value in row])
    if filtered:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{count}"


def _cell(sheet: Any, value: Any) -> Any:
    if isinstance(value, str):
        text = _ESCAPED.sub(
            lambda found: f"_x{ord(found[0]):04X}_", value.encode("utf-8", "backslashreplace").decode()
        )
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"
        return cell if value else None
    if type(value) not in _FORMATS:
        return value
    cell = WriteOnlyCell(sheet, value.replace(tzinfo=None) if hasattr(value, "tzinfo") else value)
    cell.number_format, cell.alignment = _FORMATS[type(value)], _LEFT
    return cell


def _number(text: str) -> Any:
    """As text, unless Excel would show the same digits."""
    is_exact = len(text) <= _EXACT_DIGITS and _PLAIN_NUMBER.fullmatch(text) and "0.0000" not in text
    return text if not is_exact else float(text) if "." in text else int(text)


def _amount(text: str) -> Any:
    return (
        float(text)
        if len(text.strip("-0.")) <= _EXACT_DIGITS + 1 and len(text) < 40 and "/" not in text
        else text
    )


def _table(result: Schedule) -> Iterator[list[Any]]:
    header, columns = task_table(result)
    yield header
    ends, named = input_table(result._setting.edge_list).end_columns, result._setting.costs.names is not None
    endings = by_edge(result, lambda color, slot, cost: [color, *[slot] * named, _amount(cost)])
    for row in zip(*columns, endings, *details(result).values(), strict=True):
        own = [cell if at in ends else _number(cell) for at, cell in enumerate(row[: len(columns)])]
        yield [*own, *row[len(columns)], *row[len(columns) + 1 :]]


def _when(handout: Handout, event: Event | None = None) -> list[Any]:
    """The cells that say when an event is, or without one their headings."""
    calendar = handout.calendar
    if calendar is None or calendar.kind == "weekdays":
        return [f"{event.day} {event.time}".strip() if event else "When"]
    if calendar.kind == "times":
        return (
            [event.start.date(), event.start.time(), event.end.time()] if event else ["Date", "Start", "End"]
        )
    if calendar.kind == "dates" and handout.setting.durations is None:
        return [event.start if event else "Date"]
    return [event.start, event.end] if event else ["Start", "End"]


def _by_time(handout: Handout) -> Iterator[list[Any]]:
    table, placed = input_table(handout.setting.edge_list), bool(handout.setting.places)
    order = [*table.end_columns, *(at for at in range(len(table.columns)) if at not in table.end_columns)]
    yield [*_when(handout), *["Place"] * placed, *((table.header or [])[at] for at in order)]
    for event in handout.events:
        others = (_number(table.columns[at][event.task]) for at in order[2:])
        yield [*_when(handout, event), *[event.place] * placed, *event.names[:2], *others]


def _by_person(handout: Handout) -> Iterator[list[Any]]:
    placed, sides, when = bool(handout.setting.places), handout.has_sides, _when(handout)
    yield ["Name", *when, *["Place"] * placed, "Against" if sides else "With", *["Side"] * sides]
    for person in handout.people:
        for event in person.events + person.missed:
            time = _when(handout, event) if event.slot >= 0 else ["left out", *[None] * (len(when) - 1)]
            yield [
                person.name,
                *time,
                *[event.place] * placed,
                person.partner(event),
                *[person.side(event)] * sides,
            ]


def _grid(handout: Handout) -> Iterator[list[Any]]:
    """A column for each place.

    Without places, one for each of the few who host all, or else each task at once.
    """
    columns, rows = handout.grid()
    hosts = {event.names[1] for event in handout.events}
    if not columns and hosts.isdisjoint(event.names[0] for event in handout.events) and 0 < len(hosts) <= 200:
        columns = list(dict.fromkeys(person.name for person in handout.people if person.name in hosts))
        cells = [
            ["; ".join(e.names[0] for e in events if e.names[1] == host) for host in columns]
            for _, (events,) in rows
        ]
    elif columns:
        cells = [["; ".join(event.title for event in events) for events in row] for _, row in rows]
    else:
        cells = [[event.title for event in events[: _MAX_COLUMNS - 3]] for _, (events,) in rows]
        columns = [str(at + 1) for at in range(max(map(len, cells), default=0))]
    timed = len(_when(handout)) - (_when(handout)[-1] == "End")
    yield [*_when(handout)[:timed], *columns]
    for (first, _), texts in zip(rows, cells, strict=True):
        yield [*_when(handout, first)[:timed], *texts]


def _summary(handout: Handout, is_whole: bool) -> Iterator[list[Any]]:
    result = handout.result
    yield ["Goal", "This schedule", "Other schedules"]
    yield from ([name, _amount(value), known] for name, value, known in findings(result))
    yield from ([], [headline(result)], [summary(result)], [])
    if not is_whole:
        yield [
            f"The sheets by time and by person, and the grid, are made for up to {MAX_HANDOUT_TASKS:,} tasks."
        ]
        return
    sides = handout.has_sides
    yield ["Name", "Tasks", "Left out", "Slots spent waiting", *["Home", "Away", "Breaks"] * sides]
    for p in handout.people:
        yield [p.name, len(p.events), len(p.missed), p.waiting, *[p.home, p.away, p.breaks] * sides]
