"""Connected components, by union and find."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.native import Int, Ints


def label_components(ends: Ints, vertices: Int) -> Any:
    """Number the components from 0, and return each vertex's number. A vertex without edges gets -1."""
    label: Ints = np.full(vertices, -1, np.int32)  # at first a parent, never above the vertex itself
    count: Int = 0
    with cython.nogil:
        for h in range(ends.shape[0]):
            label[ends[h]] = ends[h]
        for e in range(ends.shape[0] // 2):
            u, v = ends[2 * e], ends[2 * e + 1]
            while label[u] != label[v]:
                if label[u] < label[v]:
                    u, v = v, u
                parent = label[u]
                label[u] = label[v]
                u = parent
        for v in range(vertices):
            if label[v] == v:
                label[v] = count
                count += 1
            elif label[v] >= 0:
                label[v] = label[label[v]]
    return np.asarray(label)
