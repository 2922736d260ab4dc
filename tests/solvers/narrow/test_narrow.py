import random

import networkx as nx
import pytest
from graphs import (
    PETERSEN,
    complete,
    flower,
    hang,
    max_degree,
    random_costs,
    random_multigraph,
    shuffled,
)
from oracles import brute_force, check, integer_program
from rule_oracle import arguments, cost_of, schedules

from costcolor import InfeasibleError, solve
from costcolor._solvers.general import solver, start
from costcolor._solvers.rules.engines import grid_solver


@pytest.fixture
def narrow_alone(monkeypatch):
    monkeypatch.setattr(solver, "Search", None)
    monkeypatch.setattr(solver, "close_gap", lambda split, best, *limits: best)
    monkeypatch.setattr(solver, "AT_ONCE", solver.IF_NEED_BE)
    monkeypatch.setattr(start._CapSearch, "_squeeze", lambda *arguments: False)
    monkeypatch.setattr(start._CapSearch, "_settle_exactly", None)
    monkeypatch.setattr(grid_solver, "find_prices", None)
    monkeypatch.setattr(grid_solver, "Search", None)


@pytest.mark.parametrize("seed", range(150))
def test_multigraphs_with_caps_ties_and_negative_costs(narrow_alone, seed):
    rng = random.Random(seed)
    edges = random_multigraph(rng, rng.randint(3, 6), rng.randint(4, 8))
    costs = random_costs(rng, max_degree(edges) + rng.randint(0, 2))
    best = brute_force(edges, costs)
    if best is None:
        with pytest.raises(InfeasibleError):
            solve(edges, costs)
    else:
        assert check(solve(edges, costs), edges, costs).lower_bound == best


@pytest.mark.parametrize("seed", range(60))
def test_hanging_cacti_enter_as_their_tables(narrow_alone, seed):
    rng = random.Random(seed)
    core = rng.choice([complete(4), [(0, 1)] * 3, [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]])
    edges = list(core)
    for v in range(2 + seed % 2):
        for _ in range(rng.randint(0, 2)):
            for below in hang(edges, v, rng.choice([1, 1, 2, 3])):
                for _ in range(rng.randint(0, 5)):
                    hang(edges, below, 1)
    costs = random_costs(rng, max_degree(edges) + rng.randint(2, 3))
    result = check(solve(edges, costs), edges, costs)
    assert result.lower_bound == result.cost == integer_program(edges, costs)


@pytest.mark.parametrize("seed", range(80))
def test_tables_weights_and_barred_choices(narrow_alone, seed):
    rng = random.Random(seed)
    edges = random_multigraph(rng, 5, 6)
    table = [[None if rng.random() < 0.15 else rng.randint(-9, 9) for _ in range(4)] for _ in edges]
    problem = {"edges": edges, "costs": table, "weights": [rng.randint(0, 3) for _ in edges], "rules": {}}
    best = min((cost for _, cost in schedules(problem)), default=None)
    if best is None:
        with pytest.raises(InfeasibleError):
            solve(edges, **arguments(problem))
    else:
        result = solve(edges, **arguments(problem))
        assert result.lower_bound == cost_of(problem, result.colors.tolist()) == best


def test_the_flower_snark_is_proven_to_need_four_colours(narrow_alone):
    edges = [(str(u), str(v)) for u, v in flower(21)]
    result = check(
        solve(shuffled(random.Random(0), edges), fewest_colors=True), shuffled(random.Random(0), edges)
    )
    assert (len(edges), result.cost, result.status, result.min_colors) == (126, 255, "optimal", 4)


@pytest.mark.parametrize(("family", "size", "cost"), [("petersens", 200, 416), ("outerplanar", 1000, 2393)])
def test_reference_optima(narrow_alone, meshes, family, size, cost):
    edges = shuffled(random.Random(0), meshes.NARROW[family](size, 1))
    assert check(solve(edges), edges).lower_bound == cost


def test_many_petersen_graphs_are_proven_alike_on_any_threads(narrow_alone):
    edges = [(u + first, v + first) for first in range(0, 20_000, 10) for u, v in PETERSEN]
    one, many = (check(solve(edges, threads=threads), edges) for threads in (1, 3))
    assert (one.lower_bound, one.colors.tolist()) == (33 * 2000, many.colors.tolist())


def test_a_wide_block_costs_only_its_own_gap():
    snarks = [(u + first, v + first) for first in range(100, 3100, 10) for u, v in PETERSEN]
    edges = [*nx.random_regular_graph(7, 60, seed=0).edges, (0, 100), *snarks]
    edges += [(first + 1, first + 10) for first in range(100, 3090, 10)]
    assert check(solve(edges), edges).gap < 0.002


@pytest.mark.parametrize("polls", range(0, 60, 4))
def test_a_stop_at_any_moment_leaves_a_true_bound(polls):
    class Stop:
        left = polls

        def is_set(self):
            self.left -= 1
            return self.left < 0

    edges = flower(167)
    result = check(solve(edges, stop=Stop()), edges)
    assert result.lower_bound <= 2007 <= result.cost
