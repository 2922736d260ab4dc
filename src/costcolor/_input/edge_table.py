"""Edge lists, CSV and TSV."""

from collections.abc import Sequence
from itertools import zip_longest

from costcolor._errors import brief
from costcolor._input import limits
from costcolor._input.header import HeaderFinder, Layout, named_columns
from costcolor._input.names import end_columns, is_weight
from costcolor._input.source import Source
from costcolor._input.table import SPACES, Row, Table, open_table
from costcolor._model.edges import EdgeList, SourceTable
from costcolor._model.text import is_number


def read_edge_table(
    source: Source, columns: Sequence[str] | None, header: bool | None, delimiter: str | None
) -> EdgeList:
    def is_header(cells: list[str]) -> object:
        return (columns and named_columns(cells, columns)) or end_columns(cells)

    table = open_table(source, delimiter, is_header, names_before_numbers=2)
    head = table.head()
    if not head:
        return EdgeList.from_labels([])
    layout = HeaderFinder(source, head).layout(columns, header)
    after = layout.header.line if layout.header else 0
    for title in head:
        if title.line < after:
            source.note(f"line {title.line}, {brief(' '.join(title.cells))}, is above the header and skipped")
    cells = _columns(
        table, layout, [row for row in head if row.line > after], chosen=bool(columns), strict=header is None
    )
    _note_other_columns(source, layout, cells, chosen=bool(columns))
    flat = [""] * (2 * len(cells[0]))
    flat[::2], flat[1::2] = (cells[column] for column in layout.ends)
    if (
        header is None
        and not layout.header
        and flat[1] == str(len(cells[0]) - 1)
        and flat[0] == str(len(set(flat[2:])))
    ):
        source.note("the first line is read as an edge; if it counts vertices and edges, pass --header")
    names = layout.header.cells if layout.header else None
    return EdgeList.from_labels(flat, SourceTable(names, cells, layout.ends))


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
