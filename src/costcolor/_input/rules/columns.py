"""Rules from the columns of a task table, and from a table of machines."""

import re
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

from costcolor._errors import InputError, brief, note
from costcolor._input.tables.amounts import is_blank, parse_amounts
from costcolor._input.graphs.columns import task_column
from costcolor._input.tables.dialects import plain_table
from costcolor._input.tables.header import below, first_header
from costcolor._input.tables.names import columns_named, has_role
from costcolor._input.times.cells import SlotCells
from costcolor._input.tables.source import Source
from costcolor._input.tables.rows import Row, open_table
from costcolor._model.edges import EdgeList
from costcolor._model.rules import FOREVER
from costcolor._model.text import some
from costcolor._model.types import Number

MACHINE_RULES = ("capacity", "rest", "unavailable")


class RuleReader:
    """Gives the fields of `Rules`. An empty cell means no rule."""

    def __init__(self, edge_list: EdgeList, file: str, slots: SlotCells) -> None:
        self._edge_list = edge_list
        self._file = file
        self._slots = slots
        self._listed: set[str] = set()  # the machines that have a row of their own

    @cached_property
    def _labels(self) -> dict[str, Hashable]:
        return {str(label): label for label in self._edge_list.labels}

    def _where(self, edge: int, column: str) -> str:
        return f"{self._file}, {brief(column)} of the task {self._edge_list.edge_name(edge)}"

    def _cells(self, column: str | None, parse: Callable[[str, str], Any]) -> dict[int, Any]:
        parsed: dict[str, Any] = {}
        cells = [] if column is None else task_column(self._edge_list, column, self._file)
        for edge, cell in enumerate(cells):
            if cell not in parsed:
                parsed[cell] = None if is_blank(cell) else parse(cell, self._where(edge, column or ""))
        return {edge: parsed[cell] for edge, cell in enumerate(cells) if parsed[cell] is not None}

    def weights(self, column: str, typed: bool) -> list[Number]:
        cells = task_column(self._edge_list, column, self._file)
        distinct = {cell: edge for edge, cell in reversed(list(enumerate(cells)))}
        edges = list(distinct.values())
        amounts = parse_amounts(list(distinct), lambda at: self._where(edges[at], column), typed)
        for edge, amount in zip(edges, amounts, strict=True):
            if amount is not None and amount < 0:
                raise InputError(f"{self._where(edge, column)}: a weight must be 0 or more, not {amount}")
        weight_of = {
            cell: 1 if amount is None else amount for cell, amount in zip(distinct, amounts, strict=True)
        }
        return list(map(weight_of.__getitem__, cells))

    def allowed(
        self, allowed: str | None, earliest: str | None, deadline: str | None
    ) -> dict[int, Sequence[int]]:
        slots = self._slots
        found = self._cells(allowed, slots.listed)
        firsts, lasts = (self._cells(column, slots.span) for column in (earliest, deadline))
        for edge in sorted(firsts.keys() | lasts.keys()):
            window = range(
                firsts[edge].start if edge in firsts else 0, lasts[edge].stop if edge in lasts else FOREVER
            )
            if isinstance(listed := found.get(edge), range):
                found[edge] = range(max(listed.start, window.start), min(listed.stop, window.stop))
            elif listed is None:
                found[edge] = slots.in_file_order(window)
            else:
                found[edge] = [slot for slot in listed if slots.moment(slot) in window]
        return found

    def fixed(self, column: str | None) -> dict[int, int]:
        def one_slot(cell: str, where: str) -> int:
            if len(span := self._slots.span(cell, where)) > 1:
                raise InputError(f"{where}: {brief(cell)} names more than one slot; give its index")
            return self._slots.in_file_order(span)[0]

        return self._cells(column, one_slot)

    def uses(self, column: str | None) -> dict[int, list[Hashable]]:
        """Names are parted by commas or semicolons, or by spaces if each of them is known to be a name."""
        parts = self._cells(
            column, lambda cell, where: [name for name in map(str.strip, re.split("[,;|]", cell)) if name]
        )
        names = dict.fromkeys(chain.from_iterable(parts.values()))
        machines = {}
        for name in names:
            is_known = name in self._labels or name in self._listed
            known = [word in self._labels or word in self._listed or word in names for word in name.split()]
            words = name.split() if all(known) and not is_known else [name]
            machines[name] = [self._labels.get(word, word) for word in words]
        if doubtful := [
            brief(name)
            for name in names
            if machines[name] == [name]
            and " " in name
            and name not in self._labels
            and name not in self._listed
        ]:
            note(f"{self._file}: each of {some(doubtful)} is read as one machine; part several by semicolons")
        return {
            edge: [machine for name in listed for machine in machines[name]] for edge, listed in parts.items()
        }

    def machines(self, source: Source) -> dict[str, dict[Hashable, Any]]:
        """For each of `MACHINE_RULES`, its value by machine."""

        def has_rules(cells: list[str]) -> bool:
            return len(cells) > 1 and any(columns_named(cells, rule) for rule in MACHINE_RULES)

        source, delimiter, *_ = plain_table(source, finds_ends=False)
        table = open_table(source, delimiter, has_rules, names_before_numbers=1)
        rows = list(table.rows())
        header = first_header(rows, has_rules)
        if header is None:
            raise source.error(
                "expected a header with a column of machines, and capacity, rest or unavailable"
            )
        columns = {rule: places for rule in MACHINE_RULES if (places := columns_named(header.cells, rule))}
        others = [at for at in range(len(header.cells)) if not any(at in found for found in columns.values())]
        rows = below(source, rows, header)
        name_column = self._name_column(source, header, others, rows)
        found: dict[str, dict[Hashable, Any]] = {rule: {} for rule in MACHINE_RULES}
        for row in rows:
            name, where = row.cell(name_column), f"{source.name}, line {row.line}"
            if (
                len(row.cells) > len(header.cells)
                and columns.get("unavailable", [-1])[-1] == len(header.cells) - 1
            ):
                row.cells[len(header.cells) - 1 :] = [" ".join(row.cells[len(header.cells) - 1 :])]
            if not name or name in self._listed or len(row.cells) > len(header.cells):
                fault = (
                    "lacks its machine"
                    if not name
                    else f"lists {brief(name)} again"
                    if name in self._listed
                    else "has more cells than the header"
                )
                raise source.error(f"this line {fault}", row.line)
            self._listed.add(name)
            for rule, places in columns.items():
                if cell := " ".join(row.cell(at) for at in places if not is_blank(row.cell(at))):
                    value = (
                        self._slots.listed(cell, where)
                        if rule == "unavailable"
                        else _whole(cell, rule, where)
                    )
                    found[rule][self._labels.get(name, name)] = value
        return found

    def _name_column(self, source: Source, header: Row, others: list[int], rows: list[Row]) -> int:
        if not others:
            raise source.error("has no column that names the machines", header.line)
        best = max(
            others,
            key=lambda at: (
                sum(row.cell(at) in self._labels for row in rows),
                has_role(header.cells[at], "machine"),
            ),
        )
        if unused := [brief(header.cells[at]) for at in others if at != best and header.cells[at]]:
            source.note(f"only capacity, rest and unavailable are rules, so not {some(unused)}")
        return best


def _whole(cell: str, rule: str, where: str) -> int:
    if not (number := re.fullmatch(r"([0-9]{1,18})([.,]0{1,2})?", cell)):
        raise InputError(f"{where}: the {rule} must be a whole number, 0 or more, not {brief(cell)}")
    return int(number[1])
