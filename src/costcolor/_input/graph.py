"""The public `read_graph`: finds the format, and settles what repeated links mean."""

import importlib
import re
from collections.abc import Sequence
from typing import Literal

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._input.edge_table import read_edge_table
from costcolor._input.parsed import Parsed, Repeats
from costcolor._input.source import File, Source, load
from costcolor._model.edges import EdgeList
from costcolor._model.graph import Graph
from costcolor._model.network import first_links, link_codes

_TABLES = ("edgelist", "csv", "tsv")
_MODULES = {
    "json": "json_graph",
    "gml": "gml",
    "graphml": "graphml",
    "dimacs": "dimacs",
    "mtx": "matrix_market",
    "graph6": "graph6",
    "sparse6": "graph6",
}
FORMATS = (*_TABLES, *_MODULES)
_SUFFIXES = {f".{name}": name for name in FORMATS} | {
    ".xml": "graphml",
    ".col": "dimacs",
    ".clq": "dimacs",
    ".g6": "graph6",
    ".s6": "sparse6",
}
_OPENINGS = {
    "mtx": r"(?i)\s*%+MatrixMarket",
    "graphml": r"\s*<(\?xml|graphml|!--|!DOCTYPE)",
    "json": r'\s*(\[\s*[\[\]{]|\{\s*["}])',
    "gml": r"(?i)(\s*+(#|Creator\b|Version\b).*+)*+\s*graph\s*\[",
    "dimacs": r"(\s*+c\b.*+)*+\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+",
    "graph6": r">>(graph|sparse)6<<|:[?-~]+\n?(:|\Z)",
}


def read_graph(
    file: File,
    *,
    format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    duplicates: Literal["keep", "merge"] | None = None,
) -> Graph:
    """Read a graph from a path, an open file, or "-" for stdin. Any of them may be gzipped.

    Whatever is skipped, merged or guessed is reported as an `InputWarning`.

    Args:
        file: What to read.
        format: edgelist, csv, tsv, json, gml, graphml, dimacs, mtx, graph6 or sparse6. By default it comes
            from the name or the content.
        columns: A table's two columns with the ends of each edge, by name or by number from 1.
        header: Whether a table has a header, where that is not evident.
        delimiter: A table's delimiter: one character, "tab" or "space".
        encoding: The text encoding, if it is not UTF-8, UTF-16 or Windows-1252.
        duplicates: "keep" makes each listed edge a task, and "merge" keeps one for each pair of vertices.
            By default, edges are merged only if each is listed exactly once in each direction.

    Raises:
        InputError: The file cannot be read, with its name and the line.

    >>> import io
    >>> read_graph(io.StringIO("from;to\\n007;db\\n7;db\\n")).edges
    [('007', 'db'), ('7', 'db')]
    """
    if format not in (None, *FORMATS):
        raise InputError(f"unknown format {brief(format)}; choose from {', '.join(FORMATS)}")
    if duplicates not in (None, "keep", "merge"):
        raise InputError(f"duplicates must be 'keep' or 'merge', not {brief(duplicates)}")
    names = _column_names(columns)
    source = load(file, encoding)
    if format == "tsv":
        delimiter = delimiter or "tab"
    table_options = (names, header, delimiter)
    format = format or _find_format(source)
    if format in _TABLES:
        parsed = Parsed(read_edge_table(source, *table_options))
    elif table_options != (None, None, None):
        raise source.error(
            f"--columns, --header and --delimiter are for tables, but this is read as {format}"
        )
    else:
        parsed = importlib.import_module(f"costcolor._input.{_MODULES[format]}").parse(source)
    return Graph(_settle_repeats(source, parsed, duplicates))


def _column_names(columns: str | Sequence[str | int] | None) -> list[str] | None:
    if columns is None:
        return None
    names = [str(name).strip() for name in (columns.split(",") if isinstance(columns, str) else columns)]
    if len(names) != 2 or names[0] == names[1]:
        raise InputError(f"--columns takes two different columns, as in A,B, not {brief(columns)}")
    return names


def _find_format(source: Source) -> str:
    by_name = _SUFFIXES.get(source.suffix)
    if by_name and by_name not in _TABLES:
        return by_name
    for name, opening in _OPENINGS.items():
        if re.match(opening, source.text):
            return name
    if not by_name and re.match(r"[?-~]++(\n|\Z)", source.text):
        from costcolor._input.graph6 import has_graph6_length

        if all(map(has_graph6_length, source.text.split())):
            return "graph6"
    return "edgelist"


def _settle_repeats(source: Source, parsed: Parsed, duplicates: str | None) -> EdgeList:
    edge_list = parsed.edge_list
    if duplicates == "keep" or (duplicates is None and parsed.repeats is Repeats.KEPT):
        return edge_list
    ends = edge_list.ends
    if duplicates is None and parsed.repeats is Repeats.BY_DIRECTION:
        forward, backward = ends[:, 0] < ends[:, 1], ends[:, 0] > ends[:, 1]
        if forward.sum() != backward.sum() or not forward.any():
            return edge_list
        there, back = (np.sort(link_codes(ends[way])) for way in (forward, backward))
        if (there != back).any() or not np.diff(there).all():
            return edge_list
        kept = ends[:, 0] == ends[:, 1]
        reason = "every link is listed once in each direction"
    else:
        kept = np.zeros(len(ends), bool)
        reason = "some links are listed more than once"
    kept[first_links(ends)] = True
    if kept.all():
        return edge_list
    override = "" if duplicates else "; --duplicates keep keeps them apart"
    source.note(f"{reason}, so {len(ends):,} entries are merged into {kept.sum():,} edges{override}")
    return edge_list.select(np.flatnonzero(kept))
