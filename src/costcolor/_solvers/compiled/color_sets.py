"""Sets of colours as bits. The sets of one size are ranked by their value as numbers."""

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.native import Long, lowest_bit


@cython.cfunc
@cython.nogil
def next_set(members: Long) -> Long:
    """The next larger number with as many bits set."""
    carried: Long = members + (members & -members)
    return carried | ((members ^ carried) >> 2) >> lowest_bit(members)
