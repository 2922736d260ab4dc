"""graph6 and sparse6, which pack six bits into each character. Vertices are numbered from 0."""

import re

import numpy as np

from costcolor._errors import brief
from costcolor._input.graphs.parsed import Parsed, Repeats
from costcolor._input.tables.source import Source
from costcolor._model.edges import MAX_EDGES, EdgeList
from costcolor._model.types import Array

_OFFSET = 63


def parse(source: Source) -> Parsed:
    graphs = re.sub(r">>(graph|sparse)6<<", "", source.text).split()
    if len(graphs) != 1:
        raise source.error(f"holds {len(graphs):,} graphs, not one; put the line you want in its own file")
    sparse = graphs[0].startswith(":")
    code = graphs[0].removeprefix(":")
    if stray := re.search(r"[^?-~]", code):
        raise source.error(f"{brief(stray[0])} is no character of graph6 or sparse6", 1)
    vertices, body = _split_size(code)
    if vertices is None:
        raise source.error("ends inside the number of vertices; it may be truncated", 1)
    source.check_vertex_count(vertices, 1)
    if not sparse and not has_graph6_length(code):
        raise source.error(
            f"{vertices:,} vertices take {_body_length(vertices):,} characters, but there are {len(body):,}; "
            "the file may be truncated",
            1,
        )
    sixes = np.frombuffer(body.encode(), np.uint8) - _OFFSET
    if not sparse and np.bincount(sixes, minlength=64) @ [six.bit_count() for six in range(64)] > MAX_EDGES:
        raise source.error(f"has over {MAX_EDGES:,} edges, which is the limit")
    bits = np.unpackbits(sixes[:, None], axis=1)[:, 2:].ravel()
    pairs = _sparse_pairs(bits, vertices) if sparse else _dense_pairs(bits, vertices)
    return Parsed(EdgeList.from_integers(pairs), Repeats.KEPT)


def has_graph6_length(code: str) -> bool:
    vertices, body = _split_size(code)
    return vertices is not None and vertices >= 0 and len(body) == _body_length(vertices)


def _body_length(vertices: int) -> int:
    return (vertices * (vertices - 1) // 2 + 5) // 6


def _split_size(code: str) -> tuple[int | None, str]:
    start, stop = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    vertices = 0
    for character in code[start:stop]:
        vertices = 64 * vertices + ord(character) - _OFFSET
    return vertices if len(code) >= stop else None, code[stop:]


def _dense_pairs(bits: Array, vertices: int) -> Array:
    """The bits are the upper triangle of the adjacency matrix, column by column."""
    places = np.flatnonzero(bits[: vertices * (vertices - 1) // 2])
    column_starts = np.arange(vertices) * (np.arange(vertices) - 1) // 2
    columns = np.searchsorted(column_starts, places, "right") - 1
    return np.column_stack([places - column_starts[columns], columns])


def _sparse_pairs(bits: Array, vertices: int) -> Array:
    """A record is a bit that steps the current vertex on, and a number: a jump ahead, or a neighbour."""
    width = max(1, (vertices - 1).bit_length())
    records = bits[: len(bits) - len(bits) % (width + 1)].reshape(-1, width + 1)
    numbers = records[:, 1:] @ (1 << np.arange(width - 1, -1, -1))
    steps = np.cumsum(records[:, 0], dtype=np.int64)
    jumped = np.maximum.accumulate(np.append(0, numbers - steps))[:-1]
    current = steps + jumped
    is_edge = (numbers <= current) & (current < vertices)
    return np.column_stack([numbers[is_edge], current[is_edge]])
