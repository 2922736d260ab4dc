"""CSV: the input's rows and columns, then colour, slot name, cost, times and place."""

import functools
import re

from costcolor._model.schedule import Schedule
from costcolor._model.text import spreadsheet_text
from costcolor._output.slots import by_edge
from costcolor._output.task_table import detail_text, details, task_table

_NEEDS_CARE = re.compile(r'[,;|"\t\r\n#=+@-]')
_NEEDS_QUOTES = re.compile(r'[,;|"\t\r\n]|^\s*#')


def to_csv(result: Schedule) -> str:
    (header, columns), named = task_table(result), result._setting.costs.names is not None
    endings = by_edge(
        result,
        lambda color, slot, cost: f"{color},{_cell(slot or '')},{cost}" if named else f"{color},{cost}",
    )
    more = (_cells(list(map(functools.cache(detail_text), column))) for column in details(result).values())
    rows = zip(*map(_cells, columns), endings, *more, strict=True)
    return "\n".join([",".join(_cells(header)), *map(",".join, rows), ""])


def _cells(column: list[str]) -> list[str]:
    if not _NEEDS_CARE.search("".join(column)):
        return column
    written = {text: _cell(text) for text in set(column)}
    return list(map(written.__getitem__, column))


def _cell(text: str) -> str:
    """Quotes cover every common delimiter, since a spreadsheet may split on any of them."""
    text = spreadsheet_text(text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
