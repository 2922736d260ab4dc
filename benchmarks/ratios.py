"""A million edges against the fastest peers, and on one thread."""

from typing import Any

from benchmarks.inputs import costs_for, family
from benchmarks.runs import Run, best_runs, heading, median_runs, proven, row, run
from benchmarks.solvers import greedy, misra_gries, ours

_EDGES = 10**6
_TIME_LIMIT = 5
_GAPS = {"sparse": 0.02, "triangles": 0.01}


def _row(work: str, name: str, mine: Run, alone: Run, peer_name: str, peer: Run) -> None:
    ratio, speed_up = f"{mine.seconds / peer.seconds:.2f}", f"{alone.seconds / mine.seconds:.2f}"
    row(work, name, mine.time, peer_name, peer.time, ratio, speed_up)


def _both_ways(costs: Any, **options: Any) -> list[Any]:
    return [(ours, costs, options), (ours, costs, options | {"threads": 1})]


def against_peers() -> None:
    heading("Work", "Graph", "Ours", "Peer", "Its time", "Ratio", "Speed-up over one thread")
    for name in ("uniform", "hubs", "chain", "ring", "bushy"):
        ends = family(name, _EDGES)
        costs = costs_for(ends, "sum")
        mine, alone, peer = median_runs([*_both_ways(costs), (misra_gries, costs, {})], ends)
        _row("The optimum", name, proven(mine), alone, "M-G", peer)
    limited = []
    for name, gap in _GAPS.items():
        ends = family(name, _EDGES)
        costs = costs_for(ends, "sum")
        jobs = [(peer, costs, {}) for peer in (misra_gries, greedy)]
        jobs += _both_ways("equal", fewest_colors=True) + _both_ways(costs, time_limit=0)
        fastest, plainest, *mine = best_runs(jobs + _both_ways(costs, max_gap=gap), ends)
        if len(mine[0].sizes) != len(costs) // 2 or mine[4].gap > gap:
            raise AssertionError(f"more rounds or a wider gap than asked for on {name}")
        _row("Δ rounds", name, *mine[:2], "M-G", fastest)
        _row("First colouring and bound", name, *mine[2:4], "M-G", fastest)
        _row(f"A proven gap of {gap:.0%}", name, *mine[4:], "greedy", plainest)
        result = run(ours, ends, costs, time_limit=_TIME_LIMIT)
        limited.append(f"{result.time} at a gap of {result.gap:.2%} on {name}")
    print(f"\nA time limit of {_TIME_LIMIT} s ends after {', and '.join(limited)}.")
