"""The search for schedules with no room to move, alone and where it is chosen."""

import contextlib
import itertools
import math
import os
import random

import pytest
from rule_oracle import arguments as rule_arguments
from rule_oracle import cost_of, random_problem, schedules
from timetable_oracle import Judge, arguments, random_timetable

from costcolor import InfeasibleError, Rules, SearchLimitError, solve, verify
from costcolor._solvers.rules.engines import filling, grid_solver, timetable
from costcolor._solvers.rules.proofs import stages
from costcolor._solvers.rules.search import mending

pytestmark = pytest.mark.filterwarnings("ignore::costcolor.InputWarning")
SEEDS = range(int(os.environ.get("COSTCOLOR_SEEDS", 300)))


@pytest.fixture
def rounds(monkeypatch):
    """The best schedule after each of the mender's rounds."""
    seen, cool = [], mending.Mending.cool
    monkeypatch.setattr(
        mending.Mending, "cool", lambda self, *given: cool(self, *given) or seen.append(self.best)
    )
    return seen


@pytest.fixture
def search_alone(monkeypatch):
    for name in ("_exactly", "_first_search", "_prove", "_learn", "_in_sequence"):
        monkeypatch.setattr(grid_solver._Solver, name, lambda *given, **options: None)
    monkeypatch.setattr(filling, "applies", lambda problem: False)


def league(teams, slots):
    games, rng = list(itertools.combinations(range(teams), 2)), random.Random(teams)
    return games, [[rng.randrange(100) for _ in range(slots)] for _ in games]


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_alone_it_keeps_every_rule_and_finds_the_optimum(monkeypatch, search_alone, seed):
    monkeypatch.setattr(mending, "_TIGHT_SHARE", 0)
    problems = (random_problem(random.Random(f"{seed} {turn}"), tasks=6) for turn in itertools.count())
    problem, found = next((problem, found) for problem in problems if (found := schedules(problem)))
    result = solve(problem["edges"], **rule_arguments(problem))
    assert result.lower_bound <= min(cost for _, cost in found) == result.cost
    assert result.cost == cost_of(problem, result.colors.tolist())


def test_alone_it_finds_a_leagues_proven_optimum(request, rounds):
    games, costs = league(8, 7)
    proven = solve(games, costs)
    request.getfixturevalue("search_alone")
    rounds.clear()
    assert (proven.status, solve(games, costs).cost) == ("optimal", proven.cost)
    assert rounds


def test_alone_it_completes_a_latin_square(search_alone, rounds):
    order, rng = 20, random.Random(1)
    cells = [(f"row {row}", f"column {column}") for row in range(order) for column in range(order)]
    rules = Rules(fixed={cell: sum(divmod(cell, order)) % order for cell in rng.sample(range(order**2), 190)})
    result = solve(cells, [1] * order, rules=rules)
    assert verify(cells, result, [1] * order, rules=rules) == order**2
    assert rounds


@pytest.mark.parametrize(
    ("cells", "share", "slots", "is_chosen"),
    [(28 * 7, 1, 7, True), (28 * 7 - 1, 1, 7, False), (math.inf, 0.01, 8, False), (math.inf, 0, 8, True)],
)
def test_it_takes_grids_that_are_tight_and_not_too_large(
    monkeypatch, search_alone, rounds, cells, share, slots, is_chosen
):
    monkeypatch.setattr(mending, "_MAX_CELLS", cells)
    monkeypatch.setattr(mending, "_TIGHT_SHARE", share)
    games, costs = league(8, slots)
    result = solve(games, costs)
    assert verify(games, result, costs) == result.cost
    assert bool(rounds) == is_chosen


@pytest.fixture
def mender_alone(monkeypatch):
    """For the goals of waiting. Without a prover, and with the planner only for the other goals."""
    search = timetable._Solver._search
    monkeypatch.setattr(stages, "MAX_ENTRIES", -1)
    monkeypatch.setattr(timetable, "_MENDED_MOVES_PER_TASK", 0)
    monkeypatch.setattr(
        timetable._Solver,
        "_search",
        lambda self, stream, goal, *rest: goal in ("waiting", "gaps") or search(self, stream, goal, *rest),
    )


@pytest.mark.parametrize("goal", ["waiting", "gaps"])
@pytest.mark.parametrize(("slots", "is_chosen"), [(64, True), (65, False)])
def test_a_timeline_may_fill_a_word(mender_alone, rounds, goal, slots, is_chosen):
    meetings = [("parent", teacher) for teacher in range(4)]
    options = {"costs": [1] * slots, "rules": Rules(fixed={0: slots - 1}), "minimize": [goal]}
    result = solve(meetings, **options)
    assert verify(meetings, result, **options) == 4
    assert bool(rounds) == is_chosen
    assert not is_chosen or sorted(rounds[-1]) == [60, 61, 62, 63]


def test_mended_waits_keep_every_rule_and_are_the_shortest(monkeypatch, mender_alone):
    mended, mend, outcomes = [], timetable.mend_waits, []

    def recorded(problem, *rest):
        slots = mend(problem, *rest)
        mended.append(problem.color[slots].tolist())
        return slots

    monkeypatch.setattr(timetable, "mend_waits", recorded)
    for seed in range(200):
        problem = random_timetable(random.Random(seed))
        last = Judge(problem).slots - 1
        problem["rules"]["fixed"] = {0: 0, 1: last}  # so that someone may have to wait
        problem |= {"minimize": [["waiting", "gaps"][seed % 2]], "durations": [1] * len(problem["graph"])}
        problem |= {"swap_sides": False, "fewest_colors": False}
        judge, sides = Judge(problem), [False] * len(problem["graph"])
        mended.clear()
        with contextlib.suppress(InfeasibleError, SearchLimitError):
            solve(**arguments(problem))
        values = [judge.values(colors, sides) for colors in mended]
        assert all(values)
        outcomes += [min(values)[:-1] == min(judge.all_values())[:-1]] if values else []
    assert len(outcomes) > 10
    assert all(outcomes)


@pytest.fixture
def turns(monkeypatch):
    """Who works on a tight grid, and how much, where nobody finds a schedule."""
    taken = []
    for name in ("_exactly", "_first_search", "_in_sequence", "_offer", "_close_gap"):
        monkeypatch.setattr(grid_solver._Solver, name, lambda *given, **options: None)
    monkeypatch.setattr(filling, "applies", lambda problem: False)
    monkeypatch.setattr(mending.Mending, "cool", lambda self, moves, *rest: taken.append(("mender", moves)))
    monkeypatch.setattr(
        grid_solver.GridProgram,
        "decide",
        lambda self, budget, effort, relaxed: taken.append(("prover", effort)),
    )

    def take(**options):
        games, costs = league(8, 7)
        with contextlib.suppress(SearchLimitError):
            solve(games, costs, rules=Rules(fixed={0: 0}), **options)
        return taken

    return take


def test_the_prover_and_the_mender_take_ever_longer_turns(turns):
    taken = turns()[:7]
    assert [who for who, _ in taken] == ["prover", "mender"] * 3 + ["mender"]
    for works in ([work for who, work in taken if who == name] for name in ("prover", "mender")):
        assert works == sorted(works)
        assert works[0] < works[-1]


@pytest.mark.parametrize(("slots", "efforts"), [(7, [0.02]), (9, [0.02, 1])])
def test_highs_gets_only_a_short_turn_on_a_tight_grid_with_no_schedule(monkeypatch, slots, efforts):
    given = []
    for name in ("_exactly", "_first_search", "_refute", "_decide", "_in_sequence", "_search", "_offer"):
        monkeypatch.setattr(grid_solver._Solver, name, lambda *given, **options: None)
    monkeypatch.setattr(grid_solver._Solver, "_prove", lambda self, budget, effort: given.append(effort))
    monkeypatch.setattr(filling, "applies", lambda problem: False)
    with pytest.raises(SearchLimitError):
        solve(*league(8, slots), rules=Rules(fixed={0: 0}))
    assert given == efforts


def test_a_generous_limit_does_not_lengthen_the_first_turns(turns):
    assert turns(time_limit=3600, threads=1)[:5:2] == [("prover", 0.05), ("prover", 0.05), ("prover", 0.25)]
