"""CSV: the input's rows and columns, then colour, slot name and cost."""

import re

from costcolor._model.edges import EdgeList, SourceTable
from costcolor._model.schedule import Schedule
from costcolor._model.text import simplified, spreadsheet_text
from costcolor._output.slots import used_slots

_NEEDS_CARE = re.compile(r'[,;|"\t\r\n#=+@-]')
_NEEDS_QUOTES = re.compile(r'[,;|"\t\r\n]|^\s*#')


def to_csv(result: Schedule) -> str:
    table = result._edge_list.table or _as_table(result._edge_list)
    named = result._costs.names is not None
    header = _header(table)
    for name in ("color", "slot", "cost") if named else ("color", "cost"):
        header.append(_unused_name(name, header))
    endings = {
        color: f"{color},{_cell(slot.name or '')},{slot.cost}" if named else f"{color},{slot.cost}"
        for color, slot in used_slots(result).items()
    }
    rows = zip(*map(_cells, table.columns), map(endings.__getitem__, result.colors.tolist()), strict=True)
    return "\n".join([",".join(_cells(header)), *map(",".join, rows), ""])


def _as_table(edge_list: EdgeList) -> SourceTable:
    labels = list(map(str, edge_list.labels))
    return SourceTable(
        None, [list(map(labels.__getitem__, side.tolist())) for side in edge_list.ends.T], (0, 1)
    )


def _header(table: SourceTable) -> list[str]:
    if table.header:
        return table.header + [""] * (len(table.columns) - len(table.header))
    header = [f"column_{column + 1}" for column in range(len(table.columns))]
    header[table.end_columns[0]], header[table.end_columns[1]] = "source", "target"
    return header


def _unused_name(name: str, header: list[str]) -> str:
    taken = {simplified(other) for other in header}
    numbered = (f"{name}_{number}" for number in range(2, len(header) + 3))
    return next(candidate for candidate in (name, *numbered) if simplified(candidate) not in taken)


def _cells(column: list[str]) -> list[str]:
    if not _NEEDS_CARE.search("".join(column)):
        return column
    written = {text: _cell(text) for text in set(column)}
    return list(map(written.__getitem__, column))


def _cell(text: str) -> str:
    """Quotes cover every common delimiter, since a spreadsheet may split on any of them."""
    text = spreadsheet_text(text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
