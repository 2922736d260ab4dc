import random
from collections import Counter

import networkx as nx
import pytest
from graphs import (
    NET,
    PETERSEN,
    complete,
    cycle,
    max_degree,
    random_cactus,
    random_costs,
    random_multigraph,
    random_simple_graph,
    shuffled,
)
from oracles import brute_force, check

from costcolor import solve
from costcolor._solvers.general import start


def hurried(edges):
    return check(solve(edges, fewest_colors=True, time_limit=0), edges)


def test_the_net_pays_for_its_fewest_colours():
    result = solve(NET, [1, 2, 2, 2], fewest_colors=True)
    assert (result.num_colors, result.min_colors, result.cost, result.status) == (3, 3, 10, "optimal")


@pytest.mark.parametrize("seed", range(40))
def test_bipartite_multigraphs_get_their_degree_without_any_time(seed):
    rng = random.Random(seed)
    side = rng.randint(2, 30)
    edges = [
        (u, side + v) for _ in range(rng.randint(3, 9)) for u, v in enumerate(rng.sample(range(side), side))
    ]
    edges = shuffled(rng, edges)[seed % 3 :]
    assert hurried(edges).num_colors == max_degree(edges)


@pytest.mark.parametrize("n", [*range(2, 13), 31, 40])
def test_complete_graphs_get_their_chromatic_index_without_any_time(n):
    result = hurried(shuffled(random.Random(n), [*complete(n), (-1, -2)]))
    assert result.num_colors == result.min_colors == n - 1 + n % 2


def test_a_multigraph_with_as_many_edges_as_a_complete_one():
    edges = [*complete(4)[1:], (0, 2)]
    assert hurried(edges).num_colors == 4


@pytest.mark.parametrize("seed", range(20))
def test_cacti_get_their_chromatic_index_without_any_time(seed):
    edges = random_cactus(random.Random(seed), 60)
    assert hurried(edges).num_colors == max_degree(edges)
    assert hurried(cycle(seed + 2)).num_colors == 2 + seed % 2


@pytest.mark.parametrize("seed", range(150))
def test_vizings_bound_holds_without_any_time(seed):
    rng = random.Random(seed)
    n = rng.randint(3, 14)
    edges = random_simple_graph(rng, n, rng.randint(n, n * n)) * rng.choice([1, 1, 2, 3])
    edges = shuffled(rng, edges)[rng.randint(0, 2) :]
    assert hurried(edges).num_colors <= max_degree(edges) + max(Counter(map(frozenset, edges)).values())


@pytest.mark.parametrize("seed", range(40))
def test_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    edges = random_multigraph(rng, rng.randint(3, 5), rng.randint(4, 8))
    costs = random_costs(rng, 9)
    fewest = next(k for k in range(max_degree(edges), 10) if brute_force(edges, [0] * k) is not None)
    result = check(solve(edges, costs, fewest_colors=True), edges, costs)
    assert result.num_colors == result.min_colors == fewest
    assert result.cost == result.lower_bound == brute_force(edges, sorted(costs)[:fewest])


@pytest.mark.parametrize("degree", [3, 4, 7])
def test_the_search_finds_the_degree_on_regular_graphs(degree):
    edges = list(nx.random_regular_graph(degree, 300, seed=degree).edges)
    result = check(solve(edges, fewest_colors=True), edges)
    assert (result.num_colors, result.status) == (degree, "optimal")


def test_the_program_finds_what_the_search_misses(monkeypatch, no_narrow):
    monkeypatch.setattr(start._CapSearch, "_squeeze", lambda *arguments: False)
    edges = list(nx.random_regular_graph(4, 20, seed=2).edges)
    assert hurried(edges).num_colors == 5
    assert check(solve(edges, fewest_colors=True), edges).num_colors == 4


def test_an_unproven_count_shows_in_min_colors():
    result = hurried(PETERSEN)
    assert (result.num_colors, result.min_colors) == (4, 3)
