"""Which vertices and tasks are within some links of each other."""

import numpy as np

from costcolor._errors import InputError
from costcolor._model.network import distinct, first_links
from costcolor._model.spans import matches
from costcolor._model.types import Array

MAX_PAIRS = 60_000_000


def near_vertices(ends: Array, vertices: int, links: int) -> Array:
    """Rows of two vertices that are at most so many links apart: both ways, and each with itself."""
    own = np.arange(vertices)
    steps = np.concatenate([ends, ends[:, ::-1]]).astype(np.int64)
    codes = own << 32 | own
    for _ in range(links):
        at, step = _joined(steps[:, 0], codes & 0xFFFFFFFF)
        known, codes = len(codes), distinct(np.append(codes, codes[at] >> 32 << 32 | steps[step, 1]))
        if len(codes) == known:
            break
    return np.column_stack([codes >> 32, codes & 0xFFFFFFFF])


def near_groups(ends: Array, vertices: int, distance: int, in_pairs: bool) -> tuple[Array, Array]:
    """Tasks and their groups. Two tasks share one if they are fewer than `distance` links apart.

    A group is all tasks around a vertex or a link, or `in_pairs`, two that have no end in common.
    """
    radius, around_links = divmod(distance - 1, 2)
    group, vertex = near_vertices(ends, vertices, radius).T
    if around_links:
        link, at = _joined(group, ends[first_links(ends)].ravel())
        group, vertex = link // 2, vertex[at]
    at, half = _joined(ends.ravel(), vertex)
    codes = distinct(group[at] << 32 | half // 2)
    group, task = codes >> 32, codes & 0xFFFFFFFF
    if not in_pairs:
        return task, group
    first, second = (task[side] for side in _joined(group, group))
    codes = distinct((first << 32 | second)[first < second])
    pairs = np.column_stack([codes >> 32, codes & 0xFFFFFFFF])
    pairs = pairs[~(ends[pairs[:, 0], :, None] == ends[pairs[:, 1], None, :]).any(axis=(1, 2))]
    return pairs.ravel(), np.arange(pairs.size) // 2


def _joined(keys: Array, wanted: Array) -> tuple[Array, Array]:
    pairs = int(np.bincount(keys, minlength=wanted.max(initial=0) + 1)[wanted].sum())
    if pairs > MAX_PAIRS:
        raise InputError(
            f"at this distance there are {pairs:,} pairs of neighbours; the limit is {MAX_PAIRS:,}"
        )
    return matches(keys, wanted)
