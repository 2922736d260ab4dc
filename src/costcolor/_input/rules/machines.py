"""A table of machines or people, with a column for each of their rules."""

from collections.abc import Hashable
from typing import Any

from costcolor._errors import InputError, brief
from costcolor._input.rules.cells import Names, as_colors, rows_of
from costcolor._input.tables.amounts import is_blank, parse_amount
from costcolor._input.tables.names import has_role
from costcolor._input.tables.rows import Row
from costcolor._input.tables.source import Source
from costcolor._input.times.cells import SlotCells
from costcolor._input.times.lengths import as_pause
from costcolor._model.spans import FOREVER, as_rows, between
from costcolor._model.text import simplified, some

NUMBERS = ("capacity", "rest", "max_per_day", "max_days", "max_waiting", "waiting_weight")
_TIMES = ("unavailable", "available", "avoid")
_RULE_OF = {simplified(rule): rule for rule in (*NUMBERS, *_TIMES)}


def _rule(name: str) -> str | None:
    return _RULE_OF.get(simplified(name[:200]).rstrip("0123456789"))


def read_machines(
    table: Any, sheet: str | int | None, slots: SlotCells, names: Names
) -> dict[str, dict[Hashable, Any]]:
    """The fields of `Rules` that the table has, by machine.

    The times on several rows of one machine add up.
    """
    source, header, rows = rows_of(table, sheet, lambda cells: len(cells) > 1 and any(map(_rule, cells)))
    if header is None:
        raise source.error(
            f"expected a header with a column of machines, and one of {', '.join(_RULE_OF.values())}"
        )
    rules = list(map(_rule, header.cells))
    name_column = _name_column(source, header, rows, names)
    for row in rows:
        if len(row.cells) > len(rules) and rules[-1] in _TIMES:
            row.cells[len(rules) - 1 :] = [", ".join(row.cells[len(rules) - 1 :])]
        if not row.cell(name_column) or len(row.cells) > len(rules):
            fault = "has more cells than the header" if row.cell(name_column) else "lacks its machine"
            raise source.error(f"this line {fault}", row.line)
    machines = [names.label(row.cell(name_column)) for row in rows]
    found: dict[str, dict[Hashable, Any]] = {rule: {} for rule in rules if rule}
    for at, rule in enumerate(rules):
        slots.settle(
            (row.cell(at) for row in rows if rule in _TIMES), f"{source.name}, {brief(header.cells[at])}"
        )
        for row, machine in zip(rows, machines, strict=True):
            cell, where = row.cell(at), f"{source.name}, line {row.line}"
            if rule is None or is_blank(cell):
                continue
            if rule in _TIMES:
                reading = "inside" if rule == "available" else "touched"
                found[rule].setdefault(machine, []).extend(slots.spans(cell, reading, where))  # type: ignore[arg-type]
            elif found[rule].setdefault(machine, value := _number(cell, rule, where)) != value:
                raise source.error(f"this line lists {brief(machine)} again, with another {rule}", row.line)
    for machine, spans in found.pop("available", {}).items():
        listed = as_rows(((0, span.start, span.stop) for span in spans), 3)
        gaps = between(listed, as_rows([[0]], 1)[0], slots.count or FOREVER)
        found.setdefault("unavailable", {}).setdefault(machine, []).extend(
            range(*gap) for gap in gaps[:, 1:].tolist()
        )
    for rule in found.keys() & _TIMES:
        found[rule] = {machine: as_colors(spans, slots) for machine, spans in found[rule].items()}
    return found


def _name_column(source: Source, header: Row, rows: list[Row], names: Names) -> int:
    others = [at for at, name in enumerate(header.cells) if not _rule(name)]
    if not others:
        raise source.error("has no column that names the machines", header.line)
    best = max(
        others,
        key=lambda at: (sum(row.cell(at) in names for row in rows), has_role(header.cells[at], "machine")),
    )
    if unused := [
        brief(header.cells[at])
        for at in others
        if at != best and header.cells[at] and not has_role(header.cells[at], "division")
    ]:
        source.note(f"only {', '.join(_RULE_OF.values())} are rules, so not {some(unused)}")
    return best


def _number(cell: str, rule: str, where: str) -> Any:
    if rule == "waiting_weight":
        return parse_amount(cell, where)
    pause = as_pause(cell, f"{where}: the {rule}")
    if pause.seconds and rule not in ("rest", "max_waiting"):
        raise InputError(f"{where}: the {rule} must be a whole number, 0 or more, not {brief(cell)}")
    return cell if pause.seconds else pause.slots
