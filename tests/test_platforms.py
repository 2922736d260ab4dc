"""What must be the same on Linux, Windows and ARM. The values here were made on Linux on x86-64."""

import hashlib
import os
import signal
import subprocess
import sys

import numpy as np
import pytest

from costcolor import Rules, solve

windows = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows")


def cactus(blocks):
    """From a generator of its own, so that no library's version matters."""
    state, edges, vertices = 1, [], 1
    for _ in range(blocks):
        state = state * 48271 % 2147483647
        ring = [state // 7 % min(vertices, 300), *range(vertices, vertices + 1 + state % 5)]
        edges += list(zip(ring, ring[1:] + ring[: len(ring) > 2], strict=False))
        vertices = ring[-1] + 1
    return np.array(edges)


@pytest.mark.parametrize(("scale", "cost"), [(1, 26575809), (10**20, 2653680400000000000000039005)])
def test_a_cactus_gets_the_same_colouring(scale, cost):
    result = solve(cactus(15_000), [scale * (k * k // 3) + k % 3 for k in range(600)])
    assert (result.status, result.cost) == ("optimal", cost)
    assert hashlib.sha256(result.colors.astype("<i8").tobytes()).hexdigest()[:12] == "d4e094350416"


def test_amounts_beyond_32_bits():
    big = 1 << 40
    result = solve(
        [(0, 1), (1, 2)], [big, 3 * big, 2 * big], durations=[1, 2], weights=[big, 1], rules=Rules(rest=0)
    )
    assert result.cost == big * big + 5 * big


@windows
def test_a_file_that_another_program_holds_is_named_and_kept(cli, save):
    held = save("s.csv", "old")
    with held.open():
        run = cli("solve", save("t.csv", "from,to\na,b\n"), "-o", "s.csv", "-o", "s.json")
    assert (run.code, "open in another program" in run.err, held.read_text()) == (2, True, "old")
    assert sorted(os.listdir()) == ["s.csv", "s.json", "t.csv"]


def test_ctrl_c_gives_the_best_so_far(save):
    script = f"""
import signal, sys, threading, time
from costcolor._cli.main import main
def interrupt():
    while signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        time.sleep(0.01)
    signal.raise_signal({int(signal.SIGINT)})
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=interrupt, daemon=True).start()
sys.exit(main(sys.argv[1:]))
"""
    ends = np.random.default_rng(0).integers(0, 3000, (12_000, 2))
    graph = save("g.txt", "".join(f"{u} {v}\n" for u, v in ends))
    run = subprocess.run(
        [sys.executable, "-c", script, "solve", graph, "--time-limit", "500"], capture_output=True
    )
    assert (run.returncode, run.stdout.count(b"\n")) == (130, 12_001)
