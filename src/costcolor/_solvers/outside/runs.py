"""Two ways to run HiGHS. With either, it has ended when the call returns."""

import atexit
import os
import sys
import threading
from contextlib import suppress
from typing import Any

from costcolor._solvers.budget import Budget
from costcolor._solvers.outside import highs as worker

_POLL_SECONDS = 0.02
_running: dict[threading.Thread, threading.Event] = {}  # HiGHS's threads, each with its signal to stop
_exiting = threading.Event()


def run_on_thread(job: dict[str, Any], budget: Budget) -> dict[str, Any]:
    """The caller's thread stays free to hear Ctrl-C, and any HiGHS of the user's own keeps its settings."""
    found: dict[str, Any] = {}
    stop, done = threading.Event(), threading.Event()

    def work() -> None:
        try:
            if not _exiting.is_set():
                with suppress(MemoryError, RuntimeError):
                    worker.run(job, found.update, stop.is_set)
        finally:
            done.set()

    thread = threading.Thread(target=work, name="costcolor-highs", daemon=True)
    _running[thread] = stop
    try:
        thread.start()
        _wait(done, budget)
    finally:
        stop.set()
        _join(thread)
        del _running[thread]
    return found


def run_in_process(job: dict[str, Any], budget: Budget) -> dict[str, Any]:
    """A plain subprocess, since multiprocessing needs a main guard and cannot be used from its own pools."""
    import pickle
    import subprocess

    found: dict[str, Any] = {}
    done = threading.Event()
    if not sys.executable or getattr(sys, "frozen", False):
        return run_on_thread(job, budget)
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", worker.__file__, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl-C is for us to act on
        )
    except OSError:
        return found

    def converse() -> None:
        assert process.stdin and process.stdout
        with suppress(OSError, EOFError, pickle.UnpicklingError, MemoryError), process.stdout:
            with process.stdin:
                pickle.dump(sys.path, process.stdin)
                pickle.dump(job, process.stdin)
            while True:
                found.update(pickle.load(process.stdout))
        done.set()

    thread = threading.Thread(target=converse, name="costcolor-highs", daemon=True)
    try:
        thread.start()
        _wait(done, budget)
    finally:
        process.kill()
        process.wait()
        _join(thread)
    return found


def _wait(done: threading.Event, budget: Budget) -> None:
    while not done.wait(_POLL_SECONDS) and not budget.expired():
        pass


def _join(thread: threading.Thread) -> None:
    if thread.is_alive():
        thread.join()


@atexit.register
def _end_runs() -> None:
    """Python would abort if it ended while HiGHS was calling back into it."""
    _exiting.set()
    for thread, stop in list(_running.items()):
        stop.set()
        _join(thread)
