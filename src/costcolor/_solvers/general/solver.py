"""The search on graphs with a core: a bound, annealing, and the integer program for small gaps."""

import math

import numpy as np

from costcolor._model.network import Answer, Network
from costcolor._model.types import Array
from costcolor._model.weights import total
from costcolor._solvers.budget import Budget
from costcolor._solvers.cactus.kernel import BlockTree
from costcolor._solvers.general.choices import Allowance
from costcolor._solvers.general.components import Components
from costcolor._solvers.general.narrow_core import NarrowCore
from costcolor._solvers.general.program import close_gap
from costcolor._solvers.general.search import Search
from costcolor._solvers.general.split import Split
from costcolor._solvers.narrow.solver import AT_ONCE, IF_NEED_BE

SMALL_CORE_SHARE = 0.1


def solve_meshed(
    network: Network, tree: BlockTree, core_colors: Array, weights: Array, seed: int, budget: Budget
) -> Answer:
    """Improve on a colouring of the core. If that is small, every component must have a part of it."""
    split = Split(network, tree, weights, budget)
    best = split.extend(core_colors)
    if not weights.any():
        return best
    allowance, components = Allowance(), Components(network)
    narrow = NarrowCore(split, components, budget.share(0.3))
    exact = narrow.solve(best.colors, np.ones(components.count, bool), AT_ONCE, budget.share(0.9))
    if exact:
        best = best.combined(Answer(exact[0], total(weights, exact[0]), int(exact[1].sum())))
    if len(core_colors) <= SMALL_CORE_SHARE * network.edges:
        best = close_gap(split, best, allowance, budget.share(0.5))
    if budget.satisfied(best) or (exact and exact[1].all()):
        return best
    search = Search(split, components, best, seed, budget)
    search.adopt(exact)
    search.start(budget)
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
