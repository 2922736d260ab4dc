"""`max_gap` and `threads`."""

import os
import random
import threading

import networkx as nx
import pytest
from graphs import PETERSEN, layered_cactus, random_simple_graph, triangles
from oracles import check

from costcolor import InputError, Rules, solve, verify
from costcolor._solvers import threads
from costcolor._solvers.budget import Budget
from costcolor._solvers.general import search


@pytest.mark.parametrize("first_cost", [-40, -3, 0, 1, 1000])
@pytest.mark.parametrize("max_gap", [0.02, 0.2])
def test_the_gap_asked_for_is_proven(first_cost, max_gap):
    edges, costs = triangles(3000), list(range(first_cost, first_cost + 16))
    result = check(solve(edges, costs, max_gap=max_gap), edges, costs)
    assert result.gap <= max_gap


def test_a_gap_that_the_start_meets_needs_no_search(monkeypatch):
    monkeypatch.setattr(search, "Oven", None)
    result = solve(triangles(3000), max_gap=0.3)
    assert (result.status, 0 < result.gap <= 0.3) == ("feasible", True)


def test_a_gap_ends_the_search_under_rules():
    rng = random.Random(0)
    edges = random_simple_graph(rng, 60, 300)
    options = {"weights": [rng.randint(1, 50) for _ in edges], "rules": Rules(rest=1)}
    result = solve(edges, max_gap=0.25, time_limit=10**6, **options)
    assert result.gap <= 0.25
    assert verify(edges, result.colors, **options) == result.cost


@pytest.mark.parametrize(
    "options", [{"max_gap": 1}, {"max_gap": -0.1}, {"max_gap": "1%"}, {"threads": 0}, {"threads": 1.5}]
)
def test_bad_values_are_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        solve(PETERSEN, **options)


@pytest.mark.parametrize("max_gap", [None, 0.05])
def test_any_number_of_threads_gives_the_same_colouring(max_gap):
    edges = list(nx.gnm_random_graph(7000, 21_000, seed=1).edges)
    one, many = (solve(edges, threads=count, max_gap=max_gap) for count in (1, 4))
    assert (one.colors.tolist(), one.lower_bound) == (many.colors.tolist(), many.lower_bound)


def test_small_inputs_start_no_threads(monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", None)
    for edges in (PETERSEN, triangles(3000), layered_cactus(random.Random(0), 2, 6, 3000)):
        assert check(solve(edges, threads=8, max_gap=0.02), edges).gap <= 0.02


def cost_of_a_large_cactus():
    return solve(layered_cactus(random.Random(0), 2, 6, 50_000), threads=2).cost


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_solving_works_after_a_fork():
    cost = cost_of_a_large_cactus()
    if not (child := os.fork()):
        os._exit(cost_of_a_large_cactus() != cost)
    assert os.waitpid(child, 0)[1] == 0


def test_a_failing_job_ends_the_others():
    def wait(budget):
        while not budget.expired():
            pass

    with pytest.raises(ZeroDivisionError):
        threads.together(Budget(threads=2), [wait, lambda budget: 1 / 0])


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({"a/cpu.max": "150000 100000", "a/b/cpu.max": "max 100000"}, [1.5]),
        ({"cpu/cpu.cfs_quota_us": "300000", "cpu/cpu.cfs_period_us": "100000"}, [3]),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, []),
    ],
)
def test_container_quotas_are_found(tmp_path, save, files, cores):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        save(name, text)
    assert list(threads._quotas(tmp_path, save("membership", "0::/a/b\n"))) == cores
