"""Pajek: numbered vertices with labels, then edges and arcs as pairs, lists or a matrix."""

import re

from costcolor._errors import brief
from costcolor._input.graphs.numbered import vertex_numbers, whole_numbers
from costcolor._input.graphs.parsed import EdgeCollector, Parsed, Repeats, distinct_labels
from costcolor._input.tables.source import Source
from costcolor._model.text import is_number

_FIELD = re.compile(r'"[^"]*"|\S+', re.ASCII)
_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def parse(source: Source) -> Parsed:
    edges, labels = EdgeCollector(source), {}
    section, vertices, first_mode, row = "", None, 0, 0
    directed = set()
    for line, text in source.lines("%"):
        fields = _FIELD.findall(text) or [text]
        if text[0] == "*":
            section, row = fields[0].lower(), 0
            if section == "*vertices" and vertices is None:
                vertices, first_mode, *_ = (
                    *whole_numbers(source, line, fields[1:], max(min(len(fields) - 1, 2), 1)),
                    0,
                )
                source.check_vertex_count(vertices, line)
            elif section in ("*network", "*vertices") and vertices is not None:
                if section == "*network":
                    raise source.error("a second network starts here; put each in its own file", line)
                section = "*vector"  # the length of a partition or vector
            elif section not in (*_EDGE_SECTIONS, "*network"):
                source.note(f"the section {brief(fields[0])} on line {line} has no edges and is skipped")
        elif vertices is None:
            raise source.error(f"expected '*Vertices N', but found {brief(text)}", line)
        elif section == "*vertices":
            (vertex,) = vertex_numbers(source, line, fields, vertices, 1)
            labels[vertex] = fields[1].strip('"') if fields[1:] else ""
        elif section in _EDGE_SECTIONS:
            directed.add(not section.startswith("*edges"))
            if section == "*matrix":
                row += 1
                _add_row(source, line, edges, row, fields, range(first_mode + 1, vertices + 1))
            elif section.endswith("list"):
                first, *others = vertex_numbers(
                    source, line, [field.lstrip("-") for field in fields], vertices, len(fields)
                )
                for other in others:
                    edges.add(first, other)
            else:
                fields = fields[fields[0].endswith(":") :]  # the number of a relation
                first, second = vertex_numbers(source, line, fields, vertices)
                weight = (
                    fields[2]
                    if fields[2:] and is_number(fields[2]) and float(fields[2].replace(",", ".")) != 1
                    else None
                )
                edges.add(first, second, {"weight": weight} if weight else None)
    if vertices is None:
        raise source.error("has no line '*Vertices N'")
    if not section or section == "*vertices":
        raise source.error("has no section of edges; it may be truncated")
    named = distinct_labels({end: labels.get(end) or str(end) for end in dict.fromkeys(edges.ends)})
    return edges.parsed(Repeats.BY_DIRECTION if directed == {True} else Repeats.KEPT, named, vertices)


def _add_row(
    source: Source, line: int, edges: EdgeCollector, row: int, fields: list[str], columns: range
) -> None:
    if (
        len(fields) != len(columns)
        or not all(map(is_number, fields))
        or row > (columns.start - 1 or len(columns))
    ):
        raise source.error(f"expected a row of a matrix with {len(columns):,} numbers", line)
    for column, field in zip(columns, fields, strict=True):
        if value := float(field.replace(",", ".")):
            edges.add(row, column, None if value == 1 else {"weight": field})
