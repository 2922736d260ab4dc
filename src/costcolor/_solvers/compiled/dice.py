"""Random numbers that are the same on every machine."""

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.native import Int, Long, Word

# Knuth's multiplier for a linear congruential generator modulo 2^64. Only the top bits are used.
MULTIPLIER = cython.declare(cython.const[Word], 6364136223846793005)
SPREAD = cython.declare(
    cython.const[Word], 0x2545F4914F6CDD1D
)  # puts the seeds far apart in its one long cycle


@cython.final
@cython.cclass
class Dice:
    state: Word

    def __init__(self, seed: Word) -> None:
        self.state = (seed + 1) * SPREAD

    @cython.cfunc
    @cython.nogil
    def below(self, limit: Long) -> Int:
        self.state = self.state * MULTIPLIER + 1
        return (self.state >> 32) * limit >> 32

    @cython.cfunc
    @cython.nogil
    def fraction(self) -> float:
        """Above 0, and at most 1."""
        self.state = self.state * MULTIPLIER + 1
        return ((self.state >> 32) + 1) / 4294967296.0
