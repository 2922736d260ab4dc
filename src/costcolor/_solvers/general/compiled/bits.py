"""Sets of bits in two levels, in which the next clear bit is found quickly even after a long run."""

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.native import Long, Word, Words, lowest_bit

BIT = cython.declare(cython.const[Word], 1)


@cython.cfunc
@cython.nogil
def set_bit(used: Words, full: Words, at: Long) -> cython.void:
    """`full` has a bit for each word of `used`."""
    used[at >> 6] |= BIT << (at & 63)
    if not ~used[at >> 6]:
        full[at >> 12] |= BIT << (at >> 6 & 63)


@cython.cfunc
@cython.nogil
def clear_bit(used: Words, full: Words, at: Long) -> cython.void:
    used[at >> 6] &= ~(BIT << (at & 63))
    full[at >> 12] &= ~(BIT << (at >> 6 & 63))


@cython.cfunc
@cython.nogil
def next_clear_bit(used: Words, full: Words, at: Long) -> Long:
    free: Word = ~used[at >> 6] >> (at & 63)
    if free:
        return at + lowest_bit(free)
    word: Long = (at >> 6) + 1
    free = ~full[word >> 6] >> (word & 63)
    while not free:
        word = (word | 63) + 1
        free = ~full[word >> 6]
    word += lowest_bit(free)
    return (word << 6) + lowest_bit(~used[word])
