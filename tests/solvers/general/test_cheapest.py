import random

import networkx as nx
import numpy as np
import pytest
from graphs import (
    PETERSEN,
    complete,
    cycle,
    hang,
    max_degree,
    random_cactus,
    random_costs,
    random_multigraph,
    random_simple_graph,
    shuffled,
)
from oracles import brute_force, check, integer_program

from costcolor import InfeasibleError, SearchLimitError, solve
from costcolor._model.network import Network
from costcolor._solvers.budget import Budget
from costcolor._solvers.cactus.solver import find_blocks
from costcolor._solvers.general import core_program, search, solver
from costcolor._solvers.general.bound import LevelBound
from costcolor._solvers.general.choices import Allowance
from costcolor._solvers.general.core_program import close_gap
from costcolor._solvers.general.split import Split
from costcolor._solvers.outside import blossoms, linear, runs


@pytest.fixture
def no_program(monkeypatch, no_narrow):
    for module in (solver, search):
        monkeypatch.setattr(module, "close_gap", lambda split, best, *limits, **how: best)


@pytest.fixture
def program_alone(monkeypatch, no_narrow):
    monkeypatch.setattr(solver, "SMALL_CORE_SHARE", 1)
    monkeypatch.setattr(solver, "Search", None)


@pytest.mark.parametrize(
    ("edges", "colors", "cost"),
    [
        (complete(56), 55, 43_120),
        (complete(7), 7, 84),
        (complete(4) * 2, 6, 42),
        (cycle(3) * 2, 6, 21),
        (PETERSEN, 4, 33),
    ],
    ids=["K56", "K7", "doubled K4", "doubled triangle", "Petersen"],
)
@pytest.mark.parametrize("fewest", [False, True])
def test_known_optima(edges, colors, cost, fewest):
    result = check(solve(edges, fewest_colors=fewest), edges)
    assert (result.num_colors, result.cost, result.status) == (colors, cost, "optimal")
    assert result.min_colors == colors or not fewest


@pytest.mark.parametrize("seed", range(120))
def test_bound_and_cost_enclose_brute_force(seed):
    rng = random.Random(seed)
    edges = random_multigraph(rng, rng.randint(2, 5), rng.randint(3, 8))
    costs = random_costs(rng, max_degree(edges) + 2)
    cap = rng.choice([None, max_degree(edges), max_degree(edges) + 1])
    best = brute_force(edges, sorted(costs)[:cap])
    if best is None:
        with pytest.raises(InfeasibleError):
            solve(edges, costs, max_colors=cap)
        return
    result = check(solve(edges, costs, max_colors=cap), edges, costs)
    assert result.lower_bound == best == result.cost
    assert cap is None or result.num_colors <= cap


@pytest.mark.parametrize("seed", range(40))
def test_flow_bound_and_annealing_enclose_the_optimum(no_program, seed):
    rng = random.Random(seed)
    core = (random_multigraph if seed % 2 else random_simple_graph)(
        rng, rng.randint(4, 10), rng.randint(7, 18)
    )
    edges = random_cactus(rng, len(core) + rng.choice([0, 0, 25]), core)
    costs = random_costs(rng, 2 * max_degree(edges))
    best = integer_program(edges, costs)
    for time_limit in (None, 0):
        result = check(solve(edges, costs, time_limit=time_limit), edges, costs)
        assert result.lower_bound <= best <= result.cost


@pytest.mark.parametrize("seed", range(40))
def test_program_with_hanging_tables_is_exact(program_alone, seed):
    rng = random.Random(seed)
    core = rng.choice([complete(4), cycle(3) + cycle(2), [(0, 1)] * 3, [*cycle(5), (0, 2)]])
    edges = random_cactus(rng, rng.randint(10, 45), core)
    for hub in range(2 * (seed % 2)):  # so that only some colours are offered to the core
        for _ in range(rng.randint(10, 18)):
            hang(edges, hub, 1)
    costs = random_costs(rng, max_degree(edges) + rng.randint(1, 3))
    result = check(solve(edges, costs), edges, costs)
    assert result.lower_bound == result.cost == integer_program(edges, costs)


def nearly_regular(seed):
    rng = random.Random(seed)
    edges = sorted(nx.random_regular_graph(4 + seed % 3, 40, seed).edges)
    return rng.sample(edges, len(edges) * 9 // 10)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("costs", [None, [5, 45, 45, 48, 65, 66, 66, 75]])
def test_annealing_alone_finds_the_optimum_of_a_nearly_regular_graph(request, seed, costs):
    edges = nearly_regular(seed)
    bound = solve(edges, costs).lower_bound
    request.getfixturevalue("no_program")
    assert check(solve(edges, costs), edges, costs).cost == bound


def test_the_program_sees_at_once_that_each_colour_misses_a_vertex_of_an_odd_set(monkeypatch, no_narrow):
    """31 vertices of degree 4 and one of degree 2: the colours have at most 16, 16, 15 and 15 edges."""
    (u, v), *edges = nx.random_regular_graph(4, 31, seed=0).edges
    edges += [(u, 31), (31, v)]
    monkeypatch.setattr(Allowance, "solve", lambda self, built, size, budget, start: built.solve(budget, 3))
    assert solve(edges).lower_bound == 16 + 2 * 16 + 3 * 15 + 4 * 15 + 5


def relaxed_bound(edges, weights):
    ends = np.array(edges, np.int32)
    network = Network(ends, int(ends.max()) + 1)
    split, allowance = Split(network, find_blocks(network), np.array(weights), Budget()), Allowance()
    allowance.is_patient = True
    start = solve(edges, weights, time_limit=0).colors[split.core_edges].astype(np.int32)
    return close_gap(split, split.extend(start), allowance, Budget(), relaxed=True).bound


@pytest.mark.parametrize("seed", range(60))
def test_odd_sets_cut_off_no_colouring(monkeypatch, seed):
    rng = random.Random(seed)
    edges = complete(4) + [rng.sample(range(rng.randint(5, 11)), 2) for _ in range(rng.randint(6, 18))]
    graph = nx.MultiGraph(edges)
    edges = list(
        nx.convert_node_labels_to_integers(graph.subgraph(nx.node_connected_component(graph, 0))).edges()
    )
    weights = sorted([0] + [rng.randint(1, 50) for _ in range(2 * max_degree(edges))])
    monkeypatch.setattr(core_program._CoreModel, "_add_odd_sets", lambda model: None)
    monkeypatch.setattr(core_program._CoreModel, "_read", read_a_true_bound(integer_program(edges, weights)))
    assert relaxed_bound(edges, weights) > 0


def read_a_true_bound(optimum, read=core_program._CoreModel._read):
    """`close_gap` would hide a bound that is above its own colouring."""

    def checked(model, outcome):
        colors, bound = read(model, outcome)
        assert bound <= optimum
        return colors, bound

    return checked


# Both halves have five vertices, which the even whole does not show.
TWO_ODD_PARTS = [(u + shift, v + shift) for shift in (0, 5) for u, v in complete(5)[1:]] + [(0, 5), (1, 6)]


@pytest.mark.parametrize("in_a_worker", [False, True])
def test_odd_sets_raise_the_bound_to_the_optimum(monkeypatch, in_a_worker):
    weights = list(range(8))
    optimum = integer_program(TWO_ODD_PARTS, weights)
    with monkeypatch.context() as patch:
        patch.setattr(blossoms, "_ROUNDS", 1)
        assert relaxed_bound(TWO_ODD_PARTS, weights) < optimum
    if in_a_worker:
        monkeypatch.setitem(runs.SMALL_ENTRIES, "blossoms", 0)
    assert relaxed_bound(TWO_ODD_PARTS, weights) == optimum


@pytest.mark.parametrize(("most", "is_cut"), [(102, True), (101, False)])
def test_odd_sets_are_sought_only_in_small_programs(monkeypatch, most, is_cut):
    monkeypatch.setattr(core_program, "_RELAXED_VARIABLES", most)
    weights = list(range(8))
    assert (relaxed_bound(TWO_ODD_PARTS, weights) == integer_program(TWO_ODD_PARTS, weights)) == is_cut


@pytest.mark.parametrize("seed", range(10))
def test_the_flow_bound_is_the_same_in_many_short_stages(seed):
    ends = np.array(random_multigraph(random.Random(seed), 60, 150), np.int32)
    network = Network.without_loops(ends, 60)
    staged, whole = LevelBound(network, None), LevelBound(network, Budget())
    while not staged.is_final:
        assert (staged.counts() <= whole.counts()).all()
        staged.tighten(50, Budget())
    assert staged.counts().tolist() == whole.counts().tolist()


def test_a_big_feeder_with_one_meshed_block_is_proven_without_a_search(monkeypatch):
    monkeypatch.setattr(solver, "Search", None)
    rng = random.Random(0)
    edges = complete(4)
    vertices = [0, 1, 2, 3]
    while len(edges) < 20_000:
        vertices += hang(edges, rng.choice(vertices), rng.choice([1, 1, 3, 4]))
    edges = shuffled(rng, edges)
    assert check(solve(edges), edges).status == "optimal"


def test_components_add_up_and_cacti_among_them_stay_exact():
    cactus = random_cactus(random.Random(3), 300)
    parts = [cactus, PETERSEN, complete(5), PETERSEN, [*complete(4), (0, 9), (1, 8)]]
    edges = [((i, u), (i, v)) for i, part in enumerate(parts) for u, v in part]
    result = check(solve(edges), edges)
    assert (result.cost, result.status) == (sum(solve(part).cost for part in parts), "optimal")


def test_costs_too_fine_for_highs_never_give_a_false_proof(no_narrow):
    costs = [0, 10**15, 2 * 10**15 + 1, 3 * 10**15 + 3, 5 * 10**15]
    result = check(solve(PETERSEN, costs), PETERSEN, costs)
    assert result.lower_bound <= 4 * costs[1] + 4 * costs[2] + 2 * costs[3] == result.cost
    assert result.gap < 1e-5


def test_the_same_seed_gives_the_same_colouring(no_program, monkeypatch):
    monkeypatch.setattr(solver, "_default_work", lambda edges: 300_000)
    edges = list(nx.gnm_random_graph(120, 500, seed=1).edges)
    first, again, other = (solve(edges, seed=seed) for seed in (0, 0, 1))
    assert first.colors.tolist() == again.colors.tolist() != other.colors.tolist()
    assert check(first, edges).gap < 0.02


def test_a_wheel_needs_no_array_of_vertices_by_colours(monkeypatch):
    monkeypatch.setattr(solver, "_default_work", lambda edges: edges)
    spokes = 100_000
    edges = cycle(spokes) + [(-1, v) for v in range(spokes)]
    assert check(solve(edges), edges).gap < 1e-4


def test_highs_writes_nothing(capfd, no_narrow):
    solve(PETERSEN)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("edges", "cap", "reason"), [(PETERSEN, 3, "proves"), (cycle(3) * 2, 5, "need 6 colours")]
)
def test_proved_impossible(edges, cap, reason):
    with pytest.raises(InfeasibleError, match=reason):
        solve(edges, max_colors=cap)


def test_none_found_in_time_is_another_answer():
    with pytest.raises(SearchLimitError, match="may exist") as caught:
        solve(PETERSEN, max_colors=3, time_limit=0)
    assert not isinstance(caught.value, InfeasibleError)


# Two vertices and a colour in each word, in base 36. The colouring costs 3725, and the optimum is 3724.
ONE_TOO_DEAR = """
ce2 ef1 lw6 cy0 vy3 ew3 9o0 mx1 wy4 ru0 0d3 0n0 476 8v2 351 6g0 171 os2 142 st4 5x0 bt1 4s3 kt0 pw2
3k3 no4 vz4 8c4 eq0 ay1 sz1 8j3 6k1 3v0 236 fq2 bd6 9x3 jz0 686 gn3 ln1 cd1 uz2 2p3 qz3 4d0 7a0 be4
dr2 1l3 0q1 0b2 9v1 8p1 ho1 pv6 fp4 5y2 ju1 gr1 3x2 jn2 2w1 ao3 4m4 573 fi0 gm6 2a2 6j4 lr4 4i1 ci3
du4 hu3 im2 fs6 7i4 bp0 jr6 hl2 sw0 7k2 gt2 9a4 2l0 bf3 mr3 3q4 8h0 6t3 692 1m0 9q6 cu6
"""


def test_a_bound_that_drifts_above_the_optimum_proves_nothing(monkeypatch):
    """On the plain program, HiGHS's cuts lift its bound to 3724.000002, which it would round up."""
    monkeypatch.setattr(
        "costcolor._solvers.general.core_program._CoreModel._add_odd_sets", lambda model: None
    )
    monkeypatch.setitem(linear._OPTIONS, "mip_abs_gap", 0.5)  # the drift depends on its exact path
    table = np.array([[int(digit, 36) for digit in word] for word in ONE_TOO_DEAR.split()], np.int32)
    network = Network(table[:, :2].copy(), 36)
    weights = np.array([0, 40, 40, 43, 60, 61, 61, 70, 96, 98, 109])
    split, allowance = Split(network, find_blocks(network), weights, Budget()), Allowance()
    allowance.is_patient = True
    assert close_gap(split, split.extend(table[:, 2].copy()), allowance, Budget()).bound == 3724
