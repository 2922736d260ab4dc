"""Each solver does its untimed set-up, and returns the call that is timed."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import costcolor


class Found(NamedTuple):
    colors: Any
    gap: float | None = None  # as far as the solver itself has proven it
    priced: bool = True  # whether the colours index the costs


Call = Callable[[], Found]


def ours(ends: np.ndarray, costs: list[int], **options: Any) -> Call:
    def call() -> Found:
        result = costcolor.solve(ends, costs, progress=False, **options)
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


def is_simple(ends: np.ndarray) -> bool:
    return len(np.unique(np.sort(ends, axis=1), axis=0)) == len(ends)


class _PlainModel:
    """A 0/1 variable for each edge uv and each of its cheapest min(Δ + 1, d(u) + d(v) - 1) colours."""

    def __init__(self, ends: np.ndarray, costs: list[int]) -> None:
        degree = np.bincount(ends.ravel())
        limits = np.minimum(degree[ends].sum(axis=1) - 1, degree.max() + 1 if is_simple(ends) else len(costs))
        self.edge = np.repeat(np.arange(len(ends)), limits)
        rank = np.arange(len(self.edge)) - np.repeat(np.cumsum(limits) - limits, limits)
        self.color = np.argsort(costs, kind="stable")[rank]
        self.cost = np.array(costs)[self.color]
        slot = np.unique((ends[self.edge] * len(costs) + rank[:, None]).ravel(), return_inverse=True)[1]
        self.rows = np.column_stack([self.edge, len(ends) + slot.reshape(-1, 2)])  # by variable

    def found(self, values: Any, cost: float, bound: float) -> Found:
        gap = max(cost - np.ceil(max(bound, 0) - 1e-6), 0) / cost
        return Found(self.color[np.array(values) > 0.5], gap if gap > 1e-9 else 0.0)


def highs(ends: np.ndarray, costs: list[int], seconds: float) -> Call:
    import highspy

    model = _PlainModel(ends, costs)
    size, rows = len(model.edge), int(model.rows.max()) + 1
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": float(seconds)}.items():
        solver.setOptionValue(name, value)
    solver.passModel(
        *(size, rows, 3 * size, 1, 1, 0.0, model.cost.astype(float), np.zeros(size), np.ones(size)),
        *((np.arange(rows) < len(ends)).astype(float), np.ones(rows)),
        *(3 * np.arange(size + 1, dtype=np.int32), model.rows.ravel().astype(np.int32), np.ones(3 * size)),
        np.ones(size, np.int32),
    )

    def call() -> Found:
        solver.run()
        info = solver.getInfo()
        if not np.isfinite(info.objective_function_value):
            raise TimeoutError
        return model.found(solver.getSolution().col_value, info.objective_function_value, info.mip_dual_bound)

    return call


def cp_sat(ends: np.ndarray, costs: list[int], seconds: float) -> Call:
    from ortools.sat.python import cp_model

    model = _PlainModel(ends, costs)
    program = cp_model.CpModel()
    variables = [program.new_bool_var("") for _ in model.edge]
    rows: list[list[Any]] = [[] for _ in range(model.rows.max() + 1)]
    for variable, its_rows in zip(variables, model.rows.tolist(), strict=True):
        for row in its_rows:
            rows[row].append(variable)
    for row, members in enumerate(rows):
        (program.add_exactly_one if row < len(ends) else program.add_at_most_one)(members)
    program.minimize(cp_model.LinearExpr.weighted_sum(variables, model.cost.tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 8
    solver.parameters.max_time_in_seconds = seconds

    def call() -> Found:
        if solver.solve(program) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            raise TimeoutError
        return model.found(
            solver.response_proto.solution, solver.objective_value, solver.best_objective_bound
        )

    return call
