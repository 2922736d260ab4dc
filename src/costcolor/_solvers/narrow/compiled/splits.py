"""The ways to share out a set of colours between two tables."""

import math
from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import grown_ints, new_ints
    from costcolor._solvers.compiled.color_sets import next_set
    from costcolor._solvers.compiled.native import Floats, Int, Ints, Long, Real, lowest_bit

MAX_COLORS = cython.declare(cython.const[Int], 31)
TOO_MANY = cython.declare(cython.const[Real], 1e30)
_BINOMIALS: Any = np.array([math.comb(n, k) for n in range(32) for k in range(32)], float)
BINOMIALS = cython.declare(Floats, _BINOMIALS)


@cython.cfunc
@cython.nogil
def set_count(colors: Int, size: Int) -> float:
    return BINOMIALS[32 * colors + size] if size <= colors <= MAX_COLORS else TOO_MANY


@cython.cfunc
@cython.nogil
def rank_of(members: Long) -> Int:
    rank: float = 0
    size: Int = 0
    while members:
        size += 1
        rank += BINOMIALS[32 * lowest_bit(members) + size]
        members &= members - 1
    return cython.cast(Int, rank)


@cython.final
@cython.cclass
class Splits:
    """For a palette and two sizes: each set of their joint size in turn, and for it each way to split it."""

    listed_at: Ints  # by palette and sizes, or 0
    first: Ints  # the ranks of the two parts
    second: Ints
    used: Int

    def __init__(self) -> None:
        self.listed_at = new_ints(32 * 32 * 32)
        self.first = new_ints(1)
        self.second = new_ints(1)
        self.used = 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def find(self, colors: Int, first: Int, second: Int) -> Int:
        key = (colors * 32 + first) * 32 + second
        if not self.listed_at[key]:
            count = cython.cast(Long, set_count(colors, first) * set_count(colors - first, second))
            if self.used + count > self.first.shape[0]:
                self.grow(self.used + count)
            self.listed_at[key] = self.used
            one: Long = 1
            joint: Long = (one << first + second) - 1
            while joint >> colors == 0:
                picks: Long = (one << first) - 1
                while picks >> first + second == 0:
                    self.add(joint, picks)
                    picks = next_set(picks)
                joint = next_set(joint)
        return self.listed_at[key]

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def grow(self, size: Long) -> Int:
        self.first = grown_ints(self.first, size)
        self.second = grown_ints(self.second, size)
        return 0

    @cython.cfunc
    @cython.nogil
    def add(self, joint: Long, picks: Long) -> cython.void:
        """`picks` says which members of `joint`, from the lowest, go to the first part."""
        part: Long = 0
        rest = joint
        while picks:
            part |= rest & -rest if picks & 1 else 0
            rest &= rest - 1
            picks >>= 1
        self.first[self.used] = rank_of(part)
        self.second[self.used] = rank_of(joint ^ part)
        self.used += 1
