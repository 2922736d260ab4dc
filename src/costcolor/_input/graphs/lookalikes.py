"""Lines of numbers that are no edges."""

from costcolor._input.graphs import matrix
from costcolor._input.tables.rows import Row, Table
from costcolor._input.tables.source import Source


def refuse_other_forms(source: Source, head: list[Row]) -> None:
    widths = {len(row.cells) for row in head}
    is_ragged = (
        len(widths) > 1 and max(widths) > 3 and all(cell.isdecimal() for row in head for cell in row.cells)
    )
    if matrix.may_be_bare_matrix(head):
        form = "an adjacency matrix; pass --format matrix"
    elif is_ragged and len(head) > 2 and len({len(row.cells) for row in head[1:]}) > 1:
        form = "lists of neighbours; pass --format adjlist or --format metis"
    else:
        return
    raise source.error(f"this looks like {form}, or --columns 1,2 if each line is an edge")


def line_of_counts(table: Table, head: list[Row], is_header: bool) -> Row | None:
    """The first line, if it counts the vertices and edges of the others."""
    first, source = head[0], table.source
    if (
        len(head) < 2
        or len(first.cells) > 3
        or not all(cell.isdecimal() and len(cell) < 12 for cell in first.cells)
    ):
        return None
    counts = list(map(int, first.cells))
    lines = source.text.count("\n")
    if len(counts) > 1 and not lines // 3 - 20 <= counts[-1] <= lines:
        return None  # found without reading the whole file
    rows = list(table.rows())[1:]
    vertices = {cell for row in rows for cell in row.cells[:2]}
    top = max((int(vertex) for vertex in vertices if vertex.isdecimal() and len(vertex) < 12), default=0)
    counts_vertices = counts[0] == len(vertices) or len(vertices) < counts[0] in (top, top + 1)
    if len(counts) == 1 and not (counts_vertices or counts[0] == len(rows)):
        return None
    if len(counts) > 1 and not (counts_vertices and counts[-1] == len(rows) and len(set(counts[:-1])) == 1):
        return None
    could_be_an_edge = len(counts) == len(head[1].cells) and set(first.cells) <= vertices
    if not is_header and len(counts) > 1 and len(rows) < (6 if could_be_an_edge else 3):  # by chance
        source.note("the first line is read as an edge; if it counts vertices and edges, pass --header")
        return None
    if could_be_an_edge and not is_header:
        raise source.error(
            "this may count the vertices and edges, or be an edge; pass --header or --no-header", first.line
        )
    if not is_header:
        source.note(f"line {first.line} counts the vertices or edges; if it is an edge, pass --no-header")
    return first
