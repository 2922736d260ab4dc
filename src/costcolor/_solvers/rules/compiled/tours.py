"""Directions for the edges, such that each vertex has as many in as out, give or take one."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.adjacency import Adjacency
    from costcolor._solvers.compiled.native import Int, Ints


def orient_along_tours(ends: Ints, vertices: Int) -> Any:
    """By edge: which of its two ends it leaves."""
    graph: Adjacency = Adjacency(ends, vertices)
    leaves: Ints = np.full(graph.edges, -1, np.int32)
    cursor: Ints = np.array(graph.start)
    left: Ints = np.diff(graph.start)
    with cython.nogil:
        # Trails from the vertices of odd degree come first. All that is then left are closed tours.
        for turn in range(2 * vertices):
            v: Int = turn % vertices
            if turn < vertices and left[v] % 2 == 0:
                continue
            while left[v]:
                while leaves[graph.half[cursor[v]] >> 1] >= 0:
                    cursor[v] += 1
                leaves[graph.half[cursor[v]] >> 1] = graph.half[cursor[v]] & 1
                left[v] -= 1
                v = graph.neighbour[cursor[v]]
                left[v] -= 1
    return np.asarray(leaves)
