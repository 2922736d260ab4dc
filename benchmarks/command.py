"""The whole command, from a file to a file."""

import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from benchmarks.inputs import SCRATCH, family
from benchmarks.runs import heading, row

_COMMAND = Path(sys.executable).with_name("costcolor")
_READ = """
import networkx, sys, time
start = time.perf_counter()
graph = networkx.read_edgelist(sys.argv[1])
print(time.perf_counter() - start)
"""


def _seconds(*words: object) -> float:
    """What the command prints as its own time, or else how long it ran."""
    start = time.perf_counter()
    done = subprocess.run(list(map(str, words)), check=True, capture_output=True)
    return float(done.stdout or time.perf_counter() - start)


def compare() -> None:
    heading("Work", "Ours", "Peer", "Its time", "Ratio")
    graph, coloring = SCRATCH / "graph.edges", SCRATCH / "coloring.csv"
    cases = [
        (10**6, 3, "`networkx.read_edgelist` alone", [_READ, graph]),
        (20, 15, '`python -c "import numpy"`', ["import numpy"]),
    ]
    for edges, repeats, peer, words in cases:
        np.savetxt(graph, family("uniform", edges), "%d")
        turns = [
            (_seconds(_COMMAND, "solve", graph, "-o", coloring), _seconds(sys.executable, "-c", *words))
            for _ in range(repeats)
        ]
        subprocess.run([_COMMAND, "verify", graph, coloring], check=True, capture_output=True)
        mine, theirs = np.min(turns, axis=0)
        row(f"uniform, {edges:,} lines", f"{mine:.3g} s", peer, f"{theirs:.3g} s", f"{mine / theirs:.2f}")
