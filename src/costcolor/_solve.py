"""The public `solve`: checks its arguments once, runs the solvers, and puts the user's terms back."""

import math
import numbers
import time
from contextlib import suppress
from dataclasses import replace
from threading import Event
from typing import Any

import numpy as np

from costcolor._errors import InfeasibleError, InputError, SearchLimitError, brief, note
from costcolor._input.objects.foreign import is_whole
from costcolor._input.problem import as_problem
from costcolor._model.conflict import Conflict
from costcolor._model.edges import EdgeList
from costcolor._model.exact import ratio
from costcolor._model.network import Network
from costcolor._model.palette import Palette
from costcolor._model.plan import Plan
from costcolor._model.setting import Setting
from costcolor._output.progress import described, progress_line
from costcolor._result import Result
from costcolor._rules.public import Rules
from costcolor._rules.rule_set import RuleSet
from costcolor._solvers.budget import Budget, Standing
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
    slots: Any = None,
    durations: Any = None,
    priorities: Any = None,
    previous: Any = None,
    minimize: Any = None,
    swap_sides: bool = False,
    places: Any = None,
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
        slots: The slots' names, or their starts as datetimes. Without costs, earlier ones are cheaper.
        durations: For each edge, how long it runs: a number of slots, or a time such as "45min".
        priorities: With `partial`, what is lost by leaving each edge out.
        previous: An earlier schedule to start from, in any form that `verify` takes.
        minimize: Goals that count for more than the cost, the most important first: "waiting", "gaps",
            "breaks", "moves", "swaps" and "avoided".
        swap_sides: Let us choose which end of each edge is at home, evenly.
        places: Names or a number. Each edge gets one, and no place holds two at once.

    Raises:
        InputError: An argument cannot be used.
        InfeasibleError: It is proven that no colouring keeps the rules with the colours allowed.
        SearchLimitError: No such colouring was found, though one may exist.

    >>> result = solve([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], costs=[5, 1, 2])
    >>> result.cost, result.status
    (9, 'optimal')
    """
    deadline = time.monotonic() + seconds(time_limit)
    problem = as_problem(
        graph,
        costs,
        rules=rules,
        weights=weights,
        partial=partial,
        fewest_colors=fewest_colors,
        slots=slots,
        durations=durations,
        priorities=priorities,
        previous=previous,
        minimize=minimize,
        swap_sides=swap_sides,
        places=places,
    )
    return solved(problem, deadline, max_colors, seed, stop, progress, max_gap, threads)


def solved(
    problem: RuleSet,
    deadline: float,
    max_colors: int | None = None,
    seed: int = 0,
    stop: Event | None = None,
    progress: bool | None = None,
    max_gap: float | None = None,
    threads: int | None = None,
) -> Result:
    if max_colors is not None:
        max_colors = _whole_number("max_colors", max_colors)
    seed = _whole_number("seed", seed) % (1 << 63)
    cores = usable_cores() if threads is None else _whole_number("threads", threads, least=1)
    setting, partial = problem.setting, problem.setting.aims.partial
    with progress_line(progress) as show:
        budget = Budget(
            deadline,
            (stop or Event()).is_set,
            lambda stage: show(described(stage, problem)),
            cores,
            _fraction(max_gap),
        )
        if not setting.tasks:
            nothing = dict.fromkeys(setting.aims.goals, 0)
            return Result(setting, None, Plan(np.empty(0, np.int64), nothing, nothing))
        plan = _plain_plan(problem, max_colors, seed, budget) if _is_plain(problem) else None
        if plan:
            return Result(setting, None, plan)
        result = _solve_ruled(problem.with_capacities(), max_colors, seed, budget)
    if partial and setting.costs.factors is not None and setting.aims.priorities is None:
        note(
            "weights make tasks dearer, so partial leaves out the heavy ones; to "
            "keep those, pass priorities (--priority)"
        )
    return result


def _is_plain(problem: RuleSet) -> bool:
    setting = problem.setting
    return not (
        setting.in_time
        or setting.costs.differ_by_edge
        or any(rule.in_force for rule in problem.rules.values())
    )


def _plain_plan(problem: RuleSet, max_colors: int | None, seed: int, budget: Budget) -> Plan | None:
    """None if some tasks may have to be left out."""
    setting = problem.setting
    if setting.aims.partial:
        with suppress(InfeasibleError, SearchLimitError):
            return _solve_plain(setting, max_colors, seed, budget.share(0.7))
        return None
    try:
        return _solve_plain(setting, max_colors, seed, budget)
    except InfeasibleError:
        if setting.costs.calendar:  # the rules say why in tasks and slots, if they can prove it too
            with suppress(SearchLimitError, InputError):
                _solve_ruled(problem.with_capacities(), max_colors, seed, budget)
        raise


def _solve_plain(setting: Setting, max_colors: int | None, seed: int, budget: Budget) -> Plan:
    edge_list, fewest = setting.edge_list, "slots" in setting.aims.goals
    network = Network.without_loops(edge_list.ends, len(edge_list.labels))
    palette = Palette.of(setting.costs, network, max_colors)
    tree = find_blocks(network)
    weights = palette.weights
    _refuse_too_few_colors(edge_list, network, tree, len(weights))
    job, min_colors = start_job(network, tree, len(weights), fewest, seed, budget)
    if fewest:
        weights = weights[: max(min_colors, job.core_colors.max(initial=0) + 1)]

    def report(stage: str | Standing) -> None:
        if isinstance(stage, Standing):
            stage = Standing("cost", *(palette.numerator(weight, network.edges) for weight in stage[1:]))
        budget.report(stage)

    answer = cheapest(job, weights, replace(budget, base=ratio(palette.least, palette.unit), report=report))
    cost, bound = (palette.numerator(weight, network.edges) for weight in (answer.weight, answer.bound))
    used = int(np.count_nonzero(np.bincount(answer.colors))) if fewest else 0
    values, bounds = (
        {"unplaced": 0, "slots": used, "cost": cost},
        {"unplaced": 0, "slots": min_colors, "cost": bound},
    )
    return Plan.of(setting.aims.goals, palette.color[answer.colors], values, bounds, min_colors)


def _solve_ruled(problem: RuleSet, max_colors: int | None, seed: int, budget: Budget) -> Result:
    from costcolor._rules.checks import faults
    from costcolor._rules.conflicts import explain
    from costcolor._solvers.rules.solver import solve_with_rules

    try:
        plan = solve_with_rules(problem, max_colors, seed, budget)
    except Conflict as conflict:
        raise InfeasibleError(explain(conflict, problem)) from None
    for fault in faults(problem, plan.colors, plan.swapped, plan.place):
        raise AssertionError(f"costcolor has a bug: it made a schedule in which {fault}")
    return Result(problem.setting, problem.demands, plan)


def _fraction(max_gap: Any) -> float:
    if max_gap is None:
        return 0.0
    if isinstance(max_gap, bool) or not hasattr(max_gap, "as_integer_ratio") or not 0 <= float(max_gap) < 1:
        raise InputError(f"max_gap must be a fraction from 0 to below 1, such as 0.01, not {brief(max_gap)}")
    return float(max_gap)


def seconds(time_limit: Any) -> float:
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
