"""The exact solver against heuristics, against other exact solvers, and against size."""

import numpy as np

from benchmarks.inputs import PALETTES, SCRATCH, costs_for, families, family, real_graph, reference_names
from benchmarks.runs import Run, best_runs, heading, row, run
from benchmarks.solvers import cp_sat, floor, greedy, highs, misra_gries, ours

_EXACT_SECONDS = 20
_SIZES = [10**4, 10**5, 10**6, 10**7]


def _proven(result: Run) -> Run:
    if result.gap != 0:
        raise AssertionError(f"no proven optimum on a cactus: {result}")
    return result


def _against_heuristics(graphs: dict[str, np.ndarray]) -> None:
    heading(
        "Graph",
        "Ours",
        "Greedy",
        "Misra-Gries",
        "Ours ÷ greedy",
        "Ours ÷ M-G",
        "Ours ÷ floor",
        "µs an edge",
        "Peak MB: ours, greedy, M-G",
        "Excess cost: greedy, M-G",
    )
    for name, ends in graphs.items():
        lists = [costs_for(ends, palette) for palette in PALETTES]
        jobs = [(ours, costs) for costs in lists] + [
            (peer, lists[0]) for peer in (greedy, misra_gries, floor)
        ]
        *mine, first, second, base = best_runs(jobs, ends)
        slower = max(map(_proven, mine), key=lambda result: result.seconds)
        excess = [
            "-"
            if peer.failure
            else "/".join(
                f"{peer.cost(costs) / best.cost(costs) - 1:.1%}"
                for best, costs in zip(mine, lists, strict=True)
            )
            for peer in (first, second)
        ]
        row(
            *(name, slower.time, first.time, second.time),
            *(
                "-" if peer.failure else f"{slower.seconds / peer.seconds:.2f}"
                for peer in (first, second, base)
            ),
            f"{1e6 * slower.seconds / len(ends):.2f}",
            ", ".join(
                "-" if result.failure else str(result.peak_bytes >> 20) for result in (slower, first, second)
            ),
            ", ".join(excess),
        )


def million() -> None:
    graphs = {name: family(name, 10**6) for name in families.FAMILIES}
    _against_heuristics(graphs | {"bushy, degree 40, 10⁵": family("bushy", 10**5, degree=40)})


def real() -> None:
    names = [name for name in reference_names("cactus") if name.startswith(("feeders/", "trees/"))]
    graphs = {name.split("/")[1].removesuffix(".edges"): real_graph(name) for name in names}
    _against_heuristics({f"{name}, {len(ends):,}": ends for name, ends in graphs.items() if len(ends) > 1000})


def exact() -> None:
    heading("Graph", "Costs", "Ours", "HiGHS", "CP-SAT", "Times faster")
    for name in ("uniform", "hubs", "chain", "ring", "bushy"):
        ends = family(name, 10**4)
        for palette in PALETTES:
            costs = costs_for(ends, palette)
            mine = _proven(best_runs([(ours, costs)], ends)[0])
            peers = [
                run(peer, ends, costs, 2 * _EXACT_SECONDS, seconds=_EXACT_SECONDS) for peer in (highs, cp_sat)
            ]
            if any(peer.gap == 0 and peer.cost(costs) != mine.cost(costs) for peer in peers):
                raise AssertionError(f"the optima differ on {name} with {palette}")
            fastest = min((peer.seconds for peer in peers if peer.gap == 0), default=None)
            ratio = f"{'' if fastest else '> '}{(fastest or _EXACT_SECONDS) / mine.seconds:.0f}"
            row(
                name,
                palette,
                mine.time,
                *(peer.time if peer.gap == 0 else "no proof" for peer in peers),
                ratio,
            )


def scaling() -> None:
    heading("Graph", "10⁶ edges", "10⁷ edges", "Growth", "Peak bytes an edge at 10⁷")
    times = {}
    for name in families.FAMILIES:
        results = []
        for size in _SIZES:
            ends = family(name, size)
            results.append(_proven(run(ours, ends, costs_for(ends, "steps"), 300)))
        times[name] = [result.seconds for result in results]
        small, large = results[-2:]
        row(
            name,
            small.time,
            large.time,
            f"{large.seconds / small.seconds:.1f}",
            large.peak_bytes // _SIZES[-1],
        )
    _plot(times, [run(greedy, family("uniform", size), []).seconds for size in _SIZES[:-1]])


def _plot(times: dict[str, list[float]], greedy_times: list[float]) -> None:
    from matplotlib.figure import Figure

    figure = Figure((7, 4.2), layout="constrained")
    axes = figure.subplots()
    for (name, seconds), marker in zip(times.items(), "osD^v<>", strict=False):
        axes.loglog(_SIZES, seconds, marker=marker, markersize=5, label=name)
    axes.loglog(_SIZES[:-1], greedy_times, "k--", label="rustworkx greedy on uniform")
    axes.set(xlabel="edges", ylabel="seconds to the proven optimum")
    axes.legend(frameon=False)
    figure.savefig(SCRATCH / "scaling.png", dpi=110)
