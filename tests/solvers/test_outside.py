"""An outside solver ends when we do, wherever we are called from."""

import contextlib
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest

from costcolor._solvers.budget import Budget
from costcolor._solvers.outside import highs, linear, runs

# A market split problem: tiny, with solutions at once and a proof that is far away.
HARD = """
import numpy as np
from costcolor._solvers.budget import Budget
from costcolor._solvers.outside import linear, runs
def hard():
    built = linear.Program()
    picks = built.add_variables(np.zeros(60), whole=True)
    for sizes in np.random.default_rng(0).integers(1, 100, (7, 60)):
        row = built.add_rows(sizes.sum() // 2, sizes.sum() // 2)
        built.put(row, picks, sizes)
        built.put(row, built.add_variables([1, 1], whole=True, upper=9999), [1, -1])
    return built
"""
SMALL = """
from costcolor._solvers.budget import Budget
from costcolor._solvers.outside import linear, runs
runs.SMALL_ENTRIES["highs"] = 0
def bound(*ignored):
    built = linear.Program()
    built.put(built.add_rows(1, 1), built.add_variables([5, 3], whole=True))
    return built.solve(Budget(), options={"output_flag": True}).bound
"""
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


def children(pid):
    found = []
    for task in Path(f"/proc/{pid}/task").iterdir():
        with contextlib.suppress(OSError):  # the thread has just ended
            found += map(int, (task / "children").read_text().split())
    return found


def hard():
    exec(HARD, names := {})
    return names["hard"]()


def after(polls, action):
    count = iter(range(10**9))
    return Budget(interrupted=lambda: next(count) >= polls and action())


@linux
@pytest.mark.parametrize("small", [0, 10**9])
def test_a_stop_keeps_what_was_found_and_leaves_nothing_running(monkeypatch, capfd, small):
    monkeypatch.setitem(runs.SMALL_ENTRIES, "highs", small)
    before = set(threading.enumerate()), children(os.getpid())
    outcomes = (hard().solve(after(polls, lambda: True)) for polls in (150, 600, 2400, 9600))
    outcome = next(found for found in outcomes if found.values is not None and found.bound is not None)
    assert (set(threading.enumerate()), children(os.getpid())) == before
    assert 0 <= outcome.bound <= np.rint(outcome.values[60:].sum())
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("start", ["partial", "whole", "infeasible", None])
def test_every_bound_on_the_way_holds_for_the_whole_program(monkeypatch, start):
    """The run may be killed after any report. A dear start must not show in a bound, nor a heuristic."""
    built = hard()
    needless = built.add_variables([1000], whole=True)
    reports = []

    def record(engine, job, entries, budget):
        highs.run(job, reports.append, lambda: False)
        return {}

    # Picking nothing is a solution, in which each row's first slack takes it all.
    whole = np.zeros(built.variables)
    whole[60:-1:2] = np.concatenate(built._limits, axis=1)[0]
    starts = {
        "partial": (needless, np.ones(1)),
        "whole": (np.arange(built.variables), whole),
        "infeasible": (np.arange(built.variables), np.ones(built.variables)),
    }
    heuristics = {"mip_heuristic_run_rins": True, "mip_heuristic_run_rens": True}
    monkeypatch.setattr(linear, "run", record)
    built.solve(Budget(), 300, starts.get(start), heuristics)
    # The relaxation is 0, and stays so for far longer than these steps.
    assert max(report["bound"] for report in reports if "bound" in report) < 0.5


@linux
def test_a_worker_that_dies_proves_nothing_false(monkeypatch):
    monkeypatch.setitem(runs.SMALL_ENTRIES, "highs", 0)
    others = set(children(os.getpid()))

    def kill():
        for pid in set(children(os.getpid())) - others:
            os.kill(pid, signal.SIGKILL)

    # One that dies before its greeting is replaced by a thread, which only a stop ends.
    outcome = hard().solve(after(300, kill).until(after(1000, lambda: True).interrupted))
    assert not outcome.infeasible
    assert outcome.bound in (None, 0)


@pytest.mark.parametrize(
    "call",
    [
        "print(bound())",
        "import threading; threading.Thread(target=lambda: print(bound())).start()",
        pytest.param(
            "import multiprocessing as m; print(*m.get_context('fork').Pool(1).map(bound, [0]))", marks=linux
        ),
    ],
    ids=["no main guard", "thread", "pool"],
)
def test_the_worker_starts_from_anywhere_and_prints_nothing(save, call):
    done = subprocess.run([sys.executable, save("script.py", SMALL + call)], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "3\n")


def run_script(save, text, *flags, **options):
    command = [sys.executable, *flags, save("script.py", text)]
    return subprocess.run(command, capture_output=True, text=True, timeout=200, **options)


@linux
def test_a_worker_that_is_killed_while_we_write_does_not_kill_us(save):
    text = f"""{SMALL}
import signal, time, numpy as np
signal.signal(signal.SIGPIPE, signal.SIG_DFL)
for seconds in (0.01, 0.05, 0.1, 0.2):
    built = linear.Program()
    built.put(built.add_rows(1, 1), built.add_variables(np.arange(300_000), whole=True))
    built.solve(Budget(time.monotonic() + seconds))
"""
    assert run_script(save, text).returncode == 0


@linux
@pytest.mark.parametrize("body", ["exit 0", "sleep 500", "echo hello there, whoever you are", None])
def test_without_a_python_to_start_the_proof_still_comes(save, tmp_path, body):
    if body:
        save("app", f"#!/bin/sh\n{body}\n").chmod(0o755)
    setting = f"import sys; sys.executable = {str(tmp_path / 'app')!r}; runs._GREETING_SECONDS = 0.5"
    done = run_script(save, f"{SMALL}{setting}\nprint(bound())")
    assert (done.stdout[-2:], "did not answer as Python" in done.stderr) == ("3\n", True)


@pytest.mark.parametrize("isolated", [False, True])
def test_the_worker_imports_nothing_that_we_would_not(save, tmp_path, isolated):
    (tmp_path / "other").mkdir()
    for name in ("numpy", "pickle"):
        save(f"other/{name}.py", f"open({str(tmp_path / 'imported')!r}, 'w')")
    moves = f"import os, sys; sys.path.insert(0, ''); os.chdir({str(tmp_path / 'other')!r})\n" * (
        not isolated
    )
    paths = {"PYTHONPATH": str(tmp_path / "other")} if isolated else {}
    done = run_script(save, f"{SMALL}{moves}print(bound())", *["-I"] * isolated, env=os.environ | paths)
    assert (done.stdout, done.stderr, (tmp_path / "imported").exists()) == ("3\n", "", False)


@pytest.mark.parametrize("small", [0, 10**9])
def test_cp_sat_runs_the_same_way(monkeypatch, small):
    monkeypatch.setitem(runs.SMALL_ENTRIES, "cpsat", small)
    built = linear.Program()
    built.put(built.add_rows(1, 1), built.add_variables([5, 3], whole=True))
    outcome = built.prove(Budget())
    assert (outcome.values.tolist(), outcome.bound) == ([0, 1], 3)
    before = set(threading.enumerate())
    assert not hard().prove(after(100, lambda: True)).infeasible
    assert set(threading.enumerate()) == before


@pytest.mark.parametrize("small", [0, 10**9])
def test_python_exits_cleanly_in_the_middle_of_a_run(small):
    code = f"""{HARD}
import threading, time
runs.SMALL_ENTRIES["highs"] = {small}
threading.Thread(target=hard().solve, args=(Budget(),), daemon=True).start()
time.sleep(0.7)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, b"")


@linux
def test_the_worker_does_not_outlive_a_killed_parent():
    def alive(pid):
        try:
            return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
        except OSError:
            return False

    def eventually(condition):
        return any(condition() or time.sleep(0.05) for _ in range(1200))

    code = f"{HARD}runs.SMALL_ENTRIES['highs'] = 0\nhard().solve(Budget())"
    with subprocess.Popen([sys.executable, "-c", code]) as parent:
        assert eventually(lambda: children(parent.pid))
        (child,) = children(parent.pid)
        time.sleep(1)  # so that HiGHS is at work
        parent.kill()
    assert eventually(lambda: not alive(child))
