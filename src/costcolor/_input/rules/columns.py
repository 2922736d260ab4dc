"""Rules and amounts from the columns of a task table. An empty cell means no rule."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from itertools import chain
from typing import Any

from costcolor._errors import InputError, brief, note
from costcolor._input.graphs.columns import task_column
from costcolor._input.rules.cells import Names, as_colors
from costcolor._input.tables.amounts import is_blank, parse_amounts
from costcolor._input.times.cells import Border, SlotCells
from costcolor._input.times.lengths import as_pause
from costcolor._model.edges import EdgeList
from costcolor._model.spans import FOREVER
from costcolor._model.text import some
from costcolor._model.types import Number
from costcolor._rules.public import FromColumns

_SIZE = re.compile(r"(?i)(.*?\d) ?([kmgtp]?)(i?)b(?:ytes?)?")
_MAX_LISTED = 10_000_000


class TaskColumns:
    def __init__(self, edge_list: EdgeList, file: str, slots: SlotCells, names: Names, typed: bool) -> None:
        self._edge_list, self._file, self._slots, self._names, self._typed = (
            edge_list,
            file,
            slots,
            names,
            typed,
        )
        self._keys: Sequence[Hashable] = (
            list(edge_list.keys()) if edge_list.keys else range(len(edge_list.ends))
        )

    def _where(self, edge: int, column: str) -> str:
        return f"{self._file}, {brief(column)} of the task {self._edge_list.edge_name(edge)}"

    def _cells(self, column: str | None, parse: Callable[[str, str], Any]) -> dict[Hashable, Any]:
        parsed: dict[str, Any] = {}
        cells = [] if column is None else task_column(self._edge_list, column, self._file)
        self._slots.settle(cells, f"{self._file}, {brief(column)}")
        for edge, cell in enumerate(cells):
            if cell not in parsed:
                if cell.upper() in ("#N/A", "#NV"):
                    note(f"{self._where(edge, column or '')}: {cell} is read as no rule")
                parsed[cell] = None if is_blank(cell) else parse(cell, self._where(edge, column or ""))
        return {self._keys[edge]: parsed[cell] for edge, cell in enumerate(cells) if parsed[cell] is not None}

    def amounts(self, column: str, noun: str) -> list[Number]:
        """Sizes with different units are put into the smallest of them."""
        cells = task_column(self._edge_list, column, self._file)
        distinct = {cell: edge for edge, cell in reversed(list(enumerate(cells)))}
        edges, sizes = list(distinct.values()), list(map(_SIZE.fullmatch, distinct))
        texts = [size[1] if size else cell for size, cell in zip(sizes, distinct, strict=True)]
        found = parse_amounts(texts, lambda at: self._where(edges[at], column), self._typed)
        scales = [
            (1024 if size[3] else 1000) ** " kmgtp".index(size[2].lower() or " ") if size else 0
            for size in sizes
        ]
        least = min(filter(None, scales), default=1)
        least = least if all(scale % least == 0 for scale in scales) else 1
        amount_of: dict[str, Any] = {}
        for cell, edge, amount, scale in zip(distinct, edges, found, scales, strict=True):
            if amount is not None and amount < 0:
                raise InputError(f"{self._where(edge, column)}: a {noun} must be 0 or more, not {amount}")
            if amount and not scale and any(scales):
                raise InputError(
                    f"{self._where(edge, column)}: {brief(cell)} lacks the unit that others have"
                )
            amount_of[cell] = 1 if amount is None else amount * (scale // least or 1)
        return list(map(amount_of.__getitem__, cells))

    def durations(self, column: str) -> list[str | None]:
        found = self._cells(column, lambda cell, where: as_pause(cell, where) and cell)
        return [found.get(key) for key in self._keys]

    def allowed(self, allowed: str | None, borders: dict[Border, str | None]) -> FromColumns:
        spans = self._cells(allowed, lambda cell, where: self._slots.spans(cell, "inside", where))
        for kind, column in borders.items():
            for key, border in self._cells(column, partial(self._border, kind)).items():
                first, stop = (border, FOREVER) if kind == "earliest" else (0, border)
                known = spans.get(key, [range(FOREVER)])
                spans[key] = [range(max(span.start, first), min(span.stop, stop)) for span in known]
        if self._slots.count is None and any(
            len(v) > 1 and sum(map(len, v)) > _MAX_LISTED for v in spans.values()
        ):
            raise InputError(f"{self._file}: a cell lists over {_MAX_LISTED:,} slots, which is the limit")
        found = FromColumns((key, as_colors(listed, self._slots)) for key, listed in spans.items())
        found.columns = ", ".join(filter(None, (allowed, *borders.values()))) * bool(
            self._slots.costs.calendar
        )
        return found

    def _border(self, kind: Border, cell: str, where: str) -> int:
        return self._slots.border(cell, kind, where)

    def fixed(self, column: str | None) -> FromColumns:
        slots = self._slots
        found = FromColumns(
            self._cells(column, lambda cell, at: as_colors(slots.spans(cell, "start", at), slots)[0])
        )
        found.columns = (column or "") * bool(slots.costs.calendar)
        return found

    def uses(self, column: str | None) -> dict[Hashable, list[Hashable]]:
        """Names are parted by commas or semicolons, or by spaces if each of them is known to be a name."""
        parts = self._cells(column, lambda cell, where: self._names.parts(cell))
        listed = dict.fromkeys(chain.from_iterable(parts.values()))
        words = {
            name: name.split()
            if name not in self._names and all(word in self._names or word in listed for word in name.split())
            else [name]
            for name in listed
        }
        if doubtful := [brief(name) for name in listed if " " in words[name][0] and name not in self._names]:
            note(f"{self._file}: each of {some(doubtful)} is read as one machine; part several by semicolons")
        return {
            key: [self._names.label(word) for name in names for word in words[name]]
            for key, names in parts.items()
        }

    def links(self, column: str | None, ids: str | None) -> list[tuple[Hashable, Hashable]]:
        """Each task that a cell names, with the task of that cell."""
        found = self._cells(column, self.finder(ids)) if column else {}
        return [(other, key) for key, others in found.items() for other in others]

    def finder(self, ids: str | None) -> Callable[[str, str], list[Hashable]]:
        """Finds the tasks that a cell names by the column `ids`. An id of several rows means them all."""
        named, known = defaultdict(list), Names(())
        for key, name in self._cells(ids, lambda cell, where: cell).items():
            named[known.label(name)].append(key)

        def tasks(cell: str, where: str) -> list[Hashable]:
            if ids is None:
                raise InputError(f"{where}: this names other tasks, so --id must say by which column")
            names = [
                word for part in known.parts(cell) for word in ([part] if part in known else part.split())
            ]
            for name in names:
                if name not in known:
                    raise InputError(f"{where}: no task has {brief(name)} in the column {brief(ids)}")
            return [key for name in names for key in named[known.label(name)]]

        return tasks
