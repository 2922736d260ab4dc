"""Matrix Market: each entry off the diagonal that is not zero is an edge."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from costcolor._errors import brief
from costcolor._input.graphs.numbered import vertex_numbers, whole_numbers
from costcolor._input.graphs.parsed import Parsed, Repeats
from costcolor._input.tables.source import Source
from costcolor._model.edges import EdgeList

_VALUES = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def parse(source: Source) -> Parsed:
    layout, kind, symmetry = _banner(source)
    lines = _data_lines(source)
    line, fields = next(lines, (source.line_at(len(source.text)), []))
    size, columns, *declared = whole_numbers(source, line, fields, 3 if layout == "coordinate" else 2)
    source.check_vertex_count(max(size, columns), line)
    if size != columns:
        raise source.error(f"an adjacency matrix must be square, but this is {size:,} by {columns:,}", line)
    first_row = {"general": None, "skew-symmetric": 1}.get(symmetry, 0)  # relative to the diagonal
    claimed = (
        declared[0] if declared else size**2 if first_row is None else size * (size + 1 - 2 * first_row) // 2
    )
    places = (
        [i + 1, j + 1] for j in range(size) for i in range(0 if first_row is None else j + first_row, size)
    )
    flat: list[int] = []
    weights: list[str] = []
    entries = zeros = diagonal = 0
    for entries, (line, fields) in enumerate(lines, 1):
        if entries > claimed:
            raise source.error(f"more entries than the {claimed:,} declared", line)
        ends = vertex_numbers(source, line, fields, size) if declared else next(places)
        is_zero = _is_zero(source, line, fields[2:] if declared else fields, _VALUES[kind])
        if ends[0] == ends[1]:
            diagonal += not is_zero
        elif is_zero:
            zeros += bool(declared)
        else:
            flat += ends
            weights += fields[-1:] * (_VALUES[kind] == 1 and source.weights_wanted)
    if entries < claimed:
        raise source.error(f"claims {claimed:,} entries but lists {entries:,}; it may be truncated")
    if diagonal or zeros:
        source.note(f"{diagonal:,} diagonal entries and {zeros:,} stored zeros are not edges")
    if _VALUES[kind]:
        source.note_unused_weights("the matrix's values are")
    edge_list = EdgeList.from_integers(np.array(flat, np.int64).reshape(-1, 2))
    return Parsed(replace(edge_list, attributes={"weight": weights} if weights else None), Repeats.MERGED)


def _banner(source: Source) -> list[str]:
    words = source.text.lstrip().partition("\n")[0].lower().lstrip("%").split()
    known = (("matrixmarket",), ("matrix",), ("coordinate", "array"), _VALUES, _SYMMETRIES)
    if len(words) != len(known) or not all(
        word in options for word, options in zip(words, known, strict=True)
    ):
        raise source.error("expected a line like '%%MatrixMarket matrix coordinate pattern symmetric'", 1)
    return words[2:]


def _data_lines(source: Source) -> Iterator[tuple[int, list[str]]]:
    for line, text in enumerate(source.text.split("\n"), 1):
        fields = text.split()
        if fields and not fields[0].startswith("%"):
            yield line, fields


def _is_zero(source: Source, line: int, fields: list[str], values: int) -> bool:
    try:
        numbers = [float(fields[i].lower().replace("d", "e")) for i in range(values)]  # Fortran writes 1D0
    except (ValueError, IndexError):
        raise source.error(
            f"expected {values} number(s) as the value, but found {brief(' '.join(fields))}", line
        ) from None
    return bool(values) and not any(numbers)
