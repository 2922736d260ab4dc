"""The public `solve`: checks its arguments once, runs the solvers, and puts the user's terms back."""

import math
import numbers
import time
from dataclasses import replace
from threading import Event
from typing import Any

import numpy as np

from costcolor._errors import InfeasibleError, InputError, SearchLimitError, brief
from costcolor._input.objects.costs import as_costs
from costcolor._input.objects.foreign import is_whole
from costcolor._input.objects.graphs import as_edge_list
from costcolor._input.objects.rules import as_rule_set
from costcolor._model.conflict import Conflict
from costcolor._model.costs import Costs
from costcolor._model.edges import EdgeList
from costcolor._model.exact import ratio
from costcolor._model.network import Network
from costcolor._model.palette import Palette
from costcolor._model.rules import Rules, RuleSet
from costcolor._output.conflicts import Words, explain
from costcolor._output.progress import progress_line
from costcolor._result import Result
from costcolor._solvers.budget import Budget
from costcolor._solvers.cactus.kernel import BlockTree
from costcolor._solvers.cactus.solver import find_blocks
from costcolor._solvers.methods import cheapest, start_job
from costcolor._solvers.threads import usable_cores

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
    rules: Rules | None = None,
    weights: Any = None,
    partial: bool = False,
    max_gap: float | None = None,
    threads: int | None = None,
) -> Result:
    """Colour the edges so that those at a vertex differ, at the least total cost.

    On a cactus the result is the proven optimum. On any other graph it comes with a true lower bound.

    Args:
        graph: Pairs of hashable labels, an (m, 2) array, a graph from `read_graph`, NetworkX, rustworkx
            or igraph, a SciPy sparse matrix, or a dataframe.
        costs: The cost of each colour, in any order; 1, 2, 3, ... by default. A short list caps the colours.
            None bars a slot. Also a table with a row for each edge, or "equal" to count only rounds.
        max_colors: Use at most this many colours.
        fewest_colors: Find the fewest colours first, then the cheapest colouring with that many.
        time_limit: Seconds after which to return the best so far. Without it the effort is fixed, and
            the same input and seed give the same colouring.
        seed: Seeds the search on graphs that are not cacti.
        stop: Set this event, from another thread or a signal handler, to get the best so far.
        progress: Whether work longer than a second shows a line on stderr; by default, on a terminal.
        rules: Limits, capacities, rest, absences, deadlines and the like.
        weights: A number, 0 or more, for each edge, which multiplies the cost of its slot.
        partial: Place as many edges as fit, then at the least cost. The others get the colour -1.
        max_gap: Stop as soon as the gap is proven to be this small, such as 0.01.
        threads: The most threads to use; by default, the cores that the process may use.

    Raises:
        InputError: An argument cannot be used.
        InfeasibleError: It is proven that no colouring keeps the rules with the colours allowed.
        SearchLimitError: No such colouring was found, though one may exist.

    >>> result = solve([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], costs=[5, 1, 2])
    >>> result.cost, result.status
    (9, 'optimal')
    """
    deadline = time.monotonic() + _seconds(time_limit)
    if max_colors is not None:
        max_colors = _whole_number("max_colors", max_colors)
    seed = _whole_number("seed", seed) % (1 << 63)
    cores = usable_cores() if threads is None else _whole_number("threads", threads, least=1)
    with progress_line(progress) as report:
        budget = Budget(deadline, (stop or Event()).is_set, report, cores, _fraction(max_gap))
        edge_list = as_edge_list(graph)
        exact = as_costs(costs, weights, edge_list)
        rule_set = as_rule_set(rules, edge_list, exact)
        if not len(edge_list.ends):
            return Result(edge_list, exact, np.empty(0, np.int64), 0, 0, 0)
        if not exact.differ_by_edge and (rule_set is None or rule_set.is_empty):
            try:
                return _solve_plain(
                    edge_list,
                    exact,
                    max_colors,
                    fewest_colors,
                    seed,
                    budget.share(0.7) if partial else budget,
                )
            except (InfeasibleError, SearchLimitError):
                if not partial:
                    raise
        rule_set = rule_set or RuleSet.none(len(edge_list.labels))
        return _solve_ruled(edge_list, exact, rule_set, max_colors, fewest_colors, partial, seed, budget)


def _solve_plain(
    edge_list: EdgeList, costs: Costs, max_colors: int | None, fewest: bool, seed: int, budget: Budget
) -> Result:
    network = Network.without_loops(edge_list.ends, len(edge_list.labels))
    palette = Palette.of(costs, network, max_colors)
    tree = find_blocks(network)
    weights = palette.weights
    _refuse_too_few_colors(edge_list, network, tree, len(weights))
    job, min_colors = start_job(network, tree, len(weights), fewest, seed, budget)
    if fewest:
        weights = weights[: max(min_colors, job.core_colors.max(initial=0) + 1)]
    answer = cheapest(job, weights, replace(budget, base=ratio(palette.least, palette.unit)))
    cost, bound = (palette.numerator(weight, network.edges) for weight in (answer.weight, answer.bound))
    return Result(edge_list, costs, palette.color[answer.colors], cost, bound, min_colors)


def _solve_ruled(
    edge_list: EdgeList,
    costs: Costs,
    rules: RuleSet,
    max_colors: int | None,
    fewest: bool,
    partial: bool,
    seed: int,
    budget: Budget,
) -> Result:
    from costcolor._solvers.rules.model.problem import Problem, counts_to_finish
    from costcolor._solvers.rules.solver import solve_with_rules

    try:
        plan = solve_with_rules(
            Problem.of(edge_list.ends, rules, costs, max_colors), fewest, partial, seed, budget
        )
    except Conflict as conflict:
        raise InfeasibleError(explain(conflict, Words(edge_list, costs, rules), rules)) from None
    answer = plan.answer
    result = Result(
        edge_list, costs, answer.colors, answer.weight, answer.bound, plan.min_colors, plan.min_unplaced
    )
    result._rules, result._to_finish = rules, counts_to_finish(rules, costs)
    return result


def _fraction(max_gap: Any) -> float:
    if max_gap is None:
        return 0.0
    if isinstance(max_gap, bool) or not hasattr(max_gap, "as_integer_ratio") or not 0 <= float(max_gap) < 1:
        raise InputError(f"max_gap must be a fraction from 0 to below 1, such as 0.01, not {brief(max_gap)}")
    return float(max_gap)


def _seconds(time_limit: Any) -> float:
    if time_limit is None:
        return math.inf
    if not isinstance(time_limit, numbers.Real) or not float(time_limit) >= 0:
        raise InputError(f"time_limit must be a number of seconds, 0 or more, not {brief(time_limit)}")
    return float(time_limit)


def _whole_number(name: str, value: Any, least: int = 0) -> int:
    if not is_whole(value) or int(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {brief(value)}")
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
