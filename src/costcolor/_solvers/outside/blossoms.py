"""Tightens a colouring's linear program with odd sets. A worker runs this file alone, as it does `highs`.

In b colours, a vertex has at most b edges. Add that up over a set S, with a limit of 1 on each of some edges
F that leave it: those inside S and those of F number at most (b|S| + |F|) / 2, rounded down (Edmonds 1965).
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

import highspy
import numpy as np

_OPTIONS = {
    "solver": "ipm",
    "run_crossover": "on",  # an interior point's value can lie above the optimum
    "simplex_dual_edge_weight_strategy": 1,  # Devex: the default's weights take longer than a round
}
_NOISE = 1e-6
_LEAST_EXCESS = 0.02
_ROUNDS, _STALLED_ROUNDS = 30, 10  # there are many optima, and a bound rises only once all are cut off


def run(job: dict[str, Any], report: Callable[[dict[str, Any]], None], stopped: Callable[[], bool]) -> None:
    """Solve and cut by turns, and report each bound."""
    highs = highspy.Highs()
    for name, value in (job["options"] | _OPTIONS).items():
        highs.setOptionValue(name, value)
    highs.passModel(*job["model"][:-1], np.zeros_like(job["model"][-1]))
    best, stalled = -math.inf, 0
    for _ in range(_ROUNDS):
        highs.run()
        if highs.getModelStatus().name != "kOptimal":
            return
        bound = highs.getInfo().objective_function_value
        report({"bound": bound})
        best, stalled = (bound, 0) if bound > best + _LEAST_EXCESS else (best, stalled + 1)
        if bound > job["enough"] or stalled == _STALLED_ROUNDS or stopped():
            return
        cuts = list(_broken_cuts(np.array(highs.getSolution().col_value), *job["choices"]))
        if not cuts:
            return
        for variables, limit in cuts:
            highs.addRow(-math.inf, limit, len(variables), variables, np.ones(len(variables)))
        highs.setOptionValue("solver", "simplex")  # which goes on from the last solution


def _broken_cuts(values: Any, ends: Any, edge: Any, color: Any, variable: Any) -> Iterator[tuple[Any, int]]:
    """Of each colour, and of the cheapest few together."""
    taken = values[variable]
    for last in np.unique(color[(taken > _NOISE) & (taken < 1 - _NOISE)]).tolist():
        for first in sorted({0, last}):
            in_range, colors = (first <= color) & (color <= last), last - first + 1
            share = np.bincount(edge, taken * in_range)
            for vertices in _odd_sets(ends, share, colors):
                ends_inside = np.isin(ends, vertices).sum(axis=1)
                leaving = (ends_inside == 1) & (share > 0.5)
                counted = (ends_inside == 2) | leaving
                limit = (colors * len(vertices) + int(leaving.sum())) // 2
                yield variable[in_range & counted[edge]].astype(np.int32), limit


def _odd_sets(ends: Any, share: Any, colors: int) -> Iterator[list[int]]:
    """Sets whose sum is odd, and misses its limit by less than the 1 that rounding takes.

    They are sought by joining vertices along the edges that are furthest from whole.
    """
    doubt = np.minimum(share, 1 - share)

    def by_vertex(amounts: Any) -> Any:
        return np.bincount(ends.ravel(), amounts.repeat(2))

    slack = (colors - by_vertex(share - doubt)).tolist()
    parity = (colors + by_vertex(share > 0.5)).tolist()
    order = np.argsort(-doubt, kind="stable")[: np.count_nonzero(doubt > _NOISE)]
    links: dict[int, list[tuple[int, float]]] = {}
    for (u, v), amount in zip(ends[order].tolist(), doubt[order].tolist(), strict=True):
        links.setdefault(u, []).append((v, amount))
        links.setdefault(v, []).append((u, amount))
    set_of = {v: [v] for v in links}
    for u, v in ends[order].tolist():
        small, large = sorted((set_of[u], set_of[v]), key=len)
        if small is large:
            continue
        between = sum(amount for w in small for other, amount in links[w] if set_of[other] is large)
        slack[large[0]] += slack[small[0]] - 2 * between
        parity[large[0]] += parity[small[0]]
        large += small
        set_of.update(dict.fromkeys(small, large))
        if parity[large[0]] % 2 and slack[large[0]] < 1 - _LEAST_EXCESS:
            yield list(large)
