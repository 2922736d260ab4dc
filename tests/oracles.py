"""Slow, plain ways to the right answer. They share no code and no theory with the package."""

import math

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import lil_array


def brute_force(edges, costs):
    """The least cost over all proper colourings, or None."""
    costs = sorted(costs)
    best = math.inf

    def extend(done, taken, cost):
        nonlocal best
        if done == len(edges):
            best = min(best, cost)
            return
        for color, price in enumerate(costs):
            if cost + price + (len(edges) - done - 1) * costs[0] >= best:
                return
            slots = {(v, color) for v in edges[done]}
            if not slots & taken:
                extend(done + 1, taken | slots, cost + price)

    extend(0, frozenset(), 0)
    return None if best == math.inf else best


def integer_program(edges, costs):
    """The same from the plain model, with every colour open to every edge."""
    k = len(costs)
    number = {v: i for i, v in enumerate({v for edge in edges for v in edge})}
    matrix = lil_array((len(edges) + len(number) * k, len(edges) * k))
    for e, edge in enumerate(edges):
        for color in range(k):
            for row in (e, *(len(edges) + number[v] * k + color for v in edge)):
                matrix[row, e * k + color] = 1
    lower = np.arange(matrix.shape[0]) < len(edges)
    solution = milp(
        np.tile(costs, len(edges)),
        constraints=LinearConstraint(matrix, lower, 1),
        integrality=1,
        options={"mip_rel_gap": 0},
    )
    return round(solution.fun) if solution.success else None


def check(result, edges, costs=None):
    """Assert all that a result promises about itself."""
    colors = result.colors.tolist()
    assert result.edges == [tuple(edge) for edge in edges]
    slots = [(v, color) for edge, color in zip(edges, colors, strict=True) for v in set(edge)]
    assert len(set(slots)) == len(slots)
    assert min(colors, default=0) >= 0
    assert result.cost == sum(color + 1 if costs is None else costs[color] for color in colors)
    assert result.lower_bound <= result.cost
    assert (result.status == "optimal") == (result.lower_bound == result.cost) == (result.gap == 0)
    assert result.min_colors <= result.num_colors == len(set(colors))
    return result
