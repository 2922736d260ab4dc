"""Runs HiGHS and reports what it finds. A worker runs this file alone, so it imports nothing of ours."""

import math
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

_SOUND_ENDINGS = ("kOptimal", "kTimeLimit", "kSolutionLimit", "kInterrupt")


def run(job: dict[str, Any], report: Callable[[dict[str, Any]], None], stopped: Callable[[], bool]) -> None:
    """Report each better solution and bound as it comes, so that a run that is killed loses nothing."""
    steps, bound = 0, -math.inf

    def count_step(event: Any) -> None:
        nonlocal steps
        steps += 1
        if steps > job["steps"] or stopped():
            event.interrupt()

    def note_bound(event: Any) -> None:
        nonlocal bound
        count_step(event)
        # A proof is taken only from a sound ending.
        if bound < event.data_out.mip_dual_bound < event.data_out.mip_primal_bound - 1:
            bound = event.data_out.mip_dual_bound
            report({"bound": bound, "steps": steps})

    start = _completed_start(job, count_step)
    highs = _loaded(job)
    if start is not None:
        highs.setSolution(len(start) + 1, np.arange(len(start) + 1, dtype=np.int32), np.append(start, 0))
    highs.cbMipInterrupt.subscribe(note_bound)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: report({"values": np.array(event.data_out.mip_solution)[:-1]})
    )
    highs.run()
    status = highs.getModelStatus().name
    ending: dict[str, Any] = {"steps": steps, "infeasible": status == "kInfeasible"}
    if status in _SOUND_ENDINGS:
        ending["bound"] = highs.getInfo().mip_dual_bound
        if (values := _solution(highs)) is not None:
            ending["values"] = values
    elif status != "kMemoryLimit":
        ending["bound"] = -math.inf  # after a numerical failure, no earlier bound is trusted
    report(ending)


def _loaded(job: dict[str, Any]) -> Any:
    highs = highspy.Highs()
    for name, value in job["options"].items():
        highs.setOptionValue(name, value)
    highs.passModel(*job["model"])
    # One more variable, which stays 0, hides that the costs are whole. HiGHS would round a bound up from
    # a millionth above a whole number, and its errors reach that.
    highs.addCol(1, 0, 1, 0, [], [])
    return highs


def _completed_start(job: dict[str, Any], on_step: Callable[[Any], None]) -> Any:
    """A value for every variable, or None.

    Given only some, HiGHS would solve for the rest with those fixed, and call back with the bounds of that
    narrower program as if they held for the whole.
    """
    if not job["start"]:
        return None
    variables, values = job["start"]
    is_whole = job["model"][-1].astype(bool)
    if len(variables) == len(is_whole):
        return values[np.argsort(variables)]
    highs = _loaded(job)
    highs.changeColsBounds(len(variables), variables, values, values)
    highs.cbMipInterrupt.subscribe(on_step)
    highs.run()
    found = _solution(highs)
    return None if found is None else np.where(is_whole, np.rint(found), found)


def _solution(highs: Any) -> Any:
    is_feasible = (
        highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible.value
    )
    return np.array(highs.getSolution().col_value)[:-1] if is_feasible else None
