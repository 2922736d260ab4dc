"""A table with a row for each limit."""

import re
from collections.abc import Callable, Hashable
from typing import Any

from costcolor._errors import brief
from costcolor._input.rules.cells import Names, as_colors, rows_of
from costcolor._input.tables.amounts import is_blank
from costcolor._input.times.cells import SlotCells
from costcolor._model.text import folded, simplified, some
from costcolor._rules.public import Limit

_FIELDS = {
    **dict.fromkeys(("machines", "machine", "people", "person", "teams", "team", "who", "name"), "machines"),
    **dict.fromkeys(("slots", "slot", "when", "times"), "slots"),
    **dict.fromkeys(("atleast", "min", "minimum"), "at_least"),
    **dict.fromkeys(("atmost", "max", "maximum"), "at_most"),
    **{"tasks": "tasks", "task": "tasks", "perday": "per_day"},
    **dict.fromkeys(("note", "notes", "comment", "why", ""), ""),
}
_EVERYONE = ("*", "all", "each", "everyone")
_YES = {
    "yes": True,
    "y": True,
    "true": True,
    "1": True,
    "x": True,
    "no": False,
    "n": False,
    "false": False,
    "0": False,
}


def read_limits(
    table: Any,
    slots: SlotCells,
    names: Names,
    machines: list[Hashable],
    tasks: Callable[[str, str], list[Hashable]],
) -> list[Limit]:
    """`machines` are those that "everyone" means, and `tasks` finds those that a cell names."""
    source, header, rows = rows_of(
        table, None, lambda cells: {_FIELDS.get(simplified(cell)) for cell in cells} & {"at_least", "at_most"}
    )
    expected = "machines, tasks, slots, per_day, at_least and at_most"
    if header is None:
        raise source.error(f"expected a header with some of {expected}")
    if unknown := [brief(name) for name in header.cells if simplified(name) not in _FIELDS]:
        source.note(f"a limit's columns are {expected}, so not {some(unknown)}")
    fields = [_FIELDS.get(simplified(name), "") for name in header.cells]
    slots.settle((cell for row in rows for cell in row.cells), source.name)
    limits = []
    for row in rows:
        if len(row.cells) > len(fields):
            raise source.error("this line has more cells than the header", row.line)
        where, limit = f"{source.name}, line {row.line}", dict[str, Any]()
        for field, cell in zip(fields, row.cells, strict=False):
            if is_blank(cell) or not field:
                continue
            if field == "machines":
                everyone = folded(cell) in _EVERYONE and cell not in names
                limit[field] = machines if everyone else list(map(names.label, names.parts(cell)))
            elif field == "tasks":
                limit[field] = tasks(cell, where)
            elif field == "slots":
                limit[field] = as_colors(slots.spans(cell, "inside", where), slots)
            elif field == "per_day" and cell.casefold() in _YES:
                limit[field] = _YES[cell.casefold()]
            elif field != "per_day" and (whole := re.fullmatch(r"([0-9]{1,18})([.,]0{1,2})?", cell)):
                limit[field] = int(whole[1])
            else:
                kind = "yes or no" if field == "per_day" else "a whole number"
                raise source.error(f"{field} must be {kind}, not {brief(cell)}", row.line)
        if not limit.keys() & {"at_least", "at_most"}:
            raise source.error("a limit needs at_least or at_most", row.line)
        limits.append(Limit(**limit))
    return limits
