"""DIMACS: a line `p edge VERTICES EDGES`, then a line `e U V` for each edge. PACE leaves out the `e`."""

from dataclasses import replace

import numpy as np

from costcolor._errors import brief
from costcolor._input.graphs.numbered import vertex_numbers, whole_numbers
from costcolor._input.graphs.parsed import Parsed, Repeats
from costcolor._input.tables.source import Source
from costcolor._model.edges import EdgeList
from costcolor._model.network import first_links


def parse(source: Source) -> Parsed:
    vertices = claimed = None
    flat: list[int] = []
    weights: list[str] = []
    for line, text in enumerate(source.text.split("\n"), 1):
        kind, *fields = text.split() or ["c"]
        if kind.isdecimal() and vertices is not None:
            kind, fields = "e", [kind, *fields]
        if kind in ("e", "a") and vertices is not None:
            flat += vertex_numbers(source, line, fields, vertices)
            weights.append("".join(fields[2:3]))
        elif kind == "p" and vertices is None:
            if fields[:1] == ["ocr"]:  # PACE counts the two sides apart
                *sides, claimed = whole_numbers(source, line, fields[1:], 3)
                vertices = sum(sides)
            else:
                vertices, claimed = whole_numbers(source, line, fields[1:], 2)
            source.check_vertex_count(vertices, line)
        elif kind[0] != "c" and (kind not in ("n", "v", "d", "x") or vertices is None):
            expected = "'p edge VERTICES EDGES'" if vertices is None else "'e U V'"
            raise source.error(f"expected {expected}, but found {brief(text)}", line)
    if claimed is None:
        raise source.error("has no line 'p edge VERTICES EDGES'")
    pairs = np.array(flat, np.int64).reshape(-1, 2)
    if len(pairs) < claimed:
        raise source.error(f"claims {claimed:,} edges but lists {len(pairs):,}; it may be truncated")
    if len(pairs) > claimed != len(first_links(pairs)):
        source.note(f"claims {claimed:,} edges but lists {len(pairs):,}; all are read")
    if any(weights):
        source.note_unused_weights("the edges' weights are")
    return Parsed(
        replace(EdgeList.from_integers(pairs), attributes={"weight": weights} if any(weights) else None),
        Repeats.MERGED,
    )
