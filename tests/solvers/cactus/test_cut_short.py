"""Wherever the work is cut short, the colouring is proper and the bound is true."""

import itertools
import random
import types

import pytest
from graphs import complete, layered_cactus, max_degree, random_cactus, random_costs
from oracles import check

from costcolor import solve
from costcolor._solvers.cactus import solver
from costcolor._solvers.cactus.solver import Effort


def stop_after(checks):
    counter = itertools.count()
    return types.SimpleNamespace(is_set=lambda: next(counter) >= checks)


@pytest.mark.parametrize("seed", range(12))
def test_a_stop_at_any_point(monkeypatch, seed):
    rng = random.Random(seed)
    edges = layered_cactus(rng, 4, 8, 150) if seed % 3 else random_cactus(rng, 60, complete(4))
    costs = random_costs(rng, max_degree(edges) + seed % 2)
    best = solve(edges, costs)
    assert best.status == "optimal"
    monkeypatch.setattr(solver, "WORK_BETWEEN_CHECKS", 60)
    monkeypatch.setattr(solver, "EFFORT", Effort(quick_states=0, exact_states=seed % 2 << 16, quick_nodes=1))
    results = []
    for checks in itertools.count(0, 3):
        stop = stop_after(checks)
        results.append(check(solve(edges, costs, stop=stop), edges, costs))
        assert results[-1].lower_bound <= best.cost <= results[-1].cost
        if (results[-1].status == "optimal" and checks > 400) or not stop.is_set():
            break
    assert results[-1].status == "optimal"


def test_no_time_at_all_gives_a_gap_but_a_true_bound(monkeypatch):
    edges = layered_cactus(random.Random(0), 4, 9, 3000)
    monkeypatch.setattr(solver, "WORK_BETWEEN_CHECKS", 1)
    hurried = check(solve(edges, time_limit=0), edges)
    assert hurried.status == "feasible"
    assert hurried.lower_bound <= solve(edges).cost <= hurried.cost


@pytest.mark.parametrize("max_cells", [0, 40, 150])
def test_merges_too_large_for_memory_are_skipped(monkeypatch, max_cells):
    edges = layered_cactus(random.Random(1), 4, 9, 2000)
    best = solve(edges).cost
    monkeypatch.setattr(solver, "EFFORT", Effort(max_cells=max_cells))
    result = check(solve(edges), edges)
    assert result.status == "feasible"
    assert result.lower_bound <= best <= result.cost


def test_ctrl_c_inside_a_kernel_reaches_the_caller(monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    monkeypatch.setattr(solver, "WORK_BETWEEN_CHECKS", 100)
    with pytest.raises(KeyboardInterrupt):
        solve(layered_cactus(random.Random(0), 4, 9, 500), stop=types.SimpleNamespace(is_set=interrupt))
