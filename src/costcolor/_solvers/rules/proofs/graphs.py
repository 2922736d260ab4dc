"""Exact methods for grids that are graphs with a table of costs."""

import numpy as np

from costcolor._model.network import Answer, Network
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.general.components import Components
from costcolor._solvers.narrow.solver import (
    AT_ONCE,
    IF_NEED_BE,
    MAX_COLORS,
    Allowed,
    NarrowPlan,
    may_be_narrow,
)
from costcolor._solvers.rules.kernel import ForestSolver, Pulse
from costcolor._solvers.rules.model.grid import Grid, Impossible


def solve_graph_exactly(grid: Grid, network: Network, thorough: bool, budget: Budget) -> Answer | None:
    """The optimum if the graph is a forest, or narrow enough. Or `Impossible`."""
    if network.edges + Components(network).count == network.vertices:
        slots = _on_forest(grid, network, budget)
    else:
        slots = _if_narrow(grid, network, IF_NEED_BE if thorough else AT_ONCE, budget)
    return None if slots is None else Answer(slots, grid.weight(slots), grid.weight(slots))


def _on_forest(grid: Grid, network: Network, budget: Budget) -> Array | None:
    forest = ForestSolver(
        network.ends.ravel(), network.vertices, grid.cost.flatten(), grid.slots, Pulse(budget.expired)
    )
    slots: Array | None = forest.run()
    if forest.stuck >= 0:
        raise Impossible(grid.task)
    return slots


def _if_narrow(grid: Grid, network: Network, allowed: Allowed, budget: Budget) -> Array | None:
    """Of the facts about the palette, just one holds for any table: among an edge's cheapest choices, one
    more than it has neighbours, one is always open."""
    if not may_be_narrow(network) or network.max_degree > MAX_COLORS:
        return None
    place = np.argsort(np.argsort(grid.cost, axis=1, kind="stable"), axis=1)
    useful = (place < network.degree[network.ends].sum(axis=1, keepdims=True) - 1) & (grid.cost < np.inf)
    slots = np.argsort(-useful.sum(axis=0), kind="stable")[: np.count_nonzero(useful.any(axis=0))]
    reach = len(slots) - useful[:, slots[::-1]].argmax(axis=1)
    palette = np.zeros(network.vertices, np.int64)
    np.maximum.at(palette, network.ends.ravel(), np.repeat(reach, 2))
    plan = NarrowPlan(network, palette, budget)
    marked = plan.within(allowed, budget)
    if not marked.all():
        return None
    colors, impossible = plan.solve(marked, grid.cost[:, slots], None, budget)
    if impossible.any():
        raise Impossible(grid.task[impossible])
    return None if colors.min() < 0 else slots[colors].astype(np.int32)
