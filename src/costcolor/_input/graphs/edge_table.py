"""Edge lists, CSV and TSV."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from costcolor._errors import brief
from costcolor._input.graphs import matrix
from costcolor._input.graphs.edge_header import HeaderFinder, Layout
from costcolor._input.graphs.lookalikes import line_of_counts, refuse_other_forms
from costcolor._input.graphs.parsed import Parsed, Repeats
from costcolor._input.tables import limits
from costcolor._input.tables.dialects import Dialect, plain_table
from costcolor._input.tables.header import below
from costcolor._input.tables.names import (
    are_opponents,
    columns_called,
    columns_named,
    end_columns,
    is_our_output,
    is_weight,
)
from costcolor._input.tables.rows import SPACES, Row, Table, open_table
from costcolor._input.tables.source import Source
from costcolor._input.times.sniffing import is_heading, is_time
from costcolor._model.edges import EdgeList, SourceTable
from costcolor._model.text import is_number, some, unguarded


def read_edge_table(
    source: Source, columns: Sequence[str] | None, header: bool | None, delimiter: str | None
) -> Parsed:
    def is_header(cells: list[str]) -> object:
        return (columns and columns_called(cells, columns)) or end_columns(cells)

    guessing = not columns and header is None
    dialect = Dialect(source) if delimiter else plain_table(source, not columns)
    source, delimiter = dialect.source, delimiter or dialect.delimiter
    table = open_table(source, delimiter, is_header, names_before_numbers=2)
    head = table.head()
    if not head:
        return Parsed(EdgeList.from_labels([]))
    if not columns and header is not False and matrix.is_labelled_matrix(head):
        return matrix.parse(source, table.delimiter)
    if guessing and not dialect.delimiter:
        refuse_other_forms(source, head)
    if header is not False and (counts := line_of_counts(table, head, bool(header))):
        lines = source.text.split("\n", counts.line)
        rest = replace(source, text="\n" * counts.line + "".join(lines[counts.line :]))
        return read_edge_table(rest, columns, False, table.delimiter)
    layout = HeaderFinder(source, head).layout(columns, dialect.has_header if header is None else header)
    body = below(source, head, layout.header)
    cells = _columns(table, layout, body, chosen=bool(columns), strict=header is None)
    names = layout.header.cells if layout.header else None
    ends = [layout.header.cell(end) for end in layout.ends] if layout.header else None
    if (
        ends
        and not columns
        and len(cells) > 3
        and body
        and all(is_time(row.cell(end)) for row in body for end in layout.ends)
    ):
        raise source.error(f"the columns {brief(ends)} hold times; name the ends with --columns A,B")
    is_ours = bool(names and is_our_output(names))
    if is_ours:
        cells = [list(map(unguarded, column)) for column in cells]
        names = list(map(unguarded, names or ()))
    else:
        _note_other_columns(source, layout, cells, chosen=bool(columns))
    flat = [""] * (2 * len(cells[0]))
    flat[::2], flat[1::2] = (cells[column] for column in layout.ends)
    kept = is_ours or dialect.are_games or (ends and are_opponents(*ends))
    edge_list = EdgeList.from_labels(flat, SourceTable(names, cells, layout.ends))
    if ends and are_opponents(*ends) and (loops := [brief(u) for u, v in edge_list.pairs if u == v]):
        source.note(f"these play against themselves, which takes one slot of theirs: {some(loops)}")
    return Parsed(edge_list, Repeats.KEPT if kept else Repeats.BY_DIRECTION)


def _columns(table: Table, layout: Layout, head: list[Row], chosen: bool, strict: bool) -> list[list[str]]:
    names = layout.header.cells if layout.header else []
    width = max(len(names), max(layout.ends) + 1)
    if head and len(head[0].cells) >= width and (not names or len(head[0].cells) == width):
        width = len(head[0].cells)
        if plain := table.plain_cells(head[0]):
            columns = [plain[column::width] for column in range(width)]
            if not names or names[layout.ends[0]] not in columns[layout.ends[0]]:
                return columns
    after = layout.header.line if layout.header else 0
    rows = [row for row in table.rows() if row.line > after]
    if (
        rows
        and not all(map(rows[-1].cell, layout.ends))
        and rows[-1].filled > 1
        and columns_named(rows[-1].cells[:2], "summary")
    ):
        table.source.note(f"line {rows.pop().line} sums up the others and is skipped")
    rows = _without_headings(table.source, rows) if names else rows
    even = len({len(row.cells) for row in rows}) == 1
    expected = 2
    if layout.header:
        expected = len(names) if table.delimiter == SPACES else table.declared_width(layout.header)
    if chosen or (not names and (even or table.delimiter != SPACES)):
        expected = limits.MAX_COLUMNS
    for row in rows:
        _check_row(table, layout, row, expected)
        if strict and row.cells == names:
            raise table.source.error(
                "the header appears again; remove it, or pass --header to keep it as an edge", row.line
            )
    if table.commented_rows:
        count = len(table.commented_rows)
        table.source.note(
            f"{count:,} line(s) starting with '#' are skipped, the first being line {table.commented_rows[0]}"
        )
    widest = max((len(row.cells) for row in rows), default=0)
    if widest * len(rows) > 10 * len(table.source.text) + 10**6:
        raise table.source.error(f"a few rows have up to {widest:,} columns, and most have far fewer")
    columns = [list(column) for column in zip_longest(*(row.cells for row in rows), fillvalue="")]
    return columns + [[""] * len(rows)] * (width - len(columns))


def _without_headings(source: Source, rows: list[Row]) -> list[Row]:
    """A cell alone in its row is a heading if it names a time or a round, and is nobody's name."""
    lone = {row.line: "".join(row.cells) for row in rows[:-1] if row.filled == 1}
    names = {cell for row in rows if row.filled > 1 for cell in row.cells} if lone else set()
    headings = {line: text for line, text in lone.items() if text not in names and is_heading(text)}
    if headings:
        source.note(
            f"these headings between the rows are skipped: {some(list(map(brief, headings.values())))}"
        )
    return [row for row in rows if row.line not in headings]


def _check_row(table: Table, layout: Layout, row: Row, expected: int) -> None:
    cells = row.cells
    if max(layout.ends) >= len(cells) or not (cells[layout.ends[0]] and cells[layout.ends[1]]):
        raise table.source.error(f"an edge needs two vertices, but this line has {brief(cells)}", row.line)
    if "\n" in cells[layout.ends[0]] or "\n" in cells[layout.ends[1]]:
        table.source.note(f"a quoted name on line {row.line} runs on into the next line")
    if len(cells) <= expected:
        return
    # Further words are more likely the rest of a name than a column.
    if table.delimiter != SPACES or not all(is_number(cell) or cell[:1] == "{" for cell in cells[expected:]):
        raise table.source.error(
            f"expected {expected} fields, but this line has {brief(cells)}; put names that contain "
            f"{brief(table.delimiter)} in quotes, or pick the ends with --columns 1,2",
            row.line,
        )


def _note_other_columns(source: Source, layout: Layout, columns: list[list[str]], chosen: bool) -> None:
    others = [column for column in range(len(columns)) if column not in layout.ends]
    if layout.header:
        if weights := [
            name for column, name in enumerate(layout.header.cells) if column in others and is_weight(name)
        ]:
            source.note_unused_weights(f"the column {brief(weights[0])} is")
    elif not chosen and any(cell not in ("", "{}") for column in others for cell in columns[column]):
        source.note_unused_weights("the first two columns are read as the ends, and any weight after them is")
