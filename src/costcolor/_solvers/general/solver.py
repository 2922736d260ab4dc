"""The search on graphs with a core: a bound, annealing, and the integer program for small gaps."""

import math
import time
from functools import cached_property

import numpy as np

from costcolor._model.network import Answer, Network
from costcolor._model.types import Array
from costcolor._model.weights import cells, total
from costcolor._solvers.budget import Budget
from costcolor._solvers.cactus.kernel import BlockTree
from costcolor._solvers.cactus.solver import find_blocks
from costcolor._solvers.general.bound import LevelBound
from costcolor._solvers.general.choices import Allowance
from costcolor._solvers.general.components import Components
from costcolor._solvers.general.kernel import Annealer, Coloring, Pulse, Repair
from costcolor._solvers.general.narrow_core import NarrowCore
from costcolor._solvers.general.program import close_gap
from costcolor._solvers.general.split import Split
from costcolor._solvers.narrow.solver import AT_ONCE, IF_NEED_BE

_SMALL_CORE_SHARE = 0.1
_LARGE_SKELETON_SHARE = 0.95
_WIDE_SHARE = 0.3
_HEAT = 0.25  # in typical steps between two weights
_FIRST_ROUND_WORK_PER_EDGE = 32
_ROUND_GROWTH = 3
_REACH_INTO_CACTI = 3  # annealing leaves deeper edges to the exact tables


def solve_meshed(
    network: Network, tree: BlockTree, core_colors: Array, weights: Array, seed: int, budget: Budget
) -> Answer:
    """Improve on a colouring of the core. Every component has a part of it."""
    split = Split(network, tree, weights, budget)
    best = split.extend(core_colors)
    if not weights.any():
        return best
    allowance, components = Allowance(), Components(network)
    narrow = NarrowCore(split, components, budget.share(0.3))
    exact = narrow.solve(best.colors, np.ones(components.count, bool), AT_ONCE, budget.share(0.9))
    if exact:
        best = best.combined(Answer(exact[0], total(weights, exact[0]), int(exact[1].sum())))
    if len(core_colors) <= _SMALL_CORE_SHARE * network.edges:
        best = close_gap(split, best, allowance, budget.share(0.5))
    if budget.satisfied(best) or (exact and exact[1].all()):
        return best
    search = _Search(split, components, best, seed, budget)
    search.adopt(exact)
    if budget.satisfied(search.best) or budget.expired():
        return search.best
    search.cut_out(narrow.wide_edges(), budget.share(0.6))
    work = _default_work(search.movable_edges())
    search.anneal(work // 4, budget.share(0.3))
    if not budget.satisfied(search.best):
        search.adopt(narrow.solve(search.best.colors, search.unproven, IF_NEED_BE, budget.share(0.9)))
    search.close_gaps(allowance, budget.share(0.8))
    search.anneal(1 << 62 if budget.timed else work, budget)
    return search.best


def _default_work(edges: int) -> int:
    """A few seconds' worth up to 100,000 edges, though a step slows as the graph outgrows the cache."""
    return max(min(3000 * edges * math.isqrt(edges), 100_000_000, 10**13 // max(edges, 1)), 80 * edges)


class _Search:
    """Keeps the best colouring and bound of each component, and works only on those with a gap."""

    def __init__(
        self, split: Split, components: Components, start: Answer, seed: int, budget: Budget
    ) -> None:
        budget.report("computing the lower bound")
        self._split = split
        self._seed = seed
        self._components = components
        self._colors = start.colors
        self._weights = self._components.sums(split.weights[start.colors])
        levels = LevelBound(split.network, budget.share(0.5), self._components)
        self._bounds = levels.by_component(split.weights)
        self._overall_bound = start.bound
        # The flow misjudges odd cycles, which the tables of the hanging cacti count exactly.
        much_hangs = split.tree.has_odd_cycle and split.skeleton.mean() < _LARGE_SKELETON_SHARE
        if much_hangs and not self.best.proven and not budget.expired():
            skeleton = LevelBound(split.network.part(np.flatnonzero(split.skeleton)), budget.share(0.3))
            self._overall_bound = max(start.bound, split.base + skeleton.total(split.weights))
        self._annealing: tuple[Coloring, Annealer] | None = None
        self._round_work = 0
        self._seconds_per_work = self._wrap_up_seconds = 0.0

    @property
    def best(self) -> Answer:
        return Answer(
            self._colors, int(self._weights.sum()), max(self._overall_bound, int(self._bounds.sum()))
        )

    @cached_property
    def _near_core(self) -> Array:
        return self._split.near(self._split.skeleton, _REACH_INTO_CACTI - 1)

    @property
    def unproven(self) -> Array:
        """By component."""
        unproven: Array = self._weights > self._bounds
        return unproven

    def adopt(self, found: tuple[Array, Array] | None) -> None:
        """Take from a colouring, and from bounds by component, whatever is better."""
        if found:
            self._keep_if_cheaper(found[0])
            self._bounds = np.maximum(self._bounds, found[1])

    def cut_out(self, wide: Array, budget: Budget) -> None:
        """If a few edges make the graph wide, solve the rest exactly. The two parts' bounds add up."""
        network, weights = self._split.network, self._split.weights
        if not 0 < len(wide) <= _WIDE_SHARE * len(self._split.core_edges) or budget.expired():
            return
        is_wide = np.zeros(network.edges, bool)
        is_wide[wide] = True
        rest = network.part(np.flatnonzero(~is_wide))
        split, components = Split(rest, find_blocks(rest), weights, budget), Components(rest)
        everything = np.ones(components.count, bool)
        found = NarrowCore(split, components, budget).solve(
            self._colors[~is_wide], everything, IF_NEED_BE, budget
        )
        if found is None:
            return
        bound = int(found[1].sum()) + LevelBound(network.part(wide), budget).total(weights)
        self._overall_bound = max(self._overall_bound, bound)
        colors = np.full(network.edges, -1, np.int32)
        colors[~is_wide] = found[0]
        coloring = Coloring(network.ends.ravel(), network.vertices)
        coloring.load(colors)
        Repair(coloring, self._seed).complete(wide.astype(np.int32), len(weights), Pulse(budget.expired))
        if (colors := coloring.colors()).max() < len(weights):
            self._keep_if_cheaper(colors)
            if found[1].all() and (self._colors == colors).all():
                self._near_core = self._split.near(is_wide, 2 * _REACH_INTO_CACTI)

    def movable_edges(self) -> int:
        return int(np.count_nonzero(self._movable()))

    def _movable(self) -> Array:
        movable: Array = self._near_core & self.unproven[self._components.of_edge]
        return movable

    def anneal(self, work: int, budget: Budget) -> None:
        """Cool again and again, each time more slowly, until the work or the time is spent."""
        while (
            work > 0 and not budget.satisfied(self.best) and not budget.less(self._wrap_up_seconds).expired()
        ):
            best = self.best
            budget.report("searching for a cheaper colouring")
            self._round_work = self._round_work or _FIRST_ROUND_WORK_PER_EDGE * self.movable_edges()
            left: float = work
            if budget.timed and self._seconds_per_work:
                left = min(
                    work, 0.9 * (budget.remaining() - 2 * self._wrap_up_seconds) / self._seconds_per_work
                )
            # A last round that is short would be wasted, so the one before it takes its share.
            share = max(int(left), 1 << 12) if left < 2 * self._round_work else self._round_work
            self._anneal_once(share, best.weight - best.bound - budget.tolerance(best), budget)
            work -= share
            self._round_work = max(self._round_work, min(_ROUND_GROWTH * share, 1 << 50))

    def _anneal_once(self, work: int, gap: int, budget: Budget) -> None:
        split = self._split
        if self._annealing is None:
            coloring = Coloring(split.network.ends.ravel(), split.network.vertices)
            energy = _energy(split.weights, split.network.max_degree)
            self._annealing = coloring, Annealer(coloring, cells(split.weights), energy, self._seed)
        coloring, annealer = self._annealing
        coloring.load(self._colors)
        annealer.focus(self._movable().view(np.uint8))
        started = time.monotonic()
        pulse = Pulse(budget.less(self._wrap_up_seconds).expired)
        annealer.run(work, _HEAT, gap, pulse)
        cooled = time.monotonic()
        colors = coloring.colors()
        self._keep_if_cheaper(colors)
        if split.tree.size and not budget.expired():
            self._keep_if_cheaper(split.extend(colors[split.core_edges]).colors)
        self._seconds_per_work = (cooled - started) / max(pulse.work, 1)
        self._wrap_up_seconds = time.monotonic() - cooled

    def _keep_if_cheaper(self, colors: Array) -> None:
        weights = self._components.sums(self._split.weights[colors])
        self._colors = np.where((weights <= self._weights)[self._components.of_edge], colors, self._colors)
        self._weights = np.minimum(weights, self._weights)

    def close_gaps(self, allowance: Allowance, budget: Budget) -> None:
        components, split = self._components, self._split
        core_edges = np.bincount(components.of_edge[split.core_edges])
        waiting = components.smallest_first(self.unproven & (core_edges <= allowance.max_edges(budget)))
        for place, component in enumerate(waiting):
            if budget.satisfied(self.best) or core_edges[component] > allowance.max_edges(budget):
                return
            edges = components.edges_of(component)
            known = Answer(self._colors[edges], int(self._weights[component]), int(self._bounds[component]))
            part = split
            if components.count > 1:
                network = split.network.part(edges)
                part = Split(network, find_blocks(network), split.weights, budget)
                known = known.combined(part.extend(known.colors[part.core_edges]))
            found = close_gap(
                part, known, allowance, budget.for_part().share(1 if place + 1 == len(waiting) else 0.5)
            )
            self._colors[edges] = found.colors
            self._weights[component], self._bounds[component] = found.weight, found.bound


def _energy(weights: Array, max_degree: int) -> Array:
    """The weights with a typical step of 1 and no huge ones, so that one temperature suits all colours."""
    steps = np.diff(weights, prepend=0).astype(float)
    rising = steps[steps > 0][:max_degree]
    return np.cumsum(np.minimum(steps / np.sort(rising)[len(rising) // 2], 4))
