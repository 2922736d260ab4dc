"""The first colouring of the core: within the cap, or with the fewest colours."""

import numpy as np

from costcolor._errors import InfeasibleError, SearchLimitError
from costcolor._model.network import Network, first_links
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.general.choices import Allowance, Choices
from costcolor._solvers.general.components import Components
from costcolor._solvers.general.kernel import Coloring, Pulse, Repair
from costcolor._solvers.highs.program import Program

_ENDLESS = 1 << 62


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


class _CapSearch:
    """Holds a complete colouring, and tries to lower its number of colours."""

    def __init__(self, core: Network, components: Components, cap: int, seed: int, budget: Budget) -> None:
        self._core = core
        self._components = components
        self._coloring = Coloring(core.ends.ravel(), core.vertices)
        self._repair = Repair(self._coloring, seed)
        self._allowance = Allowance()
        self._work = min(200 * core.edges**2, 30_000_000) + 300 * core.edges
        self._work_left = 4 * self._work  # for all caps together
        self.impossible = False  # the last cap that was tried
        colors = _round_robin(core, components)
        self._coloring.load(colors)
        order = _greedy_order(core)
        self._repair.complete(order[colors[order] < 0], cap, Pulse(budget.expired))
        self.colors: Array = self._coloring.colors()

    @property
    def used(self) -> int:
        return int(self.colors.max()) + 1

    def reach(self, cap: int, budget: Budget) -> bool:
        if self.used <= cap:
            return True
        budget.report(f"looking for a colouring with {cap:,} colours")
        work = self._work if budget.timed else min(self._work, self._work_left)
        found = self._squeeze(cap, work, budget.share(0.5)) or self._settle_exactly(cap, budget.share(0.5))
        if not found and not self.impossible and budget.timed:
            found = self._squeeze(cap, _ENDLESS, budget)
        if found:
            self.colors = self._coloring.colors()
        return found

    def _squeeze(self, cap: int, work: int, budget: Budget) -> bool:
        pulse = Pulse(budget.expired)
        found = not budget.expired() and self._repair.squeeze(cap, work, pulse)
        self._work_left -= pulse.work
        return found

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
    degrees = core.degree[core.ends].T
    key = np.maximum(*degrees).astype(np.int64) * core.max_degree - np.minimum(*degrees)
    return np.argsort(key.astype(np.min_scalar_type(key.max())), kind="stable").astype(np.int32)


def _round_robin(core: Network, components: Components) -> Array:
    """A tournament's rounds for each component that is a complete graph, and -1 for other edges."""
    colors = np.full(core.edges, -1, np.int32)
    complete = 2 * components.edges == components.vertices * (components.vertices - 1)
    edges = np.flatnonzero(complete[components.of_edge])
    if not edges.size:
        return colors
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
