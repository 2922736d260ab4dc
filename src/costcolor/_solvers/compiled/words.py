"""A machine word as a set."""

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.native import Long, Word


@cython.cfunc
@cython.nogil
def bit_count(word: Word) -> Long:
    """Not every processor has an instruction for this."""
    word -= word >> 1 & cython.cast(Word, 0x5555555555555555)
    word = (word & cython.cast(Word, 0x3333333333333333)) + (
        word >> 2 & cython.cast(Word, 0x3333333333333333)
    )
    return ((word + (word >> 4)) & cython.cast(Word, 0x0F0F0F0F0F0F0F0F)) * cython.cast(
        Word, 0x0101010101010101
    ) >> 56
