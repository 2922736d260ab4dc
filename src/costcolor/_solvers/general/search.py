"""The best colouring and bound of each component, and the ways to improve them."""

import time
from dataclasses import replace
from functools import cached_property
from threading import Event

import numpy as np

from costcolor._model.network import Answer
from costcolor._model.types import Array
from costcolor._solvers.budget import ENDLESS, Budget, Standing
from costcolor._solvers.cactus.solver import find_blocks
from costcolor._solvers.general.bound import LevelBound
from costcolor._solvers.general.choices import Allowance
from costcolor._solvers.general.components import Components
from costcolor._solvers.general.core_program import close_gap
from costcolor._solvers.general.kernel import Coloring, Pulse, Repair
from costcolor._solvers.general.narrow_core import NarrowCore
from costcolor._solvers.general.rounds import Oven, Round, mild_round, typical_step
from costcolor._solvers.general.split import Split
from costcolor._solvers.narrow.solver import IF_NEED_BE
from costcolor._solvers.threads import together

_LARGE_SKELETON_SHARE = 0.95
_WIDE_SHARE = 0.3
_EDGES_FOR_THREADS = 20_000
_FIRST_ROUND_WORK_PER_EDGE = 32
_FLOW_WORK_PER_EDGE = 32  # takes about as long as that round
_LONG_ROUND_WORK_PER_EDGE = 2000
_WORTHWHILE_GAIN = 0.0005  # of the cost
NEAR_A_PROOF = 8  # typical steps
_WORK_WORTH_SAVING = 10_000_000
_MILD_ROUNDS = 24  # at least
_BAND_WORK_PER_EDGE = 3000
_ROUND_GROWTH = 3
_REACH_INTO_CACTI = 3  # annealing leaves deeper edges to the exact tables


class Search:
    """Keeps the best colouring and bound of each component, and works only on those with a gap."""

    def __init__(
        self, split: Split, components: Components, start: Answer, seed: int, budget: Budget
    ) -> None:
        self._split = split
        self._seed = seed
        self._components = components
        self._colors = start.colors
        self._weights = components.sums(split.weights.take(start.colors))
        self._levels = LevelBound(split.network, None, components)
        self._bounds = self._levels.by_component(split.weights)
        self._core_edges = (
            np.bincount(components.of_edge[split.core_edges], minlength=components.count)
            if components.count > 1
            else np.array([len(split.core_edges)])
        )
        if split.cacti.proven:
            self._bounds = np.where(self._core_edges, self._bounds, self._weights)
        self._overall_bound, self._base = start.bound, split.base
        self._round_work = self._turn = 0
        self._rounds: list[tuple[int, int]] = []  # the work of each, and the weight that it ended at
        self._seconds_per_work = self._wrap_up_seconds = 0.0

    def start(self, budget: Budget) -> None:
        """The flow bound and short rounds of annealing, side by side. They meet only between rounds."""
        split = self._split
        flow_work = ENDLESS
        if budget.timed or budget.max_gap:  # the last levels take longest, and may not be needed
            flow_work = max(_FLOW_WORK_PER_EDGE * split.network.edges, _WORK_WORTH_SAVING)
        settled = Event()

        def anneal(budget: Budget) -> None:
            self.anneal(_FIRST_ROUND_WORK_PER_EDGE * self.movable_edges(), budget)
            if budget.satisfied(self.best):
                settled.set()

        def tighten(budget: Budget) -> None:
            until_settled = replace(budget, interrupted=lambda: settled.is_set() or budget.interrupted())
            self._levels.tighten(flow_work, until_settled)

        budget.report("computing the lower bound")
        team = budget if split.network.edges >= _EDGES_FOR_THREADS else replace(budget, threads=1)
        while not self._levels.is_final and self._has_work(budget):
            together(team, [anneal, tighten])
            if budget.timed or not settled.is_set():  # how far the flow got then depends on the clock
                self._bounds = np.maximum(self._bounds, self._levels.by_component(split.weights))
        # The flow misjudges odd cycles, which the tables of the hanging cacti count exactly.
        if (
            self._has_work(budget)
            and split.tree.has_odd_cycle
            and split.skeleton.mean() < _LARGE_SKELETON_SHARE
        ):
            skeleton = LevelBound(split.network.part(np.flatnonzero(split.skeleton)), budget.share(0.5))
            self._overall_bound = max(self._overall_bound, self._base + skeleton.total(split.weights))

    def _has_work(self, budget: Budget) -> bool:
        return not budget.satisfied(self.best) and not budget.less(self._wrap_up_seconds).expired()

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
        while work > 0 and self._has_work(budget):
            if not budget.timed and self._has_stopped_paying(budget):
                return
            budget.report(Standing("cost", self.best.weight, self.best.bound))
            self._round_work = self._round_work or _FIRST_ROUND_WORK_PER_EDGE * self.movable_edges()
            left: float = work
            if budget.timed and self._seconds_per_work:
                left = min(
                    work, 0.9 * (budget.remaining() - 2 * self._wrap_up_seconds) / self._seconds_per_work
                )
            # A last round that is short would be wasted, so the one before it takes its share.
            share = max(int(left), 1 << 12) if left < 2 * self._round_work else self._round_work
            weight = self._anneal_once(Round(range(len(self._split.weights))), self._movable(), share, budget)
            self._rounds.append((share, weight))
            work -= share
            self._round_work = max(self._round_work, min(_ROUND_GROWTH * share, 1 << 50))

    def polish(self, work: int, budget: Budget) -> None:
        """The last few units are best found in many short rounds, each on the colours around one of them."""
        left, least = work, _FIRST_ROUND_WORK_PER_EDGE * self.movable_edges()
        least_counts = self._levels.counts()
        while left > 0 and self._has_work(budget):
            plan = mild_round(self._turn, self._colors, self._split.weights, least_counts)
            movable = self._movable() & plan.within(self._colors)
            edges = int(np.count_nonzero(movable))
            share = max(min(work // _MILD_ROUNDS, _BAND_WORK_PER_EDGE * edges), least, 1)
            self._anneal_once(plan, movable, share, budget)
            self._turn += 1
            left -= share

    def is_within(self, steps: int) -> bool:
        """Whether the gap is at most this many typical steps between two weights."""
        best = self.best
        return best.weight - best.bound <= steps * typical_step(
            self._split.weights, self._split.network.max_degree
        )

    def _has_stopped_paying(self, budget: Budget) -> bool:
        """Whether the last round gained little over one of half its length. Longer ones gain still less."""
        shorter = [weight for work, weight in self._rounds if 2 * work <= self._rounds[-1][0]]
        if not shorter or self._round_work < max(
            _LONG_ROUND_WORK_PER_EDGE * self.movable_edges(), _WORK_WORTH_SAVING
        ):
            return False
        best = self.best
        gain = abs(shorter[-1] - self._rounds[-1][1])
        cost = abs(best.weight + budget.base * len(best.colors))
        is_closing = 2 * gain > best.weight - best.bound or self.is_within(NEAR_A_PROOF)
        return gain < _WORTHWHILE_GAIN * cost and not is_closing

    def _anneal_once(self, plan: Round, movable: Array, work: int, budget: Budget) -> int:
        """Return the weight that the round itself has ended at."""
        split, best, oven = self._split, self.best, self._oven
        if not movable.any():
            return best.weight
        started = time.monotonic()
        pulse = Pulse(budget.less(self._wrap_up_seconds).expired)
        gap = best.weight - best.bound - budget.tolerance(best)
        colors = oven.run(self._colors, movable, plan, work, gap, pulse)
        cooled = time.monotonic()
        weight = self._keep_if_cheaper(colors)
        if split.tree.size and not budget.expired():
            self._keep_if_cheaper(split.extend(colors[split.core_edges]).colors)
        self._seconds_per_work = (cooled - started) / max(pulse.work, 1)
        self._wrap_up_seconds = time.monotonic() - cooled
        return weight

    @cached_property
    def _oven(self) -> Oven:
        return Oven(self._split.network, self._split.weights, self._seed)

    def _keep_if_cheaper(self, colors: Array) -> int:
        """Component by component. Return the weight of `colors`."""
        weights = self._components.sums(self._split.weights.take(colors))
        self._colors = np.where((weights <= self._weights)[self._components.of_edge], colors, self._colors)
        self._weights = np.minimum(weights, self._weights)
        return int(weights.sum())

    def close_gaps(self, allowance: Allowance, budget: Budget, *, relaxed: bool = False) -> None:
        components, split = self._components, self._split
        core_edges = self._core_edges
        waiting = components.smallest_first(
            self.unproven & (core_edges > 0) & (core_edges <= allowance.max_edges(budget))
        )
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
            share = budget.for_part().share(1 if place + 1 == len(waiting) else 0.5)
            found = close_gap(part, known, allowance, share, relaxed=relaxed)
            self._colors[edges] = found.colors
            self._weights[component], self._bounds[component] = found.weight, found.bound
