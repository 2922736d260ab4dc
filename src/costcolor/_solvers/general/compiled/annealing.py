"""Simulated annealing over swaps along alternating paths."""

from typing import Any

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_ints
    from costcolor._solvers.compiled.dice import Dice
    from costcolor._solvers.compiled.native import (
        Bytes,
        Cost,
        Costs,
        Floats,
        Int,
        Ints,
        Long,
        Word,
        as_costs,
        exp,
    )
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.general.compiled.coloring import Coloring
    from costcolor._solvers.general.compiled.paths import AlternatingPath

ODDS = cython.declare(Long, 1 << 30)
COOLING_STEPS = cython.declare(Int, 64)


@cython.final
@cython.cclass
class Annealer:
    """A path with an even number of edges swaps for free. One with an odd number trades a single colour.

    Chances go by `energy`, a smoothed copy of the weights, and the total is tracked in the exact ones.
    """

    coloring: Coloring
    path: AlternatingPath
    dice: Dice
    pulse: Pulse
    weight: Costs
    energy: Floats
    starts: Ints  # the entries that paths may start from
    start_count: Int
    temperature: float
    gap: Cost

    def __init__(self, coloring: Coloring, weights: Any, energy: Floats, seed: Word) -> None:
        self.coloring = coloring
        self.path = AlternatingPath(coloring)
        self.dice = Dice(seed)
        self.weight = as_costs(weights)
        self.energy = energy
        self.starts = new_ints(2 * coloring.graph.edges)

    def focus(self, movable: Bytes) -> None:
        """Start paths only from the edges marked in `movable`."""
        self.start_count = 0
        with cython.nogil:
            for entry in range(2 * self.coloring.graph.edges):
                if movable[self.coloring.graph.half[entry] >> 1]:
                    self.starts[self.start_count] = entry
                    self.start_count += 1

    def run(self, work: Long, heat: float, gap: Cost, pulse: Pulse) -> None:
        """Cool from `heat` to nothing in `work` steps. Stop early once `gap` has been saved."""
        self.pulse = pulse
        self.gap = gap
        at: Int = 0
        with cython.nogil:
            for stage in range(1, COOLING_STEPS + 1):
                self.temperature = heat * (1 - stage / cython.cast(float, COOLING_STEPS)) ** 0.5
                while (
                    self.pulse.work < work // COOLING_STEPS * stage
                    and self.gap > 0
                    and not self.pulse.stopped
                ):
                    self.try_move(self.starts[at])
                    at = at + 1 if at + 1 < self.start_count else 0
        pulse.reraise()

    @cython.cfunc
    @cython.nogil
    def try_move(self, entry: Int) -> cython.void:
        self.pulse.spend(1)
        v = self.coloring.owner(entry)
        old = self.coloring.color[entry]
        new = self.coloring.next_free(v, self.dice.below(old + 1) if self.dice.below(2) else 0)
        if new >= self.weight.shape[0]:
            return
        # Judged before the walk, as if the path were odd: an even one can be swapped from its other end.
        rise = self.energy[new] - self.energy[old]
        if rise > 16 * self.temperature or (
            rise > 0 and self.dice.below(ODDS) >= ODDS * exp(-rise / self.temperature)
        ):
            return
        self.path.follow(v, old, new)
        self.path.swap()
        self.pulse.spend(3 * self.path.length)
        if self.path.length & 1:
            self.gap += self.weight[new] - self.weight[old]
