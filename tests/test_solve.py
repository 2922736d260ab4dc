import itertools
import math
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from graphs import BOWTIE, PETERSEN, cycle, layered_cactus, max_degree, random_cactus
from oracles import brute_force, check

from costcolor import InfeasibleError, InputError, solve
from costcolor._output import progress

PATH = [("a", "b"), ("b", "c")]


def test_colours_index_the_costs_as_given():
    result = check(solve([*PATH, ("c", "d")], [5, 1, 2]), [*PATH, ("c", "d")], [5, 1, 2])
    assert result.colors.tolist() == [1, 2, 1]
    assert result.rounds() == [[("a", "b"), ("c", "d")], [("b", "c")]]
    assert type(result.cost) is int


@pytest.mark.parametrize("graph", [[], np.empty((0, 2), int), iter(())])
@pytest.mark.parametrize("costs", [None, [], [3]])
def test_an_empty_graph_costs_nothing(graph, costs):
    result = solve(graph, costs)
    assert (result.cost, result.status, result.num_colors, result.rounds()) == (0, "optimal", 0, [])


def test_a_loop_takes_one_colour():
    assert solve([(0, 0)]).cost == 1
    assert solve([(0, 0), (0, 0), (0, 1)], max_colors=3).cost == 6


@pytest.mark.parametrize(
    ("costs", "total"),
    [
        ([0.1, 0.2], 0.3),
        ([Decimal("0.1"), Decimal("0.20"), 7], Decimal("0.3")),
        ([Fraction(1, 3), 1], Fraction(4, 3)),
        ([2**63, -1], 2**63 - 1),
        ([2**62, -(2**62), 2**62], 0),
        ([10**40 + 1, 10**40], 2 * 10**40 + 1),
        (
            [Decimal("1e30"), Decimal("1e-30")],
            Decimal("1000000000000000000000000000000.000000000000000000000000000001"),
        ),
        (np.array([2**64 - 1, 2**63], np.uint64), 2**64 + 2**63 - 1),
        (np.array([1.5, 0.25], np.float32), 1.75),
        ([math.pi, math.e], math.pi + math.e),
        ({"night": 1, "day": 4}, 5),
        (range(3, 9), 7),
    ],
)
def test_totals_are_exact_and_of_the_costs_kind(costs, total):
    result = solve(PATH, costs)
    assert (result.cost, type(result.cost), result.status) == (total, type(total), "optimal")


@pytest.mark.parametrize("seed", range(40))
def test_costs_too_wide_for_the_kernels_get_an_honest_bound(seed):
    rng = random.Random(seed)
    edges = random_cactus(rng, 6)[:8]
    costs = [rng.randrange(1, 9) << rng.choice([0, 90, 200, 400]) for _ in range(max_degree(edges) + 1)]
    result = check(solve(edges, costs), edges, costs)
    assert result.lower_bound <= brute_force(edges, costs) <= result.cost


def test_powers_of_two_up_to_200_bits_are_proven_where_the_levels_agree():
    edges = [*BOWTIE, *((0, 10 + leaf) for leaf in range(196))]
    result = solve(edges, [2**k for k in range(201)])
    assert (result.cost, result.status) == (2**200 - 1 + 2, "optimal")


def test_rounding_to_a_float_never_fakes_a_proof():
    result = solve(PETERSEN, [1e20, 1e20 + 2**14, 1e20 + 2**15, 1e20 + 3 * 2**14], time_limit=0)
    assert result.status == "feasible"
    assert result.lower_bound < result.cost


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"costs": [1, math.nan]}, r"costs\[1\] is nan"),
        ({"costs": [math.nan, 10**400]}, r"costs\[0\] is nan"),
        ({"costs": np.array([1, -np.inf])}, r"costs\[1\] is -inf"),
        ({"costs": [1, "2"]}, r"costs\[1\] is '2'"),
        ({"costs": [Decimal("1e999999"), 1]}, "digits"),
        ({"costs": [1.7e308, 1.7e308]}, "too large for a float"),
        ({"costs": "1,2"}, "list of numbers"),
        ({"costs": {1, 2}}, "list of numbers"),
        ({"costs": 3}, "list of numbers"),
        ({"max_colors": -1}, "max_colors"),
        ({"max_colors": 2.5}, "max_colors"),
        ({"time_limit": -1}, "time_limit"),
        ({"time_limit": math.nan}, "time_limit"),
        ({"seed": "x"}, "seed"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(InputError, match=message):
        solve(PATH, **options)


@pytest.mark.parametrize("options", [{"costs": [1]}, {"max_colors": 1}, {"costs": []}, {"max_colors": 0}])
def test_too_few_colours_names_the_vertex(options):
    with pytest.raises(InfeasibleError, match="vertex 'b' has degree 2"):
        solve(PATH, **options)


def test_too_few_colours_names_the_odd_cycle():
    with pytest.raises(InfeasibleError, match=r"odd cycle \d( - \d){4} \(5 edges\)") as caught:
        solve([("a", "b"), *cycle(5)], [1, 2])
    named = [int(word) for word in str(caught.value).split(" (")[0].split() if word.isdigit()]
    assert {(b - a) % 5 for a, b in itertools.pairwise(named)} in ({1}, {4})


def test_threads_give_the_answers_of_one_thread():
    graphs = [layered_cactus(random.Random(seed), 3, 9, 4000) for seed in range(4)] + [PETERSEN] * 4
    with ThreadPoolExecutor(4) as pool:
        assert [result.cost for result in pool.map(solve, graphs)] == [solve(graph).cost for graph in graphs]


@pytest.mark.parametrize(
    ("terminal", "wanted", "shown"),
    [(True, None, True), (False, None, False), (True, False, False), (False, True, True)],
)
def test_progress_shows_on_a_terminal_and_is_wiped(capsys, monkeypatch, terminal, wanted, shown):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    text = ""
    with progress.progress_line(wanted, "thinking"):
        while shown and not text:
            text = capsys.readouterr().err
    text += capsys.readouterr().err
    assert ("s: thinking" in text and text.endswith(" \r")) if shown else text == ""


def test_a_small_cactus_imports_nothing_heavy():
    heavy = {"highspy", "matplotlib", "networkx", "scipy", "pandas", "costcolor._solvers.general", "openpyxl"}
    code = f"import sys, costcolor._cli.main; costcolor.solve({BOWTIE}); print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
