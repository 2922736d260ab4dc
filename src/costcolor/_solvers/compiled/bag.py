"""A set of small numbers that is quick to change and to draw from."""

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.dice import Dice
    from costcolor._solvers.compiled.native import Flag, Int, Ints


@cython.final
@cython.cclass
class Bag:
    """Its members are the first `size` of a permutation."""

    order: Ints
    place: Ints
    size = cython.declare(Int, visibility="readonly")

    def __init__(self, numbers: Int, full: Flag) -> None:
        self.order, self.place = np.arange(numbers, dtype=np.int32), np.arange(numbers, dtype=np.int32)
        self.size = numbers if full else 0

    @cython.cfunc
    @cython.nogil
    def keep(self, number: Int, inside: Flag) -> cython.void:
        at = self.place[number]
        if (at < self.size) != inside:
            border: Int = self.size if inside else self.size - 1
            other = self.order[border]
            self.order[at], self.place[other] = other, at
            self.order[border], self.place[number] = number, border
            self.size += 1 if inside else -1

    @cython.cfunc
    @cython.nogil
    def draw(self, dice: Dice) -> Int:
        return self.order[dice.below(self.size)]
