"""One round of annealing: its heat, the colours that it keeps to, and the kernel that runs it."""

from typing import NamedTuple

import numpy as np

from costcolor._model.network import Network
from costcolor._model.types import Array
from costcolor._model.weights import cells
from costcolor._solvers.general.kernel import Annealer, Pulse, Sockets

_SOCKETS = 16  # that a vertex has at least, if there are as many colours
# Where the bound is tight, counting all steps alike is as good a guide, and lets one heat suit every colour.
# Elsewhere the low heats tell apart steps far below the typical one.
_MILD_HEATS = ((0.35, True), (0.05, False), (0.2, True), (0.12, False))
_BAND_REACHES = (3, 8, 20)  # in colours downwards, and twice as far upwards, where there are fewer edges


class Round(NamedTuple):
    band: range  # of colours
    heat: float = 0.25  # in typical steps between two weights
    steps_alike: bool = False

    def within(self, colors: Array) -> Array:
        within: Array = (self.band.start <= colors) & (colors < self.band.stop)
        return within


def mild_round(turn: int, colors: Array, weights: Array, least_counts: Array) -> Round:
    """Around a colour from which on there are more edges than the bound's `least_counts`."""
    surplus = np.cumsum(np.bincount(colors, minlength=len(weights))[::-1])[::-1]
    surplus[: len(least_counts)] -= least_counts[: len(weights)]
    levels = np.flatnonzero((surplus > 0) & (np.diff(weights, prepend=0) > 0))
    place, kind = divmod(turn, len(_BAND_REACHES))
    level, reach = int(levels[place % len(levels)]), _BAND_REACHES[kind]
    band = range(max(level - reach, 0), min(level + 2 * reach, len(weights)))
    return Round(band, *_MILD_HEATS[turn % len(_MILD_HEATS)])


def typical_step(weights: Array, max_degree: int) -> float:
    steps = np.diff(weights, prepend=0)
    rising = np.sort(steps[steps > 0][:max_degree])
    return float(rising[len(rising) // 2])


class Oven:
    """Keeps the kernel's form of the colouring from one round to the next."""

    def __init__(self, network: Network, weights: Array, seed: int) -> None:
        wanted = np.maximum(2 * network.degree.astype(np.int64), _SOCKETS * (network.degree > 1))
        widths = np.minimum(wanted, len(weights))
        late = int(network.degree[widths < len(weights)].sum())
        self._sockets = Sockets(network.ends.ravel(), widths, late + late // 4 + 1)
        self._annealer = Annealer(self._sockets, cells(weights), seed)
        self._held: Array = np.full(network.edges, -1, np.int32)
        # With a typical step of 1 and no huge ones, one temperature suits all colours.
        steps = np.diff(weights, prepend=0).astype(float) / typical_step(weights, network.max_degree)
        self._steps = np.minimum(steps, 4)

    def run(self, colors: Array, movable: Array, plan: Round, work: int, gap: int, pulse: Pulse) -> Array:
        """The colouring that the round ends with. It stops early once it has saved `gap`."""
        self._sockets.load(self._held, colors)
        self._annealer.focus(movable, plan.band.start, plan.band.stop)
        energy = np.cumsum(np.sign(self._steps) if plan.steps_alike else self._steps)
        self._annealer.run(work, energy, plan.heat, gap, pulse)
        found: Array = self._sockets.colors()
        self._held = found
        return found
