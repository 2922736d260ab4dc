"""The first colouring of the core: within the cap, or with the fewest colours."""

from functools import cached_property

import numpy as np

from costcolor._errors import InfeasibleError, SearchLimitError
from costcolor._model.network import Network, first_links
from costcolor._model.types import Array
from costcolor._solvers.budget import ENDLESS, Budget
from costcolor._solvers.general.choices import Allowance, Choices
from costcolor._solvers.general.components import Components
from costcolor._solvers.general.kernel import Coloring, Pulse, Repair, color_greedily
from costcolor._solvers.narrow.solver import IF_NEED_BE, NarrowPlan, may_be_narrow
from costcolor._solvers.outside.linear import Program

_QUICK_WORK_PER_EDGE = 200


def color_core(
    core: Network, needed: int, allowed: int, fewest: bool, seed: int, budget: Budget
) -> tuple[Array, int]:
    """Return the colours, and a proven bound on the number of colours that is at least `needed`."""
    components = Components(core)
    crowding = -(-components.edges // (components.vertices // 2))
    worst = int(crowding.argmax())
    if crowding[worst] > allowed:
        vertices = components.vertices[worst]
        raise InfeasibleError(
            f"{components.edges[worst]:,} edges lie among {vertices:,} vertices, at most {vertices // 2:,} "
            f"to a colour, so they need {crowding[worst]:,} colours, but only {allowed:,} are allowed"
        )
    needed = max(needed, int(crowding[worst]))
    search = _CapSearch(core, components, needed if fewest else allowed, seed, budget)
    if not search.reach(allowed, budget.share(0.9)):
        if search.impossible:
            raise InfeasibleError(f"an exhaustive search proves that {allowed:,} colours are too few")
        raise SearchLimitError(
            f"found no colouring with {allowed:,} colours, but one may exist; the best has {search.used:,}. "
            "Allow more colours or more time"
        )
    spare_time = budget.share(0.6)
    while fewest and search.used > needed and search.reach(search.used - 1, spare_time):
        pass
    return search.colors, search.used if search.impossible else needed


def first_coloring(network: Network, cap: int, seed: int, budget: Budget) -> Array:
    """Within the cap if that is easy, and else with as few more colours as Vizing's theorem needs."""
    return _CapSearch(network, Components(network), cap, seed, budget).colors


class _CapSearch:
    """Holds a complete colouring, and tries to lower its number of colours."""

    def __init__(self, core: Network, components: Components, cap: int, seed: int, budget: Budget) -> None:
        self._core = core
        self._components = components
        self._seed = seed
        self._allowance = Allowance()
        self._work = min(200 * core.edges**2, 30_000_000) + 300 * core.edges
        self._work_left = 4 * self._work  # for all caps together
        self.impossible = False  # the last cap that was tried
        self.colors = _round_robin(core, components)
        order = _greedy_order(core)
        order = order[self.colors[order] < 0] if self.colors.max() >= 0 else order
        if min(cap, 2 * core.max_degree - 1) < 64:
            color_greedily(core.ends.ravel(), core.vertices, order, min(cap, 63), self.colors)
            order = order[self.colors[order] < 0] if self.colors.min() < 0 else order[:0]
        if len(order):
            self._repair.complete(order, cap, Pulse(budget.expired))
            self.colors = self._coloring.colors()

    @cached_property
    def _coloring(self) -> Coloring:
        coloring = Coloring(self._core.ends.ravel(), self._core.vertices)
        coloring.load(self.colors)
        return coloring

    @cached_property
    def _repair(self) -> Repair:
        return Repair(self._coloring, self._seed)

    @property
    def used(self) -> int:
        return int(self.colors.max()) + 1

    def reach(self, cap: int, budget: Budget) -> bool:
        if self.used <= cap:
            return True
        budget.report(f"looking for a colouring with {cap:,} colours")
        work = self._work if budget.timed else min(self._work, self._work_left)
        found = (
            self._squeeze(cap, min(work, _QUICK_WORK_PER_EDGE * self._core.edges), budget.share(0.2))
            or self._settle_narrow(cap, budget.share(0.8))
            or (not self.impossible and self._squeeze(cap, work, budget.share(0.5)))
            or (not self.impossible and self._settle_exactly(cap, budget.share(0.5)))
        )
        if not found and not self.impossible and budget.timed:
            found = self._squeeze(cap, ENDLESS, budget)
        if found:
            self.colors = self._coloring.colors()
        return found

    def _squeeze(self, cap: int, work: int, budget: Budget) -> bool:
        pulse = Pulse(budget.expired)
        found = not budget.expired() and self._repair.squeeze(cap, work, pulse)
        self._work_left -= pulse.work
        return found

    def _settle_narrow(self, cap: int, budget: Budget) -> bool:
        if budget.expired() or not may_be_narrow(self._core):
            return False
        colors = self._coloring.colors()
        plan = NarrowPlan(self._core, np.full(self._core.vertices, cap), budget)
        marked = plan.within(IF_NEED_BE, budget, (colors < 0) | (colors >= cap))
        found, impossible = plan.solve(marked, np.zeros(cap), None, budget)
        self.impossible = bool(impossible.any())
        colors = np.where(found < 0, colors, found)
        self._coloring.load(colors)
        return bool(colors.min() >= 0 and colors.max() < cap)

    def _settle_exactly(self, cap: int, budget: Budget) -> bool:
        if budget.expired():
            return False
        colors = self._coloring.colors()
        stuck = self._components.sums(((colors < 0) | (colors >= cap)).astype(int)) > 0
        for component in self._components.smallest_first(stuck):
            edges = self._components.edges_of(component)
            size = cap * (int(self._core.degree[self._core.ends[edges]].sum()) - len(edges))
            if size > self._allowance.max_size(budget):
                break
            fitted = self._fit_by_program(self._core.part(edges), cap, size, budget)
            if self.impossible:
                return False
            if fitted is not None:
                colors[edges], stuck[component] = fitted, False
        self._coloring.load(colors)
        return not stuck.any()

    def _fit_by_program(self, part: Network, cap: int, size: int, budget: Budget) -> Array | None:
        candidates = [range(cap)] * part.edges
        # Colours are interchangeable here, so the edges at one vertex can have theirs fixed.
        for color, edge in enumerate(np.flatnonzero((part.ends == part.degree.argmax()).any(axis=1))):
            candidates[edge] = range(color, color + 1)
        program = Program()
        choices = Choices(program, part.ends, candidates, np.zeros(sum(map(len, candidates))))
        outcome = self._allowance.solve(program, size, budget)
        self.impossible = outcome.infeasible
        return None if outcome.values is None else choices.colors(outcome.values)


def _greedy_order(core: Network) -> Array:
    """Edges at a hub go last: it pays for all its colours anyway, and their other ends do not."""
    degree = core.degree.astype(np.min_scalar_type(core.max_degree**2))
    first, second = degree.take(core.ends).T
    key = np.maximum(first, second) * degree.dtype.type(core.max_degree) - np.minimum(first, second)
    return np.argsort(key, kind="stable").astype(np.int32)


def _round_robin(core: Network, components: Components) -> Array:
    """A tournament's rounds for each component that is a complete graph, and -1 for other edges."""
    colors = np.full(core.edges, -1, np.int32)
    complete = 2 * components.edges == components.vertices * (components.vertices - 1)
    if not complete.any():
        return colors
    edges = np.flatnonzero(complete[components.of_edge])
    ends = core.ends[edges]
    complete[components.of_edge[np.delete(edges, first_links(ends))]] = False
    grouped = np.argsort(components.of_vertex, kind="stable")
    seat = np.empty(core.vertices, np.int64)
    groups = components.of_vertex[grouped]
    seat[grouped] = np.arange(core.vertices) - np.searchsorted(groups, groups)
    low, high = np.sort(seat[ends], axis=1).T
    players = components.vertices[components.of_edge[edges]]
    rounds = players - 1 + players % 2
    # With an even number of players, the last one meets whoever would sit the round out.
    colors[edges] = np.where(high == rounds, 2 * low, low + high) % rounds
    colors[~complete[components.of_edge]] = -1
    return colors
