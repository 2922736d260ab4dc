"""Runs of slots as rows: an owner, a first slot, and the slot after the last."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np

from costcolor._model.types import Array

FOREVER = 1 << 62  # the end of a span of slots that has none


def as_rows(rows: Iterable[Iterable[Any]], width: int) -> Array:
    return np.fromiter(chain.from_iterable(rows), np.int64).reshape(-1, width)


def no_rows(width: int) -> Array:
    return np.empty((0, width), np.int64)


def spread(first: Array, counts: Array) -> tuple[Array, Array]:
    """For runs of so many numbers from `first` on: each number's run, and the number."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) + (first - np.cumsum(counts) + counts)[run]


def matches(keys: Array, wanted: Array) -> tuple[Array, Array]:
    """Every pair of a place in `wanted` and a place in `keys` that have the same value."""
    order = np.argsort(keys, kind="stable")
    first, stop = np.searchsorted(keys[order], wanted), np.searchsorted(keys[order], wanted, "right")
    asker, place = spread(first, stop - first)
    return asker, order[place]


def starts_group(*keys: Array) -> Array:
    """By row of sorted keys: whether it is the first, or differs from the one before."""
    starts: Array = np.arange(len(keys[0])) == 0
    for key in keys:
        starts[1:] |= key[1:] != key[:-1]
    return starts


def turns(keys: Array) -> Array:
    """By entry: how many before it have the same key."""
    order = np.argsort(keys, kind="stable")
    turn = np.empty(len(keys), np.int64)
    turn[order] = np.arange(len(keys)) - np.searchsorted(keys[order], keys[order])
    return turn


def running_stop(owner: Array, stop: Array) -> Array:
    """The latest stop so far, within each run of ascending owners."""
    values, rank = np.unique(stop, return_inverse=True)
    lift = owner.astype(np.int64) * len(values)
    latest: Array = values[np.maximum.accumulate(rank + lift) - lift]
    return latest


def merged(spans: Array) -> Array:
    """Sorted, with those of an owner joined where they touch, and without the empty ones."""
    spans = spans[spans[:, 1] < spans[:, 2]]
    owner, first, stop = spans[np.lexsort((spans[:, 1], spans[:, 0]))].T
    stop = running_stop(owner, stop)
    opens = starts_group(owner) | (first > np.roll(stop, 1))
    return np.column_stack([owner[opens], first[opens], stop[np.roll(opens, -1)]])


def between(spans: Array, owners: Array, slots: int) -> Array:
    """What the spans leave of the first slots, for these owners. An empty span cuts a run in two."""
    closing = np.column_stack([owners, np.full((len(owners), 2), slots)])
    spans = np.concatenate([np.minimum(spans, [FOREVER, slots, slots]), closing])
    owner, first, stop = spans[np.lexsort((spans[:, 1], spans[:, 0]))].T
    opened = np.where(starts_group(owner), 0, np.roll(running_stop(owner, stop), 1))
    gaps: Array = np.column_stack([owner, opened, first])[opened < first]
    return gaps


def runs_of(marks: Array) -> Array:
    """The spans of the true cells in each row of a table."""
    edges = np.argwhere(np.diff(marks, axis=1, prepend=False, append=False))
    return np.column_stack([edges[::2], edges[1::2, 1]])


def covered(spans: Array, owners: int, slots: int) -> Array:
    """By owner and slot: whether one of the owner's spans has that slot."""
    marks = np.zeros((owners, slots + 1), np.int32)
    for column, change in ((1, 1), (2, -1)):
        np.add.at(marks, (spans[:, 0], np.minimum(spans[:, column], slots)), change)
    found: Array = np.cumsum(marks, axis=1, out=marks)[:, :slots] > 0
    return found


def overlap(spans: Array, owner: Array, first: Array, stop: Array) -> Array:
    """By query: how many of its slots lie in the spans of its owner."""
    spans = merged(spans)
    query, span = matches(spans[:, 0], owner)
    shared = np.minimum(stop[query], spans[span, 2]) - np.maximum(first[query], spans[span, 1])
    return np.bincount(query, np.maximum(shared, 0), len(owner)).astype(np.int64)
