import itertools
import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from graphs import complete, max_degree, random_simple_graph, shuffled, triangles
from oracles import check

from costcolor import InfeasibleError, InputError, Rules, solve, verify
from costcolor._input.problem import as_problem
from costcolor._solvers.rules.bounds.cliques import larger_cliques
from costcolor._solvers.rules.engines import attempts
from costcolor._solvers.rules.model.grid import Grid
from costcolor._solvers.rules.model.problem import Problem


@pytest.mark.parametrize(
    ("teams", "rules", "slots"),
    [
        (12, Rules(max_per_color=4), 17),
        (64, Rules(max_per_color=8), 252),
        (10, Rules(max_per_color=1, rest=3), 45),
        (11, Rules(max_per_color=1, rest=4), 55),
        (13, Rules(capacity=4), 3),
        (81, Rules(capacity=8), 10),
    ],
)
def test_round_robins_in_the_fewest_slots(teams, rules, slots):
    edges = shuffled(random.Random(0), complete(teams))
    result = solve(edges, rules=rules, fewest_colors=True)
    assert (result.num_colors, result.min_colors, result.colors.max() + 1) == (slots,) * 3
    assert verify(edges, result.colors, rules=rules) == result.cost == result.lower_bound


def test_k7_in_two_slots_places_six():
    result = solve(complete(7), [2, 1], partial=True)
    assert (len(result.unplaced), result.min_unplaced, result.cost, result.status) == (15, 15, 9, "optimal")
    assert sorted(map(len, result.rounds())) == [3, 3]
    assert result.unplaced == [edge for edge, color in result.to_dict().items() if color == -1]


def test_a_mesh_in_balanced_rounds():
    edges = triangles(30_000)
    result = check(solve(edges, "equal", rules=Rules(balanced=True), fewest_colors=True), edges, [1] * 9)
    assert result.num_colors == result.min_colors == max_degree(edges)
    assert np.ptp(np.bincount(result.colors)) <= 1


@pytest.mark.parametrize("seed", range(20))
def test_a_limit_alone_needs_no_grid(monkeypatch, seed):
    rng = random.Random(seed)
    edges = random_simple_graph(rng, 400, 1200)
    limit = rng.randint(1, 70)
    monkeypatch.setattr(attempts, "Grid", None)
    result = check(solve(edges, rules=Rules(max_per_color=limit)), edges)
    assert max(Counter(result.colors.tolist()).values()) == limit
    assert result.cost == result.lower_bound == sum(task // limit + 1 for task in range(1200))


@pytest.mark.parametrize("seed", range(10))
def test_forests_agree_with_the_other_methods(monkeypatch, seed):
    rng = random.Random(seed)
    edges = [(rng.randrange(max(0, v - 4), v), v) for v in range(1, 60)]
    slots = max_degree(edges) + seed % 3
    table = [[rng.randrange(-20, 50) for _ in range(slots)] for _ in edges]
    exact = solve(edges, table)
    monkeypatch.setattr(
        "costcolor._solvers.rules.engines.grid_solver._Solver._exactly", lambda *given, **more: None
    )
    other = solve(edges, table)
    assert exact.lower_bound == exact.cost == verify(edges, exact.colors, table) == other.lower_bound


def test_a_latin_square_is_completed():
    rng = random.Random(1)
    edges = list(itertools.product(range(15), range(15, 30)))
    rules = Rules(fixed={task: (u + v) % 15 for task, (u, v) in enumerate(edges) if rng.random() < 0.55})
    assert verify(edges, solve(edges, [1] * 15, rules=rules).colors, [1] * 15, rules=rules) == 225


@pytest.mark.parametrize(
    ("costs", "weights", "total"),
    [
        ([0.1, 0.2], [3, 1], 0.5),
        ([Decimal("0.1"), Decimal("0.2")], [Decimal("0.5"), 2], Decimal("0.3")),
        ([1, 2], [Fraction(1, 3), 1], Fraction(5, 3)),
        ([[10**30, 10**30 + 1], [5, 7]], [10**20, 10**20], 10**50 + 6 * 10**20),
    ],
)
def test_weighted_sums_are_exact(costs, weights, total):
    result = solve([(0, 1), (1, 2)], costs, weights=weights)
    assert (result.cost, type(result.cost), result.status) == (total, type(total), "optimal")


def test_costs_too_fine_for_floats_keep_a_true_bound():
    result = solve([(0, 1), (1, 2), (2, 3)], [[0, 1, 10**40], [0, 2, 10**40], [0, 3, 10**40]])
    assert result.lower_bound <= 2 <= result.cost


def test_a_crowded_machine_is_named_and_no_other():
    edges = [("ann", "bo"), ("ann", "cy"), ("dee", "eve")]
    with pytest.raises(InfeasibleError, match=r"^ann has 2 tasks but only 1 free slot: .*partial") as caught:
        solve(edges, [1, 2, 3], rules=Rules(unavailable={"ann": [0, 2], "dee": [1]}, rest={"eve": 1}))
    assert "ann is unavailable in slots 0, 2" in str(caught.value)
    assert not any(name in str(caught.value) for name in ("dee", "eve"))


def test_games_with_referees_all_clash_though_no_team_has_them_all():
    games, referees = [(0, 1), (0, 1), (0, 2), (1, 2)], {0: [2], 1: [3], 2: [3], 3: [3]}
    rules = as_problem(games, range(5), rules=Rules(uses=referees))
    problem = Problem.of(rules.setting, rules.demands, None)
    assert [clique.tolist() for clique in larger_cliques(Grid.of(problem))] == [[0, 1, 2, 3]]
    assert solve(games, rules=Rules(uses=referees)).lower_bound == 1 + 2 + 3 + 4


def test_a_problem_too_large_names_the_limit():
    edges = np.arange(400_000).reshape(-1, 2)
    with pytest.raises(InputError, match="the limit is 50,000,000"):
        solve(edges, rules=Rules(max_per_color=10, rest=1))


def test_the_same_seed_gives_the_same_schedule_on_any_threads():
    rng = random.Random(2)
    edges = random_simple_graph(rng, 14, 40)
    options = {"weights": [rng.randint(1, 9) for _ in edges], "rules": Rules(max_per_color=5)}
    assert len({tuple(solve(edges, threads=threads, **options).colors) for threads in (1, 1, 4)}) == 1
