"""The public `read_graph`: finds the format, and settles what repeated links mean."""

import importlib
from collections.abc import Sequence
from typing import Literal

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._input.graphs import matrix
from costcolor._input.graphs.columns import task_column
from costcolor._input.graphs.edge_table import read_edge_table
from costcolor._input.graphs.formats import FORMATS, MODULES, TABLES, find_format
from costcolor._input.graphs.namesakes import settle_namesakes
from costcolor._input.graphs.parsed import Parsed, Repeats
from costcolor._input.tables.source import File, Source, load
from costcolor._model.edges import EdgeList
from costcolor._model.graph import Graph
from costcolor._model.network import first_links, has_each_link_both_ways, link_codes


def read_graph(
    file: File,
    *,
    format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    duplicates: Literal["keep", "merge"] | None = None,
    sheet: str | int | None = None,
) -> Graph:
    """Read a graph from a path, an open file, or "-" for stdin. Any of them may be compressed.

    Whatever is skipped, merged or guessed is reported as an `InputWarning`.

    Args:
        file: What to read.
        format: edgelist, csv, tsv, xlsx, matrix, adjlist, json, gml, graphml, gexf, dot, pajek, sif, metis,
            dimacs, pace, konect, mtx, graph6 or sparse6. By default it comes from the name or the content.
        columns: A table's two columns with the ends of each edge, by name or by number from 1.
        header: Whether a table has a header, where that is not evident.
        delimiter: A table's delimiter: one character, "tab" or "space".
        encoding: The text encoding, if it is not UTF-8, UTF-16 or Windows-1252.
        duplicates: "keep" makes each listed edge a task, and "merge" keeps one for each pair of vertices.
            By default, edges are merged only if each is listed exactly once in each direction.
        sheet: A workbook's sheet, by name or by number from 1.

    Raises:
        InputError: The file cannot be read, with its name and the line.

    >>> import io
    >>> read_graph(io.StringIO("from;to\\n007;db\\n7;db\\n")).edges
    [('007', 'db'), ('7', 'db')]
    """
    return read_tasks(load(file, encoding, sheet), (), format, columns, header, delimiter, duplicates)


def read_tasks(
    source: Source,
    used: Sequence[str],
    format: str | None,
    columns: str | Sequence[str | int] | None,
    header: bool | None,
    delimiter: str | None,
    duplicates: str | None,
    merge_names: bool = False,
) -> Graph:
    """Entries that differ in one of the columns that will be `used` are never merged by default."""
    if format not in (None, *FORMATS):
        raise InputError(f"unknown format {brief(format)}; choose from {', '.join(FORMATS)}")
    if duplicates not in (None, "keep", "merge"):
        raise InputError(f"duplicates must be 'keep' or 'merge', not {brief(duplicates)}")
    names = _column_names(columns)
    if not source.text.strip() and (format or find_format(source)) in TABLES:
        source.note("the file is empty, so the graph has no edges")
    if format == "tsv":
        delimiter = delimiter or "tab"
    table_options = (names, header, delimiter)
    format = format or find_format(source)
    if format in TABLES:
        parsed = read_edge_table(source, *table_options)
    elif format == "matrix" and (names, header) == (None, None):
        parsed = matrix.parse(source, delimiter)
    elif table_options != (None, None, None):
        raise source.error(
            f"--columns, --header and --delimiter are for tables, but this is read as {format}"
        )
    else:
        parsed = importlib.import_module(f"costcolor._input.graphs.{MODULES[format]}").parse(source)
    edge_list = _settle_repeats(source, parsed, duplicates, used)
    return Graph(
        settle_namesakes(edge_list, source.name, merge_names) if edge_list.table or merge_names else edge_list
    )


def _column_names(columns: str | Sequence[str | int] | None) -> list[str] | None:
    if columns is None:
        return None
    names = [str(name).strip() for name in (columns.split(",") if isinstance(columns, str) else columns)]
    if len(names) != 2 or names[0] == names[1]:
        raise InputError(f"--columns takes two different columns, as in A,B, not {brief(columns)}")
    return names


def _settle_repeats(source: Source, parsed: Parsed, duplicates: str | None, used: Sequence[str]) -> EdgeList:
    edge_list = parsed.edge_list
    if duplicates == "keep" or (duplicates is None and parsed.repeats is Repeats.KEPT):
        return edge_list
    ends = edge_list.ends
    if duplicates is None and parsed.repeats is Repeats.BY_DIRECTION:
        if not has_each_link_both_ways(ends):
            return edge_list
        kept = ends[:, 0] == ends[:, 1]
        reason = "every link is listed once in each direction"
    else:
        kept = np.zeros(len(ends), bool)
        reason = "some links are listed more than once"
    kept[first_links(ends)] = True
    if kept.all():
        return edge_list
    if used and duplicates is None:
        cells = (task_column(edge_list, name, source.name) for name in used)
        if len(set(zip(link_codes(ends).tolist(), *cells, strict=True))) > kept.sum():
            return edge_list
    override = "" if duplicates else "; --duplicates keep keeps them apart"
    source.note(f"{reason}, so {len(ends):,} entries are merged into {kept.sum():,} edges{override}")
    return edge_list.select(np.flatnonzero(kept))
