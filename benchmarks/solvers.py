"""Each solver does its untimed set-up, and returns the call that is timed."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import costcolor
from benchmarks.models import Model, plain_model


class Found(NamedTuple):
    colors: Any
    gap: float | None = None  # as far as the solver itself has proven it
    priced: bool = True  # whether the colours index the costs


Call = Callable[[], Found]


def ours(ends: np.ndarray, costs: list[int], **options: Any) -> Call:
    def call() -> Found:
        try:
            result = costcolor.solve(ends, costs, progress=False, **options)
        except costcolor.SearchLimitError:
            raise TimeoutError from None
        return Found(result.colors, result.gap)

    return call


def floor(ends: np.ndarray, costs: list[int]) -> Call:
    from scipy.sparse import coo_array, csgraph

    def call() -> Found:
        size = int(ends.max()) + 1
        csgraph.connected_components(coo_array((np.ones(len(ends)), ends.T), (size, size)), directed=False)
        return Found(None)

    return call


def _rustworkx(ends: np.ndarray, function: str) -> Call:
    import rustworkx

    graph = rustworkx.PyGraph()
    graph.extend_from_edge_list(list(map(tuple, ends.tolist())))
    return lambda: Found(getattr(rustworkx, function)(graph), priced=False)


def greedy(ends: np.ndarray, costs: list[int]) -> Call:
    return _rustworkx(ends, "graph_greedy_edge_color")


def misra_gries(ends: np.ndarray, costs: list[int]) -> Call:
    return _rustworkx(ends, "graph_misra_gries_edge_color")


def gcol(ends: np.ndarray, costs: list[int]) -> Call:
    import networkx
    from gcol import edge_coloring

    pairs = list(map(tuple, ends.tolist()))
    graph = networkx.Graph(pairs)

    def call() -> Found:
        colors = edge_coloring(graph)
        return Found([colors.get(pair, colors.get(pair[::-1])) for pair in pairs], priced=False)

    return call


def _found(model: Model, values: Any, cost: float, bound: float) -> Found:
    bound = np.ceil(max(bound, -1e18) - 1e-6)
    gap = max(cost - bound, 0) / max(abs(cost), abs(bound), 1)
    return Found(model.color[np.array(values) > 0.5], gap if gap > 1e-9 else 0.0)


def highs(ends: np.ndarray, costs: list[int], seconds: float, **options: Any) -> Call:
    import highspy

    model = plain_model(ends, costs, **options)
    size, rows, (variable, row) = len(model.color), len(model.room), model.entries.T
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": float(seconds)}.items():
        solver.setOptionValue(name, value)
    solver.passModel(
        *(size, rows, len(row), 1, 1, 0.0, model.cost.astype(float), np.zeros(size), np.ones(size)),
        *((np.arange(rows) < model.edges).astype(float), model.room.astype(float)),
        np.searchsorted(variable, np.arange(size + 1)).astype(np.int32),
        *(row.astype(np.int32), np.ones(len(row)), np.ones(size, np.int32)),
    )

    def call() -> Found:
        solver.run()
        info = solver.getInfo()
        if not np.isfinite(info.objective_function_value):
            raise TimeoutError
        return _found(
            model, solver.getSolution().col_value, info.objective_function_value, info.mip_dual_bound
        )

    return call


def cp_sat(ends: np.ndarray, costs: list[int], seconds: float, **options: Any) -> Call:
    from ortools.sat.python import cp_model

    model = plain_model(ends, costs, **options)
    program = cp_model.CpModel()
    variables = [program.new_bool_var("") for _ in model.color]
    rows: list[list[Any]] = [[] for _ in model.room]
    for variable, row in model.entries.tolist():
        rows[row].append(variables[variable])
    for row, (members, room) in enumerate(zip(rows, model.room.tolist(), strict=True)):
        if room == 1:
            (program.add_exactly_one if row < model.edges else program.add_at_most_one)(members)
        else:
            program.add(cp_model.LinearExpr.sum(members) <= room)
    program.minimize(cp_model.LinearExpr.weighted_sum(variables, model.cost.tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 8
    solver.parameters.max_time_in_seconds = seconds

    def call() -> Found:
        if solver.solve(program) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            raise TimeoutError
        return _found(
            model, solver.response_proto.solution, solver.objective_value, solver.best_objective_bound
        )

    return call
