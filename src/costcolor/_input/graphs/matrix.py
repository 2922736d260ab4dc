"""Adjacency matrices as tables. Each entry off the diagonal that is not 0 or empty is an edge."""

from costcolor._errors import brief
from costcolor._input.graphs.parsed import EdgeCollector, Parsed, Repeats
from costcolor._input.tables.amounts import is_blank
from costcolor._input.tables.header import below
from costcolor._input.tables.names import end_columns
from costcolor._input.tables.rows import HEAD_ROWS, Row, open_table
from costcolor._input.tables.source import Source
from costcolor._model.edges import EdgeList
from costcolor._model.text import is_number, simplified


def parse(source: Source, delimiter: str | None = None) -> Parsed:
    rows = list(open_table(source, delimiter, lambda cells: False, names_before_numbers=1).rows())
    if not rows:
        return Parsed(EdgeList.from_labels([]))
    header = _header(rows)
    rows = below(source, rows, header)
    columns = _column_labels(header, rows) if header else list(map(str, range(len(rows))))
    if header:
        rows, columns = _without_totals(source, rows, columns)
    labels = [row.cells[0] for row in rows] if header else columns
    spelling = {label.casefold(): label for label in labels}
    if len(spelling) == len(labels):
        columns = [spelling.get(column.casefold(), column) for column in columns]
    for side in (labels, columns):
        if len(set(side)) < len(side) or "" in side:
            raise source.error("each row and each column of a matrix needs a label of its own")
    is_square = set(labels) == set(columns)
    if not is_square and (shared := set(labels) & set(columns)):
        if len(labels) == len(columns) or (len(shared) > 2 and not all(map(is_number, shared))):
            raise source.error("the rows and columns of this matrix share some labels but not all")
        source.note("the matrix is not square, so a row and a column with the same label are two vertices")
        labels, columns = (
            [f"{label} ({word})" if label in shared else label for label in side]
            for word, side in (("row", labels), ("column", columns))
        )
    edges, diagonal = EdgeCollector(source), 0
    listed: dict[tuple[str, str], str] = {}
    for label, row in zip(labels, rows, strict=True):
        cells = row.cells[bool(header) :]
        if len(cells) > len(columns) or (
            not header
            and len(cells) < len(columns)
            and all(cells)
            and len(rows[0].cells) == len(rows[-1].cells)
        ):
            raise source.error(
                f"expected {len(columns):,} entries; a matrix without labels must be square", row.line
            )
        for column, cell in zip(columns, cells, strict=False):
            if cell != "0" and (value := _value(source, row.line, cell)):
                diagonal += label == column
                if label != column and listed.get((column, label)) != cell:
                    listed[label, column] = cell
                    edges.add(label, column, None if value == 1 else {"weight": cell})
    if diagonal:
        source.note(f"{diagonal:,} diagonal entries are not edges")
    return edges.parsed(Repeats.MERGED, vertices=len({*labels, *columns}))


def _without_totals(source: Source, rows: list[Row], columns: list[str]) -> tuple[list[Row], list[str]]:
    def is_total(label: str) -> bool:
        found = simplified(label) in ("total", "grandtotal", "sum", "summe", "all")
        if found:
            source.note(f"{brief(label)} sums up the others and is skipped")
        return found

    if len(rows) > 1 and is_total(rows[-1].cells[0]):
        rows = rows[:-1]
    if len(columns) > 1 and is_total(columns[-1]):
        return [Row(line, cells[: len(columns)]) for line, cells in rows], columns[:-1]
    return rows, columns


def _is_entry(cell: str) -> bool:
    return is_number(cell) or is_blank(cell) or cell.lower() in ("x", "true", "false")


def _value(source: Source, line: int, cell: str) -> float:
    if not _is_entry(cell):
        raise source.error(f"expected a number as an entry of the matrix, but found {brief(cell)}", line)
    return float(cell.replace(",", ".")) if is_number(cell) else cell.lower() in ("x", "true")


def _header(rows: list[Row]) -> Row | None:
    widest = max(len(row.cells) for row in rows[:HEAD_ROWS])
    first = next(row for row in rows if len(row.cells) >= max(widest - 1, min(widest, 2)))
    later = [row.cells[0] for row in rows if row.line > first.line]
    is_labelled = not all(map(_is_entry, first.cells)) or (
        not first.cells[0] and all(later) and first.filled == len(first.cells) - 1
    )
    return first if is_labelled or (len(later) > 1 and first.cells == later) else None


def _column_labels(header: Row, rows: list[Row]) -> list[str]:
    """The corner may have a cell or not."""
    lacks_corner = any(len(row.cells) > len(header.cells) for row in rows) or header.cells == [
        row.cells[0] for row in rows
    ]
    return header.cells[not lacks_corner :]


def is_labelled_matrix(head: list[Row]) -> bool:
    """Whether the first rows of a table can hardly be anything else."""
    header = _header(head)
    rows = [row for row in head if header and row.line > header.line]
    if not header or len(rows) < 2 or not all(_is_entry(cell) for row in rows for cell in row.cells[1:]):
        return False
    columns = [label.casefold() for label in _column_labels(header, rows)]
    labels = [row.cells[0].casefold() for row in rows]
    if columns == ["0", "1"]:  # pandas' names for the ends, unless the entries are a matrix's
        return [row.cell(at) for row in rows for at in (1, 2)] == ["0", "1", "1", "0"]
    if (
        len(set(labels)) == len(labels)
        and set(labels) <= set(columns)
        and (len(columns) == len(labels) or len(head) == HEAD_ROWS)
    ):
        return True
    is_flags = {cell for row in rows for cell in row.cells[1:]} <= {"", "0", "1", "x", "X"}
    has_names = not header.cells[0] and not any(map(is_number, labels)) and not end_columns(header.cells)
    return has_names and (is_flags or len(columns) > 2)


def may_be_bare_matrix(head: list[Row]) -> bool:
    size = len(head[0].cells)
    if (
        size < 3
        or len(head) != min(size, HEAD_ROWS)
        or not all(len(row.cells) == size and all(map(is_number, row.cells)) for row in head)
    ):
        return False
    values = [[float(cell.replace(",", ".")) for cell in row.cells] for row in head]
    return all(row[at] == 0 for at, row in enumerate(values)) or {
        value for row in values for value in row
    } <= {0, 1}
