"""The search on graphs with a core: a bound, annealing, and the integer program for small gaps."""

import math

import numpy as np

from costcolor._model.network import Answer, Network
from costcolor._model.types import Array
from costcolor._model.weights import total
from costcolor._solvers.budget import ENDLESS, Budget
from costcolor._solvers.cactus.kernel import BlockTree
from costcolor._solvers.general.choices import Allowance
from costcolor._solvers.general.components import Components
from costcolor._solvers.general.core_program import close_gap
from costcolor._solvers.general.narrow_core import NarrowCore
from costcolor._solvers.general.search import NEAR_A_PROOF, Search
from costcolor._solvers.general.split import Split
from costcolor._solvers.narrow.solver import AT_ONCE, BEFORE_A_PROGRAM, IF_NEED_BE, Allowed

SMALL_CORE_SHARE = 0.1
_SMALL_EDGES = 2000  # of a core on which HiGHS may be quicker than cutting out its wide parts
_WORK_PER_CHOICE = 1000  # annealing that goes before HiGHS takes a fraction of the time that HiGHS would
_PATIENT_EDGES = 600
_SMALL_GAP = 40  # typical steps between two weights


def solve_meshed(
    network: Network, tree: BlockTree, core_colors: Array, weights: Array, seed: int, budget: Budget
) -> Answer:
    """Improve on a colouring of the core. If that is small, every component must have a part of it."""
    split = Split(network, tree, weights, budget)
    best = split.extend(core_colors)
    if not weights.any():
        return best
    allowance, components = Allowance(), Components(network)
    narrow = NarrowCore(split, components, budget.share(0.5))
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
    is_small = len(core_colors) <= _SMALL_EDGES
    if not is_small:
        search.cut_out(narrow.wide_edges(), budget.share(0.6))
    work = _default_work(search.movable_edges())
    early_work = polish_work = work // 4
    if is_small:
        choices = _choices(split)
        early_work = min(work, _WORK_PER_CHOICE * choices)
        # A linear program's time grows with the square of its choices.
        polish_work = min(work, max(early_work, choices**2))
    search.anneal(early_work, budget.share(0.3))

    def solve_narrow(allowed: Allowed) -> None:
        if not budget.satisfied(search.best):
            search.adopt(narrow.solve(search.best.colors, search.unproven, allowed, budget.share(0.9)))

    solve_narrow(BEFORE_A_PROGRAM)
    if search.is_within(_SMALL_GAP):
        allowance.is_patient = len(core_colors) <= _PATIENT_EDGES
        search.polish(polish_work, budget.share(0.1))
    if allowance.is_patient:
        # Odd sets usually bring the bound up to the optimum, which annealing finds far sooner than HiGHS.
        search.close_gaps(allowance, budget.share(0.3), relaxed=True)
        search.polish(work, budget.share(0.2))
    search.close_gaps(allowance, budget.share(0.3 if narrow.could_solve(search.unproven, budget) else 0.8))
    solve_narrow(IF_NEED_BE)
    if is_small and not budget.satisfied(search.best):
        search.cut_out(narrow.wide_edges(), budget.share(0.6))
    search.anneal(ENDLESS if budget.timed else work, budget)
    if search.is_within(NEAR_A_PROOF):
        search.polish(work, budget)
    return search.best


def _choices(split: Split) -> int:
    """The variables of a plain program for the core."""
    rivals = split.network.degree.take(split.core_ends).sum(axis=1) - 1
    return int(np.minimum(rivals, split.network.max_degree + 1).sum())


def _default_work(edges: int) -> int:
    """A few seconds' worth up to 100,000 edges, though a step slows as the graph outgrows the cache."""
    return max(min(4500 * edges * math.isqrt(edges), 150_000_000, 15 * 10**12 // max(edges, 1)), 120 * edges)
