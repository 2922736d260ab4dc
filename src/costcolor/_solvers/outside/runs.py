"""The one way to run an outside solver. It has ended when the call returns.

A job runs beside the caller's thread, which stays free to hear Ctrl-C. One that is so large that its solver
could be deaf to a stop for a second gets a process, which can be killed.
"""

import atexit
import importlib
import os
import pickle
import sys
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal

from costcolor._solvers.budget import Budget

Engine = Literal["highs", "blossoms", "cpsat"]
SMALL_ENTRIES = {"highs": 8000, "blossoms": 20_000, "cpsat": 150_000}
_LIBRARIES = ("numpy", "highspy", "ortools")
_GREETING_SECONDS = 10.0
_POLL_SECONDS = 0.01
_running: dict[threading.Thread, threading.Event] = {}  # each with its signal to stop
_exiting = threading.Event()
_mute_programs: set[str] = set()  # what was started as a worker, and never answered


def run(engine: Engine, job: dict[str, Any], entries: int, budget: Budget) -> dict[str, Any]:
    """The last that the solver has reported of each thing."""
    found: dict[str, Any] = {}
    has_python = sys.executable and not getattr(sys, "frozen", False) and sys.executable not in _mute_programs
    if entries > SMALL_ENTRIES[engine] and has_python:
        if _in_process(engine, job, found, budget):
            return found
        _mute_programs.add(sys.executable)
        warnings.warn(
            f"{sys.executable} did not answer as Python, so the solver runs in this process, "
            "and may be slow to stop",
            RuntimeWarning,
            stacklevel=2,
        )
    solver = importlib.import_module(f"{__package__}.{engine}")
    stop = threading.Event()
    _beside(lambda: solver.run(job, found.update, stop.is_set), stop, stop.set, budget)
    return found


def _beside(work: Callable[[], None], stop: threading.Event, end: Callable[[], None], budget: Budget) -> None:
    """`end` makes the work end early."""
    done = threading.Event()

    def guarded() -> None:
        try:
            with suppress(MemoryError, RuntimeError):
                if not _exiting.is_set():
                    work()
        finally:
            done.set()

    thread = threading.Thread(target=guarded, name="costcolor-solver", daemon=True)
    _running[thread] = stop
    try:
        thread.start()
        while not done.wait(_POLL_SECONDS) and not budget.expired() and not stop.is_set():
            pass
    finally:
        end()
        if thread.is_alive():
            thread.join()
        del _running[thread]


def _in_process(engine: Engine, job: dict[str, Any], found: dict[str, Any], budget: Budget) -> bool:
    """False if no worker came up.

    Multiprocessing would need a main guard, and cannot be used from its own pools.
    """
    import signal
    import subprocess

    from costcolor._solvers.outside import worker

    try:
        process = subprocess.Popen(
            [sys.executable, "-I", worker.__file__, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            # Ctrl-C is for us to act on.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return False
    greeted, patience = threading.Event(), time.monotonic() + _GREETING_SECONDS

    def converse() -> None:
        assert process.stdin and process.stdout
        if sys.platform != "win32":  # writing to a dead worker must not kill the user's program
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGPIPE])
        with suppress(OSError, EOFError, pickle.UnpicklingError), process.stdout:
            with process.stdin:
                script = os.path.join(os.path.dirname(__file__), f"{engine}.py")
                pickle.dump((_import_path(), script), process.stdin)
                process.stdin.flush()
                if process.stdout.read(len(worker.GREETING)) != worker.GREETING:
                    return
                greeted.set()
                pickle.dump(job, process.stdin)
            while True:
                found.update(pickle.load(process.stdout))

    def kill() -> None:
        if sys.platform != "win32" and not greeted.is_set():
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)  # a stranger's children may hold the pipe
        process.kill()
        process.wait()

    _beside(
        converse,
        threading.Event(),
        kill,
        budget.until(lambda: not greeted.is_set() and time.monotonic() > patience),
    )
    return greeted.is_set() or budget.expired() or _exiting.is_set()


def _import_path() -> list[str]:
    """Python's own folders and those of the libraries in use come first.

    The current folder is never there.
    """
    modules = (sys.modules.get(name) for name in _LIBRARIES)
    homes = [
        os.path.dirname(os.path.dirname(module.__file__)) for module in modules if module and module.__file__
    ]
    entries = [entry for entry in sys.path if isinstance(entry, str) and os.path.isabs(entry)]
    standard = [entry for entry in entries if entry.startswith(sys.base_prefix) and "-packages" not in entry]
    return [*standard, *homes, *entries]


@atexit.register
def _end_runs() -> None:
    """Python would abort if it ended while a solver was calling back into it."""
    _exiting.set()
    for thread, stop in list(_running.items()):
        stop.set()
        if thread.is_alive():
            thread.join()
