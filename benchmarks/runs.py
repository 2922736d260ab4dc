"""Runs one solver in its own process, under caps, and checks what it returns. Memory is read from Linux."""

import ctypes
import multiprocessing
import os
import re
import resource
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np

import costcolor
from benchmarks.solvers import Call

MAX_BYTES = 8 << 30
MAX_SECONDS = 30.0
Solver = Callable[..., Call]
Job = tuple[Solver, Any, dict[str, Any]]  # with its costs and options


@dataclass(frozen=True)
class Run:
    seconds: float = float("inf")
    peak_bytes: int = 0  # above what the process held when the clock started
    failure: str = ""
    gap: float | None = None
    sizes: Any = None  # of the colour classes, largest first
    paid: Any = None  # for the colouring as it is

    def cost(self, costs: list[int]) -> int:
        """With the largest class in the cheapest slot, which is the best that any colouring can be priced."""
        return int(self.sizes @ np.sort(costs)[: len(self.sizes)])

    @property
    def time(self) -> str:
        return self.failure or f"{self.seconds:.3g} s"


def run(solver: Solver, ends: np.ndarray, costs: list[int], cap: float = MAX_SECONDS, **options: Any) -> Run:
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(
        target=_work, args=(sender, solver, ends, costs, options)
    )
    child.start()
    sender.close()
    try:
        receiver.recv()  # the set-up is done
        if not receiver.poll(cap):
            return Run(failure=f"> {cap:.0f} s")
        seconds, peak_bytes, found = receiver.recv()
    except EOFError:
        return Run(failure=f"> {MAX_BYTES >> 30} GB" if child.join() or child.exitcode < 0 else "failed")
    finally:
        child.kill()
        child.join()
    if found is None:
        return Run(failure=f"none in {seconds:.0f} s")
    if found.colors is None:
        return Run(seconds, peak_bytes)
    terms = {name: options[name] for name in ("rules", "weights") if name in options}
    paid = costcolor.verify(ends, found.colors, costs if found.priced else None, **terms)
    sizes = np.sort(np.bincount(found.colors))[::-1]
    return Run(seconds, peak_bytes, gap=found.gap, sizes=sizes[sizes > 0], paid=paid)


def best_runs(jobs: Sequence[Job], ends: np.ndarray, repeats: int = 2) -> list[Run]:
    return [runs[0] for runs in _ranked_runs(jobs, ends, repeats)]


def median_runs(jobs: Sequence[Job], ends: np.ndarray, repeats: int = 5) -> list[Run]:
    return [runs[len(runs) // 2] for runs in _ranked_runs(jobs, ends, repeats)]


def _ranked_runs(jobs: Sequence[Job], ends: np.ndarray, repeats: int) -> list[list[Run]]:
    """The solvers take turns, so that a slow spell of the machine meets them all."""
    results: list[list[Run]] = [[] for _ in jobs]
    for _ in range(repeats):
        for runs, (solver, costs, options) in zip(results, jobs, strict=True):
            if not (runs and runs[0].failure):
                runs.append(run(solver, ends, costs, **options))
    return [sorted(runs, key=lambda result: result.seconds) for runs in results]


def proven(result: Run) -> Run:
    if result.gap != 0:
        raise AssertionError(f"no proven optimum: {result}")
    return result


def _work(
    sender: Connection, solver: Solver, ends: np.ndarray, costs: list[int], options: dict[str, Any]
) -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MAX_BYTES, MAX_BYTES))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    call = solver(ends, costs, **options)
    if solver.__name__ in ("greedy", "misra_gries"):
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # Rust reports a failed allocation at length
    sender.send(None)
    ctypes.CDLL(None).malloc_trim(0)  # or the solver could reuse free memory without being charged
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    held = _memory("VmRSS")
    start = time.perf_counter()
    try:
        found = call()
    except TimeoutError:
        found = None
    seconds, peak = time.perf_counter() - start, _memory("VmHWM") - held
    if found and found.colors is not None:
        colors = found.colors
        found = found._replace(
            colors=np.array([colors[e] for e in range(len(ends))] if isinstance(colors, dict) else colors)
        )
    sender.send((seconds, peak, found))


def _memory(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def heading(*cells: str) -> None:
    row(*cells)
    print("|---" * len(cells) + "|")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
