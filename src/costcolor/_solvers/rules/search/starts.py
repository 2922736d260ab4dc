"""First schedules, by constructions that are exact in their own cases and fair guesses in others."""

from collections.abc import Iterator

import numpy as np

from costcolor._model.network import Network, link_codes, renumbered
from costcolor._model.spans import turns
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.general.start import first_coloring
from costcolor._solvers.rules.bounds.prices import Guide
from costcolor._solvers.rules.kernel import Board, Rows, orient_along_tours
from costcolor._solvers.rules.model.grid import Grid
from costcolor._solvers.rules.model.problem import Problem


def greedy(grid: Grid, proposal: Array | None = None, guide: Guide | None = None) -> Array:
    """As much of the proposal as fits, then the tasks with the least choice first. -1 for one left out."""
    board = Board(Rows(grid))
    if proposal is not None:
        board.adopt(proposal.astype(np.int32))
    crowd = np.bincount(grid.owner, np.bincount(grid.resource)[grid.resource], grid.tasks)
    order = np.lexsort((-crowd, (grid.cost < np.inf).sum(axis=1))).astype(np.int32)
    board.fill(order, (guide.reduced if guide else grid.cost).reshape(-1))
    slots: Array = board.slots()
    return slots


def constructions(problem: Problem, grid: Grid, seed: int) -> Iterator[Array]:
    """Proposals that pack the tasks into few slots."""
    if (order := _round_robin_order(problem)) is not None:
        board = Board(Rows(grid))
        board.fill(order.astype(np.int32), np.tile(np.arange(grid.slots, dtype=float), grid.tasks))
        yield board.slots()
    if not problem.rules.rest.any() and problem.rules.capacity.all():
        network = _split_machines(problem)
        if network.max_degree <= problem.slots:
            yield first_coloring(network, network.max_degree, seed, Budget())


def _round_robin_order(problem: Problem) -> Array | None:
    """If all pairs meet equally often: an order of the games with the longest rest (Suksompong 2016)."""
    teams, ends = renumbered(problem.ends)
    _, pair, meetings = np.unique(link_codes(ends), return_inverse=True, return_counts=True)
    n = len(teams)
    if n < 3 or len(meetings) != n * (n - 1) // 2 or np.ptp(meetings) or (ends[:, 0] == ends[:, 1]).any():
        return None
    circle = n - 1
    if n % 2 == 0:  # the circle method
        turn, place = np.indices((circle, n // 2))
        first, second = np.where(place, (turn + place) % circle, circle), (turn - place) % circle
    else:  # every other edge of each of Walecki's cycles, twice round
        turn, place = np.indices((n // 2, n))
        cycles = np.where(place, (turn + place // 2 * (1 - place % 2 * 2)) % circle, circle)
        first, second = (cycles[:, (2 * np.arange(n) + side) % n] for side in (0, 1))
    rank = np.empty((n, n), np.int64)
    rank[first, second] = rank[second, first] = np.arange(first.size).reshape(first.shape)
    return np.lexsort((rank[ends[:, 0], ends[:, 1]], turns(pair)))


def _split_machines(problem: Problem) -> Network:
    """A machine of capacity b as b vertices that share its tasks evenly.

    If all capacities are even, half of those only send and half only receive, so the graph is bipartite.
    """
    capacity = problem.rules.capacity
    network = Network.without_loops(problem.ends, len(capacity))
    capacity = np.append(capacity, np.full(network.vertices - len(capacity), 2))
    ends = network.ends.astype(np.int64)
    if not (capacity[ends] % 2).any():
        leaves = orient_along_tours(network.ends.ravel(), network.vertices)
        ends, capacity = 2 * ends + (leaves[:, None] != [0, 1]), np.repeat(capacity // 2, 2)
    copies, places = renumbered(ends << 32 | turns(ends.ravel()).reshape(-1, 2) % capacity[ends])
    return Network(places, len(copies))
