"""Runs CP-SAT and reports what it finds. A worker runs this file alone, so it imports nothing of ours."""

import threading
from collections.abc import Callable
from typing import Any

import numpy as np

# The layer under `cp_model`, which would import pandas and take five times as long.
from ortools.sat.python import cp_model_helper as sat

_POLL_SECONDS = 0.01


def run(job: dict[str, Any], report: Callable[[dict[str, Any]], None], stopped: Callable[[], bool]) -> None:
    class Listener(sat.SolutionCallback):
        def OnSolutionCallback(self) -> None:
            report({"values": np.array(list(self.Response().solution))})  # type: ignore[no-untyped-call]

    parameters, solver, listener = sat.SatParameters(), sat.SolveWrapper(), Listener()
    for name, value in (job["options"] | {"catch_sigint_signal": False}).items():
        setattr(parameters, name, value)
    solver.set_parameters(parameters)
    solver.add_solution_callback(listener)
    solver.add_best_bound_callback(lambda bound: report({"bound": bound}))
    model, done = _model(job, stopped), threading.Event()

    def watch() -> None:
        while not done.wait(_POLL_SECONDS):
            if stopped():
                solver.stop_search()

    if stopped():
        return
    watcher = threading.Thread(target=watch, name="costcolor", daemon=True)
    watcher.start()
    try:
        response = solver.solve(model)  # type: ignore[no-untyped-call]
    finally:
        done.set()
        watcher.join()
    if response.status in (sat.OPTIMAL, sat.FEASIBLE):
        report({"values": np.array(list(response.solution)), "bound": response.best_objective_bound})
    report({"infeasible": response.status == sat.INFEASIBLE})


def _model(job: dict[str, Any], stopped: Callable[[], bool]) -> Any:
    model, (cost, upper) = sat.CpModelProto(), job["columns"]
    for variable, most in enumerate(upper.tolist()):
        model.variables.add().domain.extend(job["domains"].get(variable, (0, most)))
    row, variables, coefficients = job["entries"]
    starts = np.searchsorted(row, np.arange(job["limits"].shape[1] + 1)).tolist()
    for first, stop, limits in zip(
        starts, starts[1:], job["limits"].T.astype(np.int64).tolist(), strict=False
    ):
        if stopped():
            break
        linear = model.constraints.add().linear
        linear.vars.extend(variables[first:stop].tolist())
        linear.coeffs.extend(coefficients[first:stop].tolist())
        linear.domain.extend(limits)
    intervals: dict[tuple[int, int], int] = {}
    for firsts, lengths, capacity in job["machines"]:
        held = [_interval(model, intervals, *task) for task in zip(firsts, lengths, strict=True)]
        if capacity == 1:
            model.constraints.add().no_overlap.intervals.extend(held)
            continue
        cumulative = model.constraints.add().cumulative
        cumulative.capacity.offset = capacity
        cumulative.intervals.extend(held)
        for _ in held:
            cumulative.demands.add().offset = 1
    if cost.any():
        model.objective.vars.extend(np.flatnonzero(cost).tolist())
        model.objective.coeffs.extend(cost[cost != 0].tolist())
    if job["start"]:
        model.solution_hint.vars.extend(job["start"][0].tolist())
        model.solution_hint.values.extend(job["start"][1].astype(np.int64).tolist())
    return model


def _interval(model: Any, known: dict[tuple[int, int], int], start: int, length: int) -> int:
    if (start, length) not in known:
        known[start, length] = len(model.constraints)
        interval = model.constraints.add().interval
        interval.size.offset = interval.end.offset = length
        for side in (interval.start, interval.end):
            side.vars.append(start)
            side.coeffs.append(1)
    return known[start, length]
