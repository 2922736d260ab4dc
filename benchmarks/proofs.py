"""The time to a proven optimum, beside HiGHS and CP-SAT."""

import random
import runpy

import numpy as np

from benchmarks.inputs import (
    PALETTES,
    PROJECT,
    costs_for,
    family,
    meshes,
    real_graph,
    reference_names,
    shuffled,
)
from benchmarks.runs import Run, best_runs, heading, proven, row, run
from benchmarks.solvers import cp_sat, highs, ours

_PEER_SECONDS = 20
_PEER_EDGES = 100_000
_FORMULAS = 10
_LARGEST = {"series_parallel": 10**6, "tied_feeder": 10**6, "outerplanar": 10**5}
_SMALL_EDGES = 1000
_SMALL_SECONDS = 5
_NOTICEABLE_SECONDS = 0.1


def _race(ends: np.ndarray, costs: list[int]) -> list[str]:
    mine = proven(best_runs([(ours, costs, {})], ends)[0])
    peers = [run(peer, ends, costs, 2 * _PEER_SECONDS, seconds=_PEER_SECONDS) for peer in (highs, cp_sat)]
    _check_optima(mine, peers)
    fastest = min((peer.seconds for peer in peers if peer.gap == 0), default=None)
    ratio = f"{'' if fastest else '> '}{(fastest or _PEER_SECONDS) / mine.seconds:,.0f}"
    return [mine.time, *(peer.time if peer.gap == 0 else "no proof" for peer in peers), ratio]


def _check_optima(mine: Run, peers: list[Run]) -> None:
    for peer in peers:
        if mine.gap == 0 and peer.paid is not None and peer.paid < mine.paid:
            raise AssertionError(f"a peer has beaten our optimum of {mine.paid}")
        if mine.gap == peer.gap == 0 and peer.paid != mine.paid:
            raise AssertionError(f"the optima differ: {mine.paid} and a peer's {peer.paid}")


def cacti() -> None:
    heading("Graph", "Ours", "HiGHS", "CP-SAT", "Times faster")
    for name in ("uniform", "hubs", "chain", "ring", "bushy"):
        ends = family(name, 10**4)
        row(name, *_race(ends, costs_for(ends, "steps")))


def formulas() -> None:
    """The cacti of docs/hardness.md, for the slowest of some random formulas."""
    helpers = runpy.run_path(str(PROJECT / "tests" / "formula_cactus.py"))
    heading("Variables", "Satisfiable", "Edges", "Ours", "HiGHS")
    for variables in (3, 6, 12, 24):
        rng, cases = random.Random(variables), []
        for _ in range(_FORMULAS):
            clauses = helpers["random_formula"](rng, variables)
            edges, bound = helpers["formula_cactus"](clauses)
            ends, satisfiable = np.array(edges), helpers["is_satisfiable"](clauses)
            mine = proven(run(ours, ends, costs_for(ends, "sum"), 120))
            if (mine.paid == bound) != satisfiable:
                raise AssertionError(f"the optimum {mine.paid} misjudges the formula {clauses}")
            cases.append((mine, ends, satisfiable))
        mine, ends, _ = max(cases, key=lambda case: case[0].seconds)
        peer = "-"
        if len(ends) <= _PEER_EDGES:
            found = run(highs, ends, costs_for(ends, "sum"), 2 * _PEER_SECONDS, seconds=_PEER_SECONDS)
            peer = found.time if found.gap == 0 else "no proof"
        row(variables, f"{sum(case[2] for case in cases)} of {_FORMULAS}", f"{len(ends):,}", mine.time, peer)


def narrow() -> None:
    heading("Graph", "Ours", "HiGHS", "CP-SAT", "Times faster", "Largest", "Ours", "Growth", "Peak MB")
    for name in meshes.NARROW:
        sizes = [10**4, _LARGEST.get(name, 10**4) // 10, _LARGEST.get(name, 10**4)]
        raced, *others = (shuffled(family(name, size)) for size in sizes)
        tenth, whole = (proven(best_runs([(ours, costs_for(ends, "sum"), {})], ends)[0]) for ends in others)
        growth = f"{whole.seconds / tenth.seconds:.1f}"
        row(
            name,
            *_race(raced, costs_for(raced, "sum")),
            f"{sizes[-1]:,}",
            whole.time,
            growth,
            whole.peak_bytes >> 20,
        )


def small() -> None:
    """Only the graphs that HiGHS proves in time count."""
    real = [real_graph(name) for name in reference_names("general")]
    groups = {
        "public": [ends for ends in real if len(ends) <= _SMALL_EDGES],
        "nearly regular": [_nearly_regular(seed) for seed in range(30)],
        "sparse random": [_sparse_random(seed) for seed in range(45)],
    }
    heading("Graphs", "HiGHS proves", "We prove", "Ours", "HiGHS", "Ratio", "Over twice", "Worst")
    for name, graphs in groups.items():
        pairs = []
        for ends in graphs:
            for costs in (costs_for(ends, palette) for palette in PALETTES):
                if (peer := run(highs, ends, costs, 2 * _SMALL_SECONDS, seconds=_SMALL_SECONDS)).gap == 0:
                    pairs.append(_small_race(ends, costs, peer))
        mine, theirs = np.array([[result.seconds for result in pair] for pair in pairs]).T
        ratios = (mine / theirs)[mine > _NOTICEABLE_SECONDS]
        row(
            *(name, len(pairs), sum(result.gap == 0 for result, _ in pairs)),
            *(f"{mine.sum():.3g} s", f"{theirs.sum():.3g} s", f"{mine.sum() / theirs.sum():.2f}"),
            *(np.count_nonzero(ratios > 2), f"{ratios.max(initial=0):.1f}"),
        )


def _small_race(ends: np.ndarray, costs: list[int], peer: Run) -> list[Run]:
    """Where we seem to be behind, each side has the best of two runs."""
    pair = [run(ours, ends, costs, 120), peer]
    _check_optima(pair[0], [peer])
    if pair[0].seconds > max(_NOTICEABLE_SECONDS, peer.seconds):
        again = best_runs([(ours, costs, {}), (highs, costs, {"seconds": _SMALL_SECONDS})], ends, 1)
        pair = [min(both, key=lambda result: result.seconds) for both in zip(pair, again, strict=True)]
    return pair


def _nearly_regular(seed: int) -> np.ndarray:
    """Of 30 to 50 vertices and degree 4 to 6, less a tenth of the edges."""
    import networkx

    rng = random.Random(seed)
    graph = networkx.random_regular_graph(rng.randint(4, 6), 2 * rng.randint(15, 25), seed)
    return np.array(rng.sample(sorted(graph.edges), round(0.9 * graph.size())))


def _sparse_random(seed: int) -> np.ndarray:
    """Of 120 to 400 edges and a mean degree of 2.8 to 5."""
    import networkx

    rng = random.Random(seed)
    edges = rng.randint(120, 400)
    return np.array(networkx.gnm_random_graph(round(2 * edges / rng.uniform(2.8, 5)), edges, seed).edges)
