"""A limit or `balanced` alone: colour the graph, then move edges between the classes along paths."""

from dataclasses import replace

import numpy as np

from costcolor._errors import InfeasibleError, SearchLimitError
from costcolor._model.costs import Costs
from costcolor._model.exact import exact_sum, product, ratio
from costcolor._model.network import Answer, Network
from costcolor._model.palette import Palette
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.cactus.solver import find_blocks
from costcolor._solvers.general.bound import LevelBound
from costcolor._solvers.general.kernel import Coloring, Leveller, Pulse
from costcolor._solvers.methods import cheapest, start_job
from costcolor._solvers.rules.model.grid import Impossible
from costcolor._solvers.rules.model.problem import Problem


def applies(problem: Problem) -> bool:
    rules = problem.rules
    uneven_balance = rules.balanced and rules.limits_vary
    return (
        problem.tasks_are_alike
        and not uneven_balance
        and (problem.usable is None or problem.usable.ndim == 1)
    )


def fill(problem: Problem, seed: int, budget: Budget) -> Answer | None:
    """Weights are the problem's own numerators. The limits must add up to the tasks at least."""
    network = Network.without_loops(problem.ends, len(problem.rules.capacity))
    order = np.argsort(problem.prices, kind="stable")
    order = order[problem.limits[order] > 0]
    limits, prices = problem.limits[order], problem.prices[order]
    tree = find_blocks(network)
    if len(order) < max(network.max_degree, 3 * tree.has_odd_cycle):
        raise Impossible(np.arange(problem.tasks))
    sizes = np.diff(np.minimum(np.cumsum(limits), problem.tasks), prepend=0)
    filled = int(np.count_nonzero(sizes))
    fewest = problem.rules.balanced and filled <= network.max_degree
    palette = Palette.of(Costs(prices), network, filled if problem.rules.balanced and not fewest else None)
    try:
        job, needed = start_job(network, tree, len(palette.weights), fewest, seed, budget)
    except InfeasibleError:
        if len(palette.weights) < min(len(order), 2 * network.max_degree - 1, network.edges):
            return None
        raise Impossible(np.arange(problem.tasks)) from None
    except SearchLimitError:
        return None
    count = max(needed, job.core_colors.max(initial=0) + 1)
    colors = cheapest(job, np.zeros(count, np.int64), budget).colors
    if problem.rules.balanced:
        sizes, best_sizes = (_even(problem.tasks, max(filled, used)) for used in (count, needed))
    else:
        best_sizes = sizes
    bound = _price(prices, best_sizes)
    slots = _levelled(network, colors, sizes, budget)
    if slots is None:
        free = cheapest(job, palette.weights, replace(budget, base=ratio(palette.least, palette.unit)))
        slots = _levelled(network, free.colors, _clipped(free.colors, limits), budget)
        bound = max(
            bound, palette.numerator(free.bound, network.edges), _level_bound(network, prices, sizes, budget)
        )
    return None if slots is None else Answer(order[slots], problem.total(order[slots]), bound)


def _even(tasks: int, slots: int) -> Array:
    sizes: Array = tasks // slots + (np.arange(slots) < tasks % slots)
    return sizes


def _price(prices: Array, sizes: Array) -> int:
    return exact_sum(product(prices[: len(sizes)], sizes))


def _clipped(colors: Array, limits: Array) -> Array:
    """The classes' sizes, largest first, with what exceeds a slot's limit carried on to the next."""
    sizes = np.sort(np.bincount(colors, minlength=len(limits)))[::-1]
    carried = np.cumsum(sizes - limits)
    carried -= np.minimum(np.minimum.accumulate(carried), 0)
    clipped: Array = sizes - np.diff(carried, prepend=0)
    return clipped


def _level_bound(network: Network, prices: Array, filled: Array, budget: Budget) -> int:
    """From each slot on, as many edges as the graph or the limits leave over, whichever is more."""
    counts = LevelBound(network, budget).counts()[: len(prices)]
    later = network.edges - np.cumsum(filled) + filled
    later[1 : len(counts)] = np.maximum(later[1 : len(counts)], counts[1:])
    return _price(prices, -np.diff(later, append=0))


def _levelled(network: Network, colors: Array, sizes: Array, budget: Budget) -> Array | None:
    """A colouring with classes of these sizes, if evening out the classes of this one can give that."""
    have = np.bincount(colors, minlength=len(sizes))
    source, target = np.argsort(-have, kind="stable"), np.argsort(-sizes, kind="stable")
    if (
        len(have) > len(sizes)
        or sizes.sum() < network.edges
        or (np.cumsum(have[source]) < np.cumsum(sizes[target])).any()
    ):
        return None
    coloring = Coloring(network.ends.ravel(), network.vertices)
    coloring.load(np.argsort(source).astype(np.int32)[colors])
    Leveller(coloring, len(sizes), Pulse(budget.expired)).run(sizes[target].astype(np.intp))
    slots: Array = target[coloring.colors()]
    return slots
