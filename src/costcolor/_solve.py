"""The public `solve`: checks its arguments once, runs the solvers, and puts the user's terms back."""

import math
import numbers
import time
from threading import Event
from typing import Any

import numpy as np

from costcolor._errors import InfeasibleError, InputError, brief
from costcolor._input.objects import as_edge_list
from costcolor._model.costs import Costs
from costcolor._model.edges import EdgeList
from costcolor._model.network import Network
from costcolor._model.palette import Palette
from costcolor._output.progress import progress_line
from costcolor._result import Result
from costcolor._solvers.budget import Budget
from costcolor._solvers.cactus.kernel import BlockTree
from costcolor._solvers.cactus.solver import find_blocks
from costcolor._solvers.methods import cheapest, start_job

_CYCLE_VERTICES_SHOWN = 9


def solve(
    graph: Any,
    costs: Any = None,
    *,
    max_colors: int | None = None,
    fewest_colors: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    stop: Event | None = None,
    progress: bool | None = None,
) -> Result:
    """Colour the edges so that those at a vertex differ, at the least total cost.

    On a cactus the result is the proven optimum. On any other graph it comes with a true lower bound.

    Args:
        graph: Pairs of hashable labels, an (m, 2) array, a graph from `read_graph`, NetworkX, rustworkx
            or igraph, a SciPy sparse matrix, or a pandas DataFrame.
        costs: The cost of each colour, in any order; 1, 2, 3, ... by default. A short list caps the colours.
        max_colors: Use at most this many colours.
        fewest_colors: Find the fewest colours first, then the cheapest colouring with that many.
        time_limit: Seconds after which to return the best so far. Without it the effort is fixed, and
            the same input and seed give the same colouring.
        seed: Seeds the search on graphs that are not cacti.
        stop: Set this event, from another thread or a signal handler, to get the best so far.
        progress: Whether work longer than a second shows a line on stderr; by default, on a terminal.

    Raises:
        InputError: An argument cannot be used.
        InfeasibleError: The colours allowed are proven to be too few.
        SearchLimitError: No colouring with the colours allowed was found, though one may exist.

    >>> result = solve([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], costs=[5, 1, 2])
    >>> result.cost, result.status
    (9, 'optimal')
    """
    deadline = time.monotonic() + _seconds(time_limit)
    if max_colors is not None:
        max_colors = _whole_number("max_colors", max_colors)
    seed = _whole_number("seed", seed) % (1 << 63)
    with progress_line(progress) as report:
        edge_list = as_edge_list(graph)
        network = Network.without_loops(edge_list.ends, len(edge_list.labels))
        palette = Palette.of(None if costs is None else Costs.of(costs), network, max_colors)
        if not network.edges:
            return Result(edge_list, palette.costs, np.empty(0, np.int64), 0, 0, 0)
        budget = Budget(deadline, (stop or Event()).is_set, report)
        tree = find_blocks(network)
        weights = palette.weights
        _refuse_too_few_colors(edge_list, network, tree, len(weights))
        job, min_colors = start_job(network, tree, len(weights), fewest_colors, seed, budget)
        if fewest_colors:
            weights = weights[: max(min_colors, job.core_colors.max(initial=0) + 1)]
        answer = cheapest(job, weights, budget)
        cost, bound = (palette.numerator(weight, network.edges) for weight in (answer.weight, answer.bound))
        return Result(edge_list, palette.costs, palette.color[answer.colors], cost, bound, min_colors)


def _seconds(time_limit: Any) -> float:
    if time_limit is None:
        return math.inf
    if not isinstance(time_limit, numbers.Real) or not float(time_limit) >= 0:
        raise InputError(f"time_limit must be a number of seconds, 0 or more, not {brief(time_limit)}")
    return float(time_limit)


def _whole_number(name: str, value: Any) -> int:
    if not isinstance(value, numbers.Integral) or isinstance(value, bool) or int(value) < 0:
        raise InputError(f"{name} must be a whole number, 0 or more, not {brief(value)}")
    return int(value)


def _refuse_too_few_colors(edge_list: EdgeList, network: Network, tree: BlockTree, colors: int) -> None:
    allowed = f"only {colors} {'colour is' if colors == 1 else 'colours are'} allowed"
    if colors < network.max_degree:
        hub = edge_list.vertex_name(int(network.degree.argmax()))
        raise InfeasibleError(f"vertex {hub} has degree {network.max_degree}, but {allowed}")
    if colors == 2 and tree.has_odd_cycle:
        edges = network.ends[tree.odd_cycle()]
        # Each edge meets the one before it in one vertex.
        meets = (edges[:, :1] == np.roll(edges, 1, axis=0)).any(axis=1)
        cycle = np.where(meets, edges[:, 0], edges[:, 1])
        names = [edge_list.vertex_name(vertex) for vertex in cycle[:_CYCLE_VERTICES_SHOWN].tolist()]
        path = " - ".join(names + ["..."] * (len(cycle) > len(names)))
        raise InfeasibleError(f"the odd cycle {path} ({len(cycle)} edges) needs 3 colours, but {allowed}")
