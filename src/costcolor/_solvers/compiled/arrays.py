"""Allocation. NumPy owns the memory, and pages that are never written take none."""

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


@cython.cfunc
@cython.exceptval(check=True)
def new_ints(size: Long) -> Ints:
    return np.zeros(size, np.int32)


@cython.cfunc
@cython.exceptval(check=True)
def new_longs(size: Long) -> Longs:
    return np.zeros(size, np.intp)


@cython.cfunc
@cython.exceptval(check=True)
def new_words(size: Long) -> Words:
    return np.zeros(size, np.uintp)


@cython.cfunc
@cython.exceptval(check=True)
def new_bytes(size: Long) -> Bytes:
    return np.zeros(size, np.uint8)


@cython.cfunc
@cython.exceptval(check=True)
def new_floats(size: Long) -> Floats:
    return np.zeros(size)


@cython.cfunc
@cython.exceptval(check=True)
def new_costs(size: Long) -> Costs:
    return as_costs(np.zeros(size, COST_CELL))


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
