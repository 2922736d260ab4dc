import random

import pytest
from formula_cactus import formula_cactus, is_satisfiable, random_formula
from oracles import check

from costcolor import solve

FORMULAS = [
    [[1], [-1]],
    [[1, -1]],
    [[1, 2], [-1], [-2]],
    [[1, 2], [1, -2], [-1, 2]],
    [[1, 2], [1, -2], [-1, 3], [-3]],
    *(random_formula(random.Random(seed), 2 + seed % 3) for seed in range(12)),
]


def test_both_kinds_of_formula_are_tried():
    assert 4 <= sum(map(is_satisfiable, FORMULAS)) <= len(FORMULAS) - 4


@pytest.mark.parametrize("clauses", FORMULAS, ids=str)
def test_the_optimum_meets_the_bound_exactly_if_the_formula_is_satisfiable(clauses):
    edges, bound = formula_cactus(clauses)
    result = check(solve(edges), edges)
    assert result.status == "optimal"
    assert result.cost == bound if is_satisfiable(clauses) else result.cost > bound
