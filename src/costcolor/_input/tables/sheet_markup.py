"""What a workbook's XML says, and openpyxl does not tell when it only reads values."""

import io
import re
import zipfile
from typing import Any

from openpyxl.utils import range_boundaries

from costcolor._errors import InputError

_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
}
# A formula's text may be empty, but then its cell has the type "str".
_UNCALCULATED = re.compile(
    rb'<(?:\w+:)?c (?![^>]*t="str")([^>]*)><(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>)?'
    rb"(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></(?:\w+:)?v>)?</(?:\w+:)?c>"
)
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')


def as_transitional(archive: zipfile.ZipFile) -> bytes | None:
    """A Strict Open XML workbook in the usual namespaces, or None if it has those already."""
    if "xl/workbook.xml" not in archive.namelist() or next(iter(_STRICT)) not in archive.read(
        "xl/workbook.xml"
    ):
        return None
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for name in archive.namelist():
            part = archive.read(name)
            for strict, usual in _STRICT.items():
                part = part.replace(strict, usual)
            copy.writestr(name, part)
    return content.getvalue()


def refuse_unknown_values(markup: bytes, where: str) -> None:
    if found := _UNCALCULATED.search(markup):
        cell = re.search(rb'r="(\w+)"', found[1])
        raise InputError(
            f"{where}: the formula in {cell[1].decode() if cell else 'a cell'} has never been calculated; "
            "open the workbook in a spreadsheet and save it"
        )


def fill_merged(markup: bytes, rows: list[list[Any]]) -> None:
    """A cell that is merged downwards holds for each of its rows. One that is merged sideways is a title."""
    for found in _MERGED.finditer(markup):
        left, top, right, bottom = range_boundaries(found[1].decode())
        if left == right and top <= len(rows) and left <= len(rows[top - 1]):
            for row in filter(None, rows[top:bottom]):
                row += [None] * (left - len(row))
                row[left - 1] = rows[top - 1][left - 1]
