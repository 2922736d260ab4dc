"""Simulated annealing over swaps along alternating paths."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.dice import Dice
    from costcolor._solvers.compiled.native import (
        Bytes,
        Cost,
        Costs,
        Flag,
        Floats,
        Int,
        Ints,
        Long,
        Real,
        Word,
        as_costs,
        exp,
    )
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.general.compiled.sockets import Sockets

COOLING_STEPS = cython.declare(cython.const[Int], 64)
MAX_STRIDE = cython.declare(cython.const[Long], 32)
MAX_STIRRING = cython.declare(cython.const[Real], 0.5)
LONG_RUN = cython.declare(cython.const[Real], 1000)  # steps for each edge


@cython.final
@cython.cclass
class Annealer:
    """A path with an even number of edges swaps for free. One with an odd number trades a single colour.

    Near an optimum few paths are left, and they only swap back and forth. So cycles are swapped too, which
    is also free and sends those paths elsewhere. That pays only after much work.

    Chances go by `energy`, a smoothed copy of the weights, and the total is tracked in the exact ones.
    """

    sockets: Sockets
    dice: Dice
    pulse: Pulse
    weight: Costs
    energy: Floats
    starts: Ints  # the vertices that paths may start from
    movable: Bytes  # by edge
    low: Int  # the band of colours that paths keep to
    high: Int
    movable_edges: Long
    work_so_far: Long  # with the current run
    all_movable: Flag
    late_place: Long
    temperature: float
    gap: Cost
    stirring: float  # the chance that a cycle is swapped after an even path

    def __init__(self, sockets: Sockets, weights: Any, seed: Word) -> None:
        self.sockets = sockets
        self.dice = Dice(seed)
        self.weight = as_costs(weights)

    def focus(self, movable: Any, low: Int, high: Int) -> None:
        """Start paths only from the edges marked in `movable`, whose colours must lie in the band."""
        self.low, self.high = low, high
        self.movable, self.all_movable = movable.view(np.uint8), movable.all()
        self.movable_edges = int(np.count_nonzero(movable))
        is_start = np.zeros(self.sockets.home.shape[0], bool)
        is_start[np.asarray(self.sockets.ends).reshape(-1, 2)[movable]] = True
        self.starts = np.asarray(self.sockets.home)[is_start]

    def run(self, work: Long, energy: Floats, heat: float, gap: Cost, pulse: Pulse) -> None:
        """Cool from `heat` to nothing in `work` steps. Stop early once `gap` has been saved."""
        self.energy = energy
        self.pulse = pulse
        self.gap = gap
        self.work_so_far += min(work, cython.cast(Long, 1) << 40)
        self.stirring = MAX_STIRRING * min(self.work_so_far / (LONG_RUN * self.movable_edges), 1)
        at: Int = 0
        stride: Long = min(self.sockets.key.shape[0] // self.starts.shape[0] + 1, MAX_STRIDE)
        with cython.nogil:
            for stage in range(1, COOLING_STEPS + 1):
                self.temperature = heat * (1 - stage / cython.cast(Real, COOLING_STEPS)) ** 0.5
                while (
                    self.pulse.work < work // COOLING_STEPS * stage
                    and self.gap > 0
                    and not self.pulse.stopped
                ):
                    self.visit(self.starts[at])
                    self.visit_late(stride)
                    at = at + 1 if at + 1 < self.starts.shape[0] else 0
            self.visit_late(self.sockets.key.shape[0])
        pulse.reraise()

    @cython.cfunc
    @cython.nogil
    def visit(self, v: Int) -> cython.void:
        """Try each colour that v has a socket for: downwards, or a move up would be undone at once."""
        work: Long = 1
        for old in range(min(self.sockets.width(v), self.high) - 1, self.low - 1, -1):
            if self.sockets.partner[v + old] and self.gap > 0 and self.may_move(v + old):
                work += self.try_move(v, old)
        self.pulse.spend(work)

    @cython.cfunc
    @cython.nogil
    def try_move(self, v: Int, old: Int) -> Long:
        """Return the work that it took."""
        choices: Int = old - self.low + 1
        new = self.sockets.next_free(v, self.low + max(self.dice.below(2 * choices) - choices, 0))
        if new >= self.high:
            return 1
        # Judged before the walk, as if the path were odd: an even one can be swapped from its other end.
        rise: float = self.energy[new] - self.energy[old]
        if rise > 0:
            odds: float = rise / (self.temperature + 1e-9)
            chance: float = self.dice.fraction()
            # The series is a quick lower bound on the exponential, which settles most cases.
            if chance * (1 + odds * (1 + odds * (0.5 + odds / 6))) > 1 or chance > exp(-odds):
                return 1
        length = self.sockets.swap_path(v, old, new)
        if length & 1:
            self.gap += self.weight[new] - self.weight[old]
        elif new > self.low and self.dice.fraction() < self.stirring:
            length += self.sockets.swap_cycle(v, new, self.low + self.dice.below(new - self.low))
        return 1 + 3 * length

    @cython.cfunc
    @cython.nogil
    def visit_late(self, places: Long) -> cython.void:
        """Try the colours in the next places of the hash table."""
        for _ in range(places if self.sockets.late else 0):
            self.late_place = (self.late_place + 1) & (self.sockets.key.shape[0] - 1)
            key = self.sockets.key[self.late_place]
            if key and self.gap > 0 and self.may_move(self.sockets.table_at + self.late_place):
                self.pulse.spend(self.try_move(key >> 32, key & 0x7FFFFFFF))

    @cython.cfunc
    @cython.nogil
    def may_move(self, socket: Long) -> Flag:
        return self.all_movable or self.movable[self.sockets.edge[socket]] != 0
