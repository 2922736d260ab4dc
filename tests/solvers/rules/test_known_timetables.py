"""Timetables whose answer is known from theory, or by a glance."""

import contextlib
import datetime
import itertools
import pickle
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from costcolor import InfeasibleError, InputWarning, Limit, Rules, read_slots, solve, verify
from costcolor._input.problem import as_problem
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.engines import attempts, forests
from costcolor._solvers.rules.model.grid import Grid, Impossible
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.proofs import sequences
from costcolor._verify import checked


def shuffled(edges):
    edges = [(f"team {u * 7 % 101}", f"team {v * 7 % 101}") for u, v in edges]
    random.Random(1).shuffle(edges)
    return edges


@pytest.mark.parametrize("teams", [3, 4, 9, 14, 30])
def test_a_single_round_robin_has_the_fewest_breaks(teams):
    games = shuffled(itertools.combinations(range(teams), 2))
    result = solve(games, "equal", swap_sides=True, fewest_colors=True, minimize=["breaks"])
    assert result.measures == {
        "slots": teams - 1 + teams % 2,
        "breaks": (teams - 2) * (1 - teams % 2),
        "cost": len(games),
    }
    assert result.status == "optimal"


@pytest.mark.parametrize("teams", [6, 12, 20])
def test_a_mirrored_season_has_3n_minus_6_breaks_and_another_seed_another_order(teams):
    games, rules = shuffled(itertools.permutations(range(teams), 2)), Rules(rematch=teams - 2, max_streak=2)
    results = [
        solve(games, [1] * (2 * teams - 2), rules=rules, minimize="breaks", seed=seed) for seed in (0, 1)
    ]
    assert {(result.measures["breaks"], result.status) for result in results} == {(3 * teams - 6, "optimal")}
    assert results[0].rounds() != results[1].rounds()


@pytest.mark.parametrize("threshold", [0, attempts._BALANCED_CHOICES])
def test_a_proof_about_fewer_slots_is_none_for_balance(monkeypatch, threshold):
    monkeypatch.setattr(attempts, "_BALANCED_CHOICES", threshold)
    size = 224 if threshold else 6
    edges = [("hub", i) for i in range(size)] + [(f"a{i}", f"b{i}") for i in range(size)]
    options = {"weights": [1] * size + [100] * size, "rules": Rules(balanced=True)}
    known = [size // 2 + 1 + i for i in range(size)] + [i // 2 for i in range(size)]
    assert solve(edges, **options).lower_bound <= verify(edges, known, **options)
    rules = Rules(balanced=True, fixed={size: 0, size + 1: 0})
    assert solve(edges, rules=rules).colors[size] == 0


def test_priorities_keep_the_important_tasks_and_weights_alone_get_a_note():
    star = [("hub", leaf) for leaf in "abc"]
    assert solve(star, [1, 2], partial=True, weights=[1, 9, 5], priorities=[1, 9, 5]).colors.tolist() == [
        -1,
        0,
        1,
    ]
    with pytest.warns(InputWarning, match="priorities"):
        solve(star, [1, 2], partial=True, weights=[1, 9, 5])


def test_an_earlier_schedule_is_matched_by_names_though_tasks_and_slots_have_changed():
    games, days = list(itertools.combinations("abcdef", 2)), read_slots(dates="2027-03-01..2027-03-06")
    before = solve(games, slots=days[:5])
    after = solve([("x", "y"), *games[1:]], slots=days[1:], previous=before, minimize="moves")
    assert after.measures["moves"] == after.bounds["moves"] == np.count_nonzero(before.colors[1:] == 0)


def test_a_new_long_task_leaves_the_earlier_ones_their_places():
    before = solve([("a", "b")], [1, 1, 1], rules=Rules(fixed={0: 1}), places=2)
    tasks, rules = [("a", "b"), ("c", "d")], Rules(fixed={0: 1, 1: 0})
    after = solve(tasks, [1, 1, 1], rules=rules, durations=[1, 3], places=2, previous=before)
    assert (before.places, after.places) == (["Place 1"], ["Place 1", "Place 2"])


def test_a_pickle_keeps_the_earlier_schedule_as_plain_data(tmp_path):
    result = solve([("a", "b")], [1, 1], rules=Rules(fixed={0: 1}), previous=[0], minimize="moves")
    stored = pickle.dumps(result)
    assert b"costcolor._" not in stored
    result.write(tmp_path / "fresh.html")
    pickle.loads(stored).write(tmp_path / "stored.html")
    assert (tmp_path / "stored.html").read_bytes() == (tmp_path / "fresh.html").read_bytes()


def test_the_waiting_is_shared():
    meetings = [(parent, f"{parent}{k}") for parent in "ab" for k in range(2)]
    rules = Rules(
        max_per_color=1,
        fixed={0: 0},
        limits=[Limit(tasks=[0, 1], slots=[0, 1], at_most=1)],
        before=[(2, 3, 1)],
    )
    assert solve(meetings, [1] * 5, rules=rules, minimize="waiting")._timetable.waiting.max() == 1


def test_a_rest_on_the_clock_counts_across_a_hole():
    slots, tasks = ["09:00", "10:00", "14:00", "15:00"], [("a", "b"), ("a", "c")]
    for rest, colors in (("3h", [1, 2]), (datetime.timedelta(minutes=181), [1, 3]), (1, [1, 3])):
        assert solve(tasks, slots=slots, rules=Rules(rest=rest, fixed={0: "10:00"})).colors.tolist() == colors


def test_a_long_task_is_rounded_up_and_spans_no_hole():
    with pytest.warns(InputWarning, match="rounded up: 2 h 10 min"):
        result = solve([("a", "b")], slots=["09:00", "10:00", "14:00", "15:00", "16:00"], durations=["2h10"])
    assert (result.colors.tolist(), result.cost) == ([2], 3 + 4 + 5)


@pytest.mark.parametrize("copies", [2, 3])
def test_the_rents_stay_true_with_the_orders_and_without(monkeypatch, copies):
    monkeypatch.setattr("costcolor._solvers.rules.engines.timetable.prove", lambda *given: None)
    result = solve([(0, 1), (2, 3)], [5, 1, 9], rules=Rules(before=[(0, 1)] * copies))
    assert (result.cost, 2 < result.lower_bound <= 6) == (6, copies == 2)


def test_a_circle_is_explained():
    tasks = [(k, k + 1) for k in range(40)]
    with pytest.raises(
        InfeasibleError, match=r"^3 tasks would wait in a circle: \(3, 4\), \(5, 6\), \(9, 10\)"
    ):
        solve(tasks, rules=Rules(before=[(0, 3), (3, 5), (5, 9), (9, 3), (9, 20)]))


def test_an_explanation_names_a_new_rule_in_a_few_lines():
    games = shuffled(itertools.permutations(range(8), 2))
    with pytest.raises(InfeasibleError, match="max_per_day") as caught:
        solve(
            games,
            slots=read_slots(dates="2027-03-01..2027-03-05", hours="9:00-17:00"),
            rules=Rules(max_per_day=2),
        )
    assert len(str(caught.value)) < 550


@pytest.mark.parametrize(("rest", "pairs"), [(24, 0), (25, 0), (25, 47), (25, 48), (1000, 0)])
def test_a_long_rest_is_proven(rest, pairs):
    tasks = [(0, 1), (1, 2), (2, 0)] + [(f"a{k}", f"b{k}") for k in range(pairs)]
    result = solve(tasks, rules=Rules(rest=rest))
    assert (result.cost, result.status) == (3 + 3 * (rest + 1) + pairs, "optimal")


def test_long_transfers_end_with_the_busiest_machine():
    rng = np.random.default_rng(0)
    edges, lengths = np.argsort(rng.random((600, 60)))[:, :2], rng.integers(1, 1000, 600)
    result = solve(edges, "equal", durations=lengths, fewest_colors=True)
    assert result.bounds["slots"] == np.bincount(edges.ravel(), lengths.repeat(2)).max()
    assert result.measures["slots"] <= 1.02 * result.bounds["slots"]


@pytest.mark.parametrize("small", [0, 10**9])
def test_a_forest_at_distance_2_needs_the_tasks_at_one_link(monkeypatch, small):
    monkeypatch.setattr(forests, "SMALL_TASKS", small)
    tree = nx.random_labeled_tree(60, seed=2)
    result = solve(tree, rules=Rules(distance=2), fewest_colors=True)
    assert (
        result.measures["slots"]
        == result.bounds["slots"]
        == max(tree.degree[u] + tree.degree[v] - 1 for u, v in tree.edges)
    )


def test_the_square_lattice_needs_eight_layers():
    result = solve(nx.grid_2d_graph(12, 12), "equal", rules=Rules(distance=2), fewest_colors=True)
    assert (result.num_colors, result.status) == (8, "optimal")


@pytest.mark.parametrize("limit", [20, 21])
def test_a_club_on_one_court_is_decided_with_the_sequences_and_without(monkeypatch, limit):
    monkeypatch.setattr(sequences, "MAX_TASKS", limit)
    games = list(itertools.combinations(range(7), 2))
    assert solve(games, rules=Rules(max_per_color=1, rest=2), fewest_colors=True).measures["slots"] == 21


@pytest.mark.parametrize("idle", [0, 60, 111])
def test_the_sequences_see_tasks_in_every_bit_of_their_sets(idle):
    """Six teams with a rest of two need 19 slots on one court.

    Tasks that are fixed later only shift theirs.
    """
    games = [("x", f"y{k}") for k in range(idle)] + list(itertools.combinations(range(6), 2))
    verdicts = []
    for slots in range(15, 22):
        allowed = {
            at: range(slots) if at >= idle else range(30 + 2 * at, 32 + 2 * at) for at in range(len(games))
        }
        problem = as_problem(
            games,
            [1] * 260,
            rules=Rules(
                max_per_color=1, rest=dict.fromkeys(range(6), 2) | ({"x": 1} if idle else {}), allowed=allowed
            ),
        )
        try:
            found = sequences.schedule_in_sequence(
                Grid.of(Problem.of(problem.setting, problem.demands, None)), 10**8, Budget()
            )
            verdicts.append(checked(problem, found).cost == len(games))
        except Impossible:
            verdicts.append(False)
    assert verdicts == [slots >= 19 for slots in range(15, 22)]


def fits_in_sequence(games, slots, rules):
    problem = as_problem(games, [1] * slots, rules=rules)
    try:
        grid = Grid.of(Problem.of(problem.setting, problem.demands, None))
        return checked(problem, sequences.schedule_in_sequence(grid, 10**8, Budget())).cost == len(games)
    except Impossible:
        return False


@pytest.mark.parametrize(
    ("teams", "legs", "courts", "rest"),
    [(4, 1, 1, 1), (4, 2, 1, 1), (4, 3, 1, 1), (4, 2, 2, 1), (5, 1, 1, 1), (6, 1, 1, 2), (6, 1, 2, 1)],
)
def test_counting_stale_stretches_loses_no_schedule(monkeypatch, teams, legs, courts, rest):
    games, rules = (
        list(itertools.combinations(range(teams), 2)) * legs,
        Rules(max_per_color=courts, rest=rest),
    )
    sizes = range(len(games) // courts, 2 * len(games))
    counted = [fits_in_sequence(games, slots, rules) for slots in sizes]
    monkeypatch.setattr(sequences, "_stale_stretch", lambda has, at_once, span: (1, at_once))
    assert counted == [fits_in_sequence(games, slots, rules) for slots in sizes]
    assert counted[-1]


@pytest.mark.parametrize(("most", "is_counted"), [(140, True), (139, False)])
def test_twelve_teams_that_rest_five_slots_cannot_keep_one_court_busy(monkeypatch, most, is_counted):
    monkeypatch.setattr(sequences, "_MAX_COUNTED", most)
    problem = as_problem(
        list(itertools.permutations(range(12), 2)), [1] * 140, rules=Rules(max_per_color=1, rest=5)
    )
    grid = Grid.of(Problem.of(problem.setting, problem.demands, None))
    with pytest.raises(Impossible) if is_counted else contextlib.nullcontext():
        assert sequences.schedule_in_sequence(grid, 0, Budget()) is None


def test_places_are_shared_and_a_team_that_plays_on_stays():
    games = list(itertools.combinations(range(8), 2))
    result = solve(games, places=["North", "South"], rules=Rules(unavailable={"South": [0]}))
    assert len(set(zip(result.colors.tolist(), result.places, strict=True))) == len(games)
    assert (0, "South") not in zip(result.colors.tolist(), result.places, strict=True)
    assert np.ptp(list(Counter(result.places).values())) <= 2
    hosts = solve([(host, f"{host}{k}") for k in range(5) for host in "abc"], places=3)
    assert len(set(zip("abc" * 5, hosts.places, strict=True))) == 3


def test_a_long_task_keeps_a_place_that_is_open_throughout():
    rules = Rules(unavailable={"A": [0, 3], "B": [1, 2]})
    result = solve([("x", "y")], [1, 2, 3, 9], durations=[2], places="A,B", rules=rules)
    assert (result.colors.tolist(), result.places) == ([1], ["A"])
    assert result.lower_bound <= 5


@pytest.mark.parametrize("seed", range(2))
def test_a_season_that_fills_every_pitch_keeps_its_few_breaks(monkeypatch, seed):
    monkeypatch.setattr("costcolor._solvers.rules.engines.timetable._FEW_STARTS", 0)
    teams = 16
    early, late = (
        Limit(machines=range(teams), slots=range(hour, 4 * 17, 4), at_least=2, at_most=4) for hour in (0, 3)
    )
    away = {team: range(4 * week, 4 * week + 4) for team, week in enumerate([3, 14, 8, 1, 11, 6])}
    result = solve(
        list(itertools.combinations(range(teams), 2)),
        "equal",
        slots=[f"2027-03-{day:02} {hour}:00" for day in range(1, 18) for hour in range(10, 14)],
        rules=Rules(max_per_color=2, max_per_day=1, unavailable=away, limits=[early, late]),
        swap_sides=True,
        minimize=["breaks"],
        seed=seed,
    )
    assert result.measures["breaks"] <= 2 * teams


@pytest.mark.parametrize(("few_starts", "bound"), [(9, 1), (8, 0)])
def test_only_a_small_model_of_timelines_is_proven_without_a_time_limit(monkeypatch, few_starts, bound):
    monkeypatch.setattr("costcolor._solvers.rules.engines.timetable._FEW_STARTS", few_starts)
    result = solve([(0, 1), (1, 2), (2, 0)], [1, 1, 1], minimize=["waiting"])
    assert (result.measures["waiting"], result.bounds["waiting"]) == (1, bound)
