"""The exact solver against heuristics, and against size."""

import numpy as np

from benchmarks.inputs import PALETTES, SCRATCH, costs_for, families, family, real_graph, reference_names
from benchmarks.runs import best_runs, heading, proven, row, run
from benchmarks.solvers import floor, greedy, misra_gries, ours

_SIZES = [10**4, 10**5, 10**6, 10**7]


def _against_heuristics(graphs: dict[str, np.ndarray]) -> None:
    heading(
        "Graph",
        "Ours",
        "Ours ÷ greedy",
        "Ours ÷ M-G",
        "Ours ÷ floor",
        "Peak MB: ours, greedy, M-G",
        "Excess cost: greedy, M-G",
    )
    for name, ends in graphs.items():
        lists = [costs_for(ends, palette) for palette in PALETTES]
        jobs = [(ours, costs, {}) for costs in lists] + [
            (peer, lists[0], {}) for peer in (greedy, misra_gries, floor)
        ]
        *mine, first, second, base = best_runs(jobs, ends)
        slower = max(map(proven, mine), key=lambda result: result.seconds)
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
            *(name, slower.time),
            *(
                "-" if peer.failure else f"{slower.seconds / peer.seconds:.2f}"
                for peer in (first, second, base)
            ),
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


def scaling() -> None:
    heading("Graph", "10⁶ edges", "10⁷ edges", "Growth", "Peak bytes an edge at 10⁷")
    times = {}
    for name in families.FAMILIES:
        results = []
        for size in _SIZES:
            ends = family(name, size)
            results.append(proven(run(ours, ends, costs_for(ends, "steps"), 300)))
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
