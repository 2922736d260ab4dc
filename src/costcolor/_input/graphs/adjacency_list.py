"""A vertex and then its neighbours: on one line, or on a line each as NetworkX also writes them."""

import re
from dataclasses import replace
from itertools import islice

from costcolor._errors import brief
from costcolor._input.graphs.numbered import whole_numbers
from costcolor._input.graphs.parsed import EdgeCollector, Parsed, Repeats, braced_attributes
from costcolor._input.tables.rows import SPACES, Row, Table, open_table
from costcolor._input.tables.source import Source


def parse(source: Source) -> Parsed:
    table = open_table(source, None, lambda cells: False, names_before_numbers=2)
    if not source.is_sheet and re.search(r"(?m)^[^:#\n]++: ", source.text):  # as in `a: b, c`
        table = Table(replace(source, text=re.sub(r"(?m)[:,;](?= |$)|(?<=\w),", " ", source.text)), SPACES)
    rows = list(table.rows())
    edges = EdgeCollector(source)
    if any(row.cells[-1].startswith("{") for row in rows):
        vertices = _read_multiline(source, rows, edges)
    else:
        vertices = {row.cells[0] for row in rows}
        for line, (first, *others) in rows:
            if not first:
                raise source.error("a line lacks its vertex", line)
            for other in filter(None, others):
                edges.add(first, other)
    return edges.parsed(Repeats.BY_DIRECTION, vertices=len(vertices.union(edges.ends)))


def _read_multiline(source: Source, rows: list[Row], edges: EdgeCollector) -> set[str]:
    vertices, remaining = set(), iter(rows)
    for line, (first, *rest) in remaining:
        (count,) = whole_numbers(source, line, rest, 1)
        vertices.add(first)
        neighbours = list(islice(remaining, min(count, len(rows))))
        if len(neighbours) < count:
            raise source.error(
                f"{brief(first)} has fewer than its {count:,} neighbours; the file may be truncated", line
            )
        for row in neighbours:
            edges.add(first, row.cells[0], braced_attributes(row.cell(1)))
    return vertices
