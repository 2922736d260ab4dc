"""Runs HiGHS and reports what it finds. It is also the worker's script, so it imports nothing of ours."""

import contextlib
import math
import os
import pickle
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

_SOUND_ENDINGS = ("kOptimal", "kTimeLimit", "kSolutionLimit", "kInterrupt")
_WATCH_SECONDS = 0.05


def run(job: dict[str, Any], report: Callable[[dict[str, Any]], None], stopped: Callable[[], bool]) -> None:
    """Report each better solution and bound as it comes, so that a run that is killed loses nothing."""
    import highspy
    import numpy as np

    highs = highspy.Highs()
    for name, value in job["options"].items():
        highs.setOptionValue(name, value)
    highs.passModel(*job["model"])
    if job["start"]:
        highs.setSolution(*job["start"])
    steps, bound = 0, -math.inf

    def count_step(event: Any) -> None:
        nonlocal steps, bound
        steps += 1
        if event.data_out.mip_dual_bound > bound:
            bound = event.data_out.mip_dual_bound
            report({"bound": bound, "steps": steps})
        if steps > job["steps"] or stopped():
            event.interrupt()

    highs.cbMipInterrupt.subscribe(count_step)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: report({"values": np.array(event.data_out.mip_solution)})
    )
    highs.run()
    status, info = highs.getModelStatus().name, highs.getInfo()
    ending: dict[str, Any] = {"steps": steps, "infeasible": status == "kInfeasible"}
    if status in _SOUND_ENDINGS:
        ending["bound"] = info.mip_dual_bound
        if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible.value:
            ending["values"] = np.array(highs.getSolution().col_value)
    elif status != "kMemoryLimit":
        ending["bound"] = -math.inf  # after a numerical failure, no earlier bound is trusted
    report(ending)


def _end_with(parent: int) -> None:
    """A closed pipe would not do as the sign, since a fork of the parent can hold it open."""
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os._exit(1)


def _serve(parent: int) -> None:
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    reports = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever HiGHS prints must not mix with the reports
    sys.path[:] = pickle.load(sys.stdin.buffer)

    def report(found: dict[str, Any]) -> None:
        pickle.dump(found, reports)
        reports.flush()

    with contextlib.suppress(Exception):
        run(pickle.load(sys.stdin.buffer), report, lambda: False)
    os._exit(0)


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
