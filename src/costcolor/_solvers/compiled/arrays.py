"""Allocation. Python owns the memory, and pages that are never written take none."""

import mmap
from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.native import (
        COST_CELL,
        Bytes,
        Costs,
        Floats,
        Ints,
        Long,
        Longs,
        Words,
        as_costs,
    )

HUGE_PAGE = 1 << 21


def zeros(size: int, kind: Any) -> "np.ndarray[Any, Any]":
    """On huge pages if it is large. NumPy asks for those only from 4 MB on, and small ones fault slowly."""
    length = size * np.dtype(kind).itemsize
    if 2 * length < HUGE_PAGE or not hasattr(mmap, "MADV_HUGEPAGE"):
        return np.zeros(size, kind)
    try:
        pages = mmap.mmap(-1, length + -length % HUGE_PAGE, mmap.MAP_PRIVATE)
        pages.madvise(mmap.MADV_HUGEPAGE)
    except OSError:
        return np.zeros(size, kind)
    return np.frombuffer(pages, kind, size)


@cython.cfunc
@cython.exceptval(check=True)
def new_ints(size: Long) -> Ints:
    return zeros(size, np.int32)


@cython.cfunc
@cython.exceptval(check=True)
def new_longs(size: Long) -> Longs:
    return zeros(size, np.intp)


@cython.cfunc
@cython.exceptval(check=True)
def new_words(size: Long) -> Words:
    return zeros(size, np.uintp)


@cython.cfunc
@cython.exceptval(check=True)
def new_bytes(size: Long) -> Bytes:
    return zeros(size, np.uint8)


@cython.cfunc
@cython.exceptval(check=True)
def new_floats(size: Long) -> Floats:
    return zeros(size, float)


@cython.cfunc
@cython.exceptval(check=True)
def new_costs(size: Long) -> Costs:
    return as_costs(zeros(size, COST_CELL))


@cython.cfunc
@cython.exceptval(check=True)
def grown_ints(old: Ints, size: Long) -> Ints:
    new = new_ints(2 * size)
    for i in range(old.shape[0]):
        new[i] = old[i]
    return new


@cython.cfunc
@cython.exceptval(check=True)
def grown_words(old: Words, size: Long) -> Words:
    new = new_words(2 * size)
    for i in range(old.shape[0]):
        new[i] = old[i]
    return new


@cython.cfunc
@cython.exceptval(check=True)
def grown_costs(old: Costs, size: Long) -> Costs:
    new = new_costs(2 * size)
    for i in range(old.shape[0]):
        new[i] = old[i]
    return new


def head_of(view: Ints, size: Long) -> Any:
    """A NumPy copy of the first `size` entries."""
    return np.asarray(view)[:size].copy()
