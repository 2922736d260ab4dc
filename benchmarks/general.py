"""Graphs that are not cacti, with costs 1, 2, 3, ..."""

import importlib
from collections import defaultdict
from statistics import mean

import numpy as np

from benchmarks import inputs
from benchmarks.models import is_simple
from benchmarks.runs import Run, heading, row, run
from benchmarks.solvers import gcol, greedy, highs, misra_gries, ours

_HIGHS_SECONDS = 10
_OWN_ROW_EDGES = 5000
_SOLVERS = ("Ours", "Ours, fewest colours", "Greedy", "Misra-Gries", "GCol", "HiGHS")


def _runs(ends: np.ndarray, costs: list[int]) -> list[Run]:
    mine = [run(ours, ends, costs, 120, fewest_colors=fewest) for fewest in (False, True)]
    simple_only = [
        run(peer, ends, costs, 15) if is_simple(ends) else Run(failure="multigraph")
        for peer in (misra_gries, gcol)
    ]
    return [
        *mine,
        run(greedy, ends, costs),
        *simple_only,
        run(highs, ends, costs, 1.5 * _HIGHS_SECONDS, seconds=_HIGHS_SECONDS),
    ]


def reference_graphs() -> None:
    """A cell has the mean cost above ours, the mean colours above Δ, and the total time."""
    for module in ("gcol", "rustworkx"):
        importlib.import_module(module)  # once, rather than in every process
    groups = defaultdict(list)
    for name in inputs.reference_names("general"):
        ends = inputs.real_graph(name)
        groups[name.rpartition(".")[0] if len(ends) > _OWN_ROW_EDGES else name.split("/")[0]].append(ends)
    heading("Graphs", "Proven", "Worst gap", *_SOLVERS)
    for name, graphs in groups.items():
        lists = [inputs.costs_for(ends, "sum") for ends in graphs]
        by_solver = list(zip(*map(_runs, graphs, lists), strict=True))
        gaps = [result.gap for result in by_solver[0]]
        cells = [_cell(results, by_solver[0], lists) for results in by_solver]
        row(name, f"{gaps.count(0)} of {len(gaps)}", f"{max(gaps):.2%}", *cells)


def _cell(results: tuple[Run, ...], mine: tuple[Run, ...], lists: list[list[int]]) -> str:
    solved = [case for case in zip(results, mine, lists, strict=True) if not case[0].failure]
    if not solved:
        return results[0].failure
    excess = mean(result.cost(costs) / best.cost(costs) - 1 for result, best, costs in solved)
    extra_colors = mean(len(result.sizes) - len(costs) // 2 for result, _, costs in solved)
    seconds = sum(result.seconds for result, _, _ in solved)
    return f"{excess:+.1%}, Δ+{extra_colors:.2g}, {seconds:.2g} s" + f" ({len(solved)} graphs)" * (
        len(solved) < len(results)
    )


def million() -> None:
    meshed = np.concatenate([inputs.family("uniform", 10**6), [(u, v) for u in range(4) for v in range(u)]])
    graphs = {
        "random, mean degree 4": inputs.random_graph(10**6, 4),
        "random, mean degree 10": inputs.random_graph(10**6, 10),
        "power law": inputs.power_law_graph(10**6),
        "triangular lattice": inputs.triangular_lattice(10**6),
        "uniform cactus and one K4": meshed,
    }
    heading("Graph", "Ours", "Gap", "Greedy", "Ours ÷ greedy", "Greedy's excess cost", "Peak bytes an edge")
    for name, ends in graphs.items():
        costs = inputs.costs_for(ends, "sum")
        mine, peer = run(ours, ends, costs, 300), run(greedy, ends, costs, 60)
        compared = (
            ["-"] * 2
            if peer.failure
            else [f"{mine.seconds / peer.seconds:.1f}", f"{peer.cost(costs) / mine.cost(costs) - 1:.1%}"]
        )
        row(name, mine.time, f"{mine.gap:.2%}", peer.time, *compared, mine.peak_bytes // len(ends))
