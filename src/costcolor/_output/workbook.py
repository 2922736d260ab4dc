"""An Excel workbook with the same table as the CSV. Text is stored as text, so none is ever a formula."""

import io
import re
from itertools import chain
from typing import Any

from costcolor._errors import InputError
from costcolor._model.edges import EdgeList
from costcolor._model.schedule import Schedule
from costcolor._model.text import storable
from costcolor._output.slots import by_edge
from costcolor._output.task_table import task_table

_MAX_ROWS = 1_048_575  # Excel's own limits
_MAX_CHARACTERS = 32_767
_EXACT_DIGITS = 15
_PLAIN_NUMBER = re.compile(r"0|-?[1-9][0-9]*|-?(0|[1-9][0-9]*)\.[0-9]*[1-9]")


def check_fits_workbook(edge_list: EdgeList, path: str) -> None:
    header, columns = task_table(edge_list, True)
    if len(edge_list.ends) > _MAX_ROWS or any(
        len(cell) > _MAX_CHARACTERS for cell in chain(header, *columns)
    ):
        raise InputError(
            f"{path}: a sheet holds {_MAX_ROWS:,} rows and {_MAX_CHARACTERS:,} characters a cell; "
            "write CSV instead"
        )


def to_xlsx(result: Schedule) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Schedule")
    sheet.freeze_panes = "A2"

    def text(value: str) -> Any:
        cell = WriteOnlyCell(sheet, storable(value))
        cell.data_type = "s"
        return cell if value else None

    def number(value: str) -> Any:
        """As text, unless Excel would show the same digits."""
        is_exact = len(value) <= _EXACT_DIGITS and _PLAIN_NUMBER.fullmatch(value) and "0.0000" not in value
        return text(value) if not is_exact else float(value) if "." in value else int(value)

    def cost(value: str) -> Any:
        return (
            float(value) if len(value.strip("-0.")) <= _EXACT_DIGITS + 1 and len(value) < 40 else text(value)
        )

    named = result._costs.names is not None
    header, columns = task_table(result._edge_list, named)
    ends = result._edge_list.table.end_columns if result._edge_list.table else (0, 1)
    writers = [text if at in ends else number for at in range(len(columns))]
    for at, name in enumerate(header):
        column = columns[at] if at < len(columns) else []
        width = max(
            map(len, [name, *column[:200], *(result._costs.names or [])[: 200 * (at == len(header) - 2)]])
        )
        sheet.column_dimensions[openpyxl.utils.get_column_letter(at + 1)].width = min(width + 3, 40)
    sheet.append(list(map(text, header)))
    for *cells, (color, slot, paid) in zip(*columns, by_edge(result, lambda *ending: ending), strict=True):
        row = [write(cell) for write, cell in zip(writers, cells, strict=True)]
        sheet.append([*row, color, *[text(slot or "")] * named, cost(paid)])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
