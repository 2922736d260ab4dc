"""One sheet of an Excel workbook as CSV, so that it is read like any table."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape

from costcolor._errors import InputError, brief, note
from costcolor._input.tables import limits
from costcolor._input.tables.names import column_called
from costcolor._input.tables.sheet_markup import as_transitional, fill_merged, refuse_unknown_values
from costcolor._model.text import some

_MAX_ROWS = 1 << 20  # Excel's own limit
_OUR_SHEETS = "Schedule", "Summary"  # the others only repeat the first


def sheet_as_csv(content: bytes, sheet: str | int | None, name: str) -> str:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _check_archive(archive, len(content), name)
            content = as_transitional(archive) or content
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no cells
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            filled = [page for page in book.worksheets if any(row for row in _rows(page, name))]
            filled.sort(key=lambda page: page.sheet_state != "visible")
            chosen = next(iter(filled), None) if sheet is None else _chosen(book.worksheets, sheet, name)
            text = _as_csv(chosen, limits.unpacked(len(content)), name) if chosen else ""
            if not book.worksheets:
                raise ValueError("it has no sheet")
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged file can make the library raise nearly anything
        raise InputError(
            f"{name}: this is no .xlsx workbook, or a damaged one ({brief(str(error))})"
        ) from None
    if sheet is None and len(filled) > 1 and (filled[0].title, filled[-1].title) != _OUR_SHEETS:
        others = some([brief(page.title) for page in filled[1:]])
        note(f"{name}: the sheet {brief(filled[0].title)} is read, and not {others}; choose one by its name")
    return text


def _check_archive(archive: zipfile.ZipFile, size: int, name: str) -> None:
    if sum(member.file_size for member in archive.infolist()) > limits.unpacked(size):
        raise InputError(f"{name}: unpacks to over {limits.unpacked(size):,} bytes, which is the limit")
    for member in archive.infolist():
        with archive.open(member) as part:
            if b"<!DOCTYPE" in part.read(1 << 16).replace(b"\0", b"") and member.filename.endswith(".xml"):
                raise InputError(
                    f"{name}: this workbook may declare XML entities, which can expand without limit"
                )


def _chosen(pages: list[Any], sheet: str | int, name: str) -> Any:
    titles = [page.title for page in pages]
    place = None if isinstance(sheet, int) else column_called(titles, str(sheet))
    if place is None and re.fullmatch(r"[1-9][0-9]{0,5}", str(sheet)) and int(sheet) <= len(pages):
        place = int(sheet) - 1
    if place is None:
        raise InputError(
            f"{name}: has no sheet {brief(sheet)}; its sheets are {some(list(map(brief, titles)), shown=30)}"
        )
    return pages[place]


def _rows(page: Any, name: str) -> Iterator[list[Any]]:
    page.reset_dimensions()  # writers often state them wrongly
    for number, values in enumerate(page.iter_rows(values_only=True)):
        if number == _MAX_ROWS:
            raise InputError(f"{name}: a sheet has over {_MAX_ROWS:,} rows, which is the limit")
        row = list(values)
        while row and row[-1] is None:
            row.pop()
        yield row


def _as_csv(page: Any, limit: int, name: str) -> str:
    rows, size = [], 0
    for row in _rows(page, name):
        size += sum(len(value) if isinstance(value, str) else 1 for value in row)
        if size > limit:
            raise InputError(f"{name}: the sheet holds over {limit:,} bytes, which is the limit")
        rows.append(row)
    with page._get_source() as part:
        markup = part.read()
    refuse_unknown_values(markup, f"{name}, sheet {brief(page.title)}")
    fill_merged(markup, rows)
    # Midnight is shown only in a column that has other times of day.
    timed = {
        at
        for row in rows
        for at, value in enumerate(row)
        if isinstance(value, datetime.datetime) and value.time() != datetime.time()
    }
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerows([_text(value, at in timed) for at, value in enumerate(row)] for row in rows)
    return text.getvalue().replace("\r\n", "\n").replace("\r", "\n")


def _text(value: Any, timed: bool) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"  # the digits that Excel shows
    if isinstance(value, datetime.timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, datetime.datetime):
        value += datetime.timedelta(milliseconds=500)  # a series that was filled down drifts
        if value.year <= 1900 or (value.year, value.month) == (
            1904,
            1,
        ):  # a time of day that has passed midnight
            return f"{value:%H:%M:%S}".removesuffix(":00")
        return f"{value:%Y-%m-%d %H:%M:%S}".removesuffix(":00") if timed else f"{value:%Y-%m-%d}"
    if isinstance(value, datetime.time):
        return f"{value:%H:%M:%S}".removesuffix(":00")
    return "" if value is None else unescape(str(value))
