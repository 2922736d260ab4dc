import itertools
import random
from collections import Counter

import numpy as np
import pytest
from graphs import BOWTIE, NET, cycle, hang, layered_cactus, max_degree, random_cactus, random_costs, shuffled
from oracles import brute_force, check, integer_program

from costcolor import solve
from costcolor._solvers.cactus import block_program, solver
from costcolor._solvers.cactus.solver import Effort

# Between them, these send merges down every path.
EFFORTS = [
    Effort(),
    Effort(quick_states=1 << 16),
    Effort(quick_states=0, quick_nodes=1),
    Effort(quick_states=0, exact_states=0),
    Effort(quick_states=0, exact_states=0, quick_nodes=1, exact_nodes=1),
]


def optimum(edges, costs=None, **options):
    result = check(solve(edges, costs, **options), edges, costs)
    assert result.status == "optimal"
    return result.cost


def contested_case(seed):
    rng = random.Random(seed)
    edges = layered_cactus(rng, rng.randint(2, 4), rng.randint(4, 8), rng.randint(20, 90))
    return edges, random_costs(rng, max(3, max_degree(edges) + rng.choice([0, 1, 3])))


def test_bowtie_where_the_published_flow_gives_twelve_and_a_half():
    assert optimum(BOWTIE) == 13


def test_eight_edges_where_the_linear_program_is_fractional():
    assert optimum([*BOWTIE, (3, 5), (4, 6)]) == 17


def test_net_is_cheaper_with_a_colour_more_than_its_degree():
    assert optimum(NET, [1, 2, 2, 2]) == 9
    assert optimum(NET, [1, 2, 2, 2], max_colors=3) == optimum(NET, [1, 2, 2]) == 10


@pytest.mark.parametrize("seed", range(150))
def test_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    edges = random_cactus(rng, rng.randint(1, 6))[:8]
    costs = random_costs(rng, max(3, max_degree(edges) + rng.randint(0, 2)))
    assert optimum(edges, costs) == brute_force(edges, costs)


@pytest.mark.parametrize("seed", range(40))
def test_forest_agrees_with_an_integer_program(seed):
    rng = random.Random(seed)
    edges = [(f"{tree}{u}", f"{tree}{v}") for tree in "ab" for u, v in random_cactus(rng, rng.randint(5, 30))]
    costs = random_costs(rng, max(3, max_degree(edges) + rng.randint(0, 3)))
    assert optimum(edges, costs) == integer_program(edges, costs)


def test_every_merge_method_is_reached_and_exact(monkeypatch):
    counts = Counter()
    color = solver.HangingCacti.color

    def counting(self, core_colors):
        answer = color(self, core_colors)
        counts.update(self.passes.method_counts(), retraced=self.revision)
        return answer

    monkeypatch.setattr(solver.HangingCacti, "color", counting)
    for seed in range(60):
        edges, costs = contested_case(seed)
        expected = integer_program(edges, costs)
        for effort in EFFORTS:
            monkeypatch.setattr(solver, "EFFORT", effort)
            assert optimum(edges, costs) == expected, (seed, effort)
    assert set(+counts) == {"subsets", "flow", "branching", "program", "exact table", "retraced"}


@pytest.mark.parametrize("limit", ["MAX_CELLS", "MAX_VARIABLES"])
def test_branching_closes_the_gap_when_the_program_is_too_large(monkeypatch, limit):
    cases = [contested_case(seed) for seed in range(60)]
    expected = [optimum(*case) for case in cases]
    monkeypatch.setattr(solver, "EFFORT", EFFORTS[-1])
    monkeypatch.setattr(block_program, limit, 0)
    assert [optimum(*case) for case in cases] == expected


@pytest.mark.parametrize("seed", range(20))
def test_labels_order_and_method_leave_the_cost_unchanged(monkeypatch, seed):
    rng = random.Random(seed)
    edges = layered_cactus(rng, rng.randint(3, 8), rng.randint(8, 13), 1500)
    costs = random_costs(rng, max_degree(edges) + rng.randint(0, 2))
    expected = optimum(edges, costs)
    for effort in EFFORTS[:4]:
        monkeypatch.setattr(solver, "EFFORT", effort)
        assert optimum(shuffled(rng, edges), costs) == expected


@pytest.mark.parametrize("seed", range(12))
def test_hubs_with_many_like_blocks_agree_with_an_integer_program(seed):
    rng = random.Random(seed)
    edges = cycle(rng.choice([2, 3, 4]))
    for hub in range(len(edges)):
        for _ in range(rng.randint(0, 9)):
            for v in hang(edges, hub, rng.choice([1, 1, 2, 3, 3])):
                for _ in range(rng.choice([0, 0, 0, 1, 2])):
                    hang(edges, v, 1)
    costs = random_costs(rng, max_degree(edges) + 2)
    assert optimum(edges, costs) == integer_program(edges, costs)


@pytest.mark.parametrize("seed", range(15))
def test_costs_beyond_64_bits_stay_exact(monkeypatch, seed):
    edges, costs = contested_case(seed)
    monkeypatch.setattr(solver, "EFFORT", EFFORTS[seed % len(EFFORTS)])
    # Scaled this far apart, the large part is minimised first and the small part breaks its ties.
    noise = [random.Random(seed + color).randrange(3) for color in range(len(costs))]
    large, small = divmod(
        integer_program(edges, [256 * c + n for c, n in zip(costs, noise, strict=True)]), 256
    )
    assert optimum(edges, [(c << 70) + n for c, n in zip(costs, noise, strict=True)]) == (large << 70) + small


def test_a_deep_path_of_blocks():
    triangles = [(v + a, v + b) for v in range(0, 100_000, 2) for a, b in ((0, 1), (1, 2), (2, 0))]
    assert solve(np.array(triangles)).status == "optimal"
    assert optimum(list(itertools.pairwise(range(100_001)))) == 150_000


def test_a_long_odd_cycle():
    assert optimum(cycle(100_001)) == 150_003


def test_a_windmill_with_a_hub_of_100_000_edges():
    blades = 50_000
    edges = [edge for v in range(1, 2 * blades, 2) for edge in ((0, v), (v, v + 1), (v + 1, 0))]
    # Every rim edge has the first colour, but for the blade whose spoke has it.
    assert optimum(edges) == blades * (2 * blades + 1) + blades + 1


def test_a_triangle_of_equal_hubs():
    leaves = 40_000
    edges = cycle(3) + [(hub, 3 + 3 * leaf + hub) for hub in range(3) for leaf in range(leaves)]
    degree = leaves + 2
    # Each triangle edge is paid by two hubs and saves its own cost once, so it takes the top colours.
    assert optimum(edges) == 3 * degree * (degree + 1) // 2 - (3 * degree - 3)


@pytest.mark.parametrize("seed", range(12))
def test_threads_and_the_width_of_the_kernel_change_no_colour(monkeypatch, seed):
    rng = random.Random(seed)
    edges = layered_cactus(rng, 2, rng.choice([5, 9, 14]), 6000)
    costs = random_costs(rng, max_degree(edges) + 1)
    alone = check(solve(edges, costs, threads=1), edges, costs)
    monkeypatch.setattr(solver, "EDGES_PER_THREAD", 100)
    monkeypatch.setattr(solver, "SMALL_KERNEL_BITS", 32 * (seed % 2))
    for threads in (2, 5):
        shared = solve(edges, costs, threads=threads)
        assert (shared.colors.tolist(), shared.lower_bound) == (alone.colors.tolist(), alone.cost)
