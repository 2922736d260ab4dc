"""Every mix of the rules and goals of timetables against trying every one."""

import os
import random

import pytest
from timetable_oracle import Judge, arguments, goals, random_timetable

from costcolor import ColoringError, InfeasibleError, SearchLimitError, solve, verify
from costcolor._solvers.rules.engines import timetable
from costcolor._solvers.rules.proofs import stages

pytestmark = pytest.mark.filterwarnings("ignore::costcolor.InputWarning")
SEEDS = range(int(os.environ.get("COSTCOLOR_SEEDS", 300)))


def check(problem, judge, proven=True, **options):
    everything = judge.all_values()
    try:
        result = solve(**arguments(problem), **options)
    except InfeasibleError as error:
        assert not everything
        assert len(str(error)) < 700
        return None
    except SearchLimitError:
        assert not proven
        return None
    values = judge.values(result.colors.tolist(), result.swapped.tolist())
    assert (list(result.measures), list(result.measures.values())) == (goals(problem), values)
    for at, bound in enumerate(result.bounds.values()):
        rivals = (other for other in everything if all(map(int.__le__, other[:at], values)))
        assert bound <= min(other[at] for other in rivals)
    assert (result.status == "optimal") == (result.bounds == result.measures)
    assert not proven or (values, result.status) == (min(everything), "optimal")
    assert verify(colors=result, **arguments(problem)) == result.cost
    return values == min(everything)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_goals_in_their_order(seed):
    problem = random_timetable(random.Random(seed))
    check(problem, Judge(problem))


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_sides_change_only_where_they_must(seed):
    rng = random.Random(seed)
    problem = next(found for found in iter(lambda: random_timetable(rng), None) if found["swap_sides"])
    problem["minimize"] = rng.sample(["moves", "swaps", "breaks"], 3)
    check(problem, Judge(problem))


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_a_goal_may_stretch_a_schedule_over_endless_slots(seed):
    problem = random_timetable(random.Random(seed), endless=True)
    check(problem, Judge(problem, 15))


@pytest.mark.parametrize("seed", SEEDS[::2])
@pytest.mark.parametrize("means", ["no time", "threads", "prover", "intervals"])
def test_each_method_alone_stays_true(monkeypatch, seed, means):
    problem = random_timetable(random.Random(-seed - 1))
    if means in ("prover", "intervals"):
        monkeypatch.setattr(timetable._Solver, "_search", lambda *given: None)
        monkeypatch.setattr(timetable.Drafts, "build", lambda *given: iter(()))
    if means == "intervals":
        monkeypatch.setattr(stages, "_FEW_ENTRIES", 0)
        problem |= {"minimize": [], "partial": False, "costs": list(range(Judge(problem).slots))}
    limit = {"no time": 0, "threads": 600}.get(means)
    check(problem, Judge(problem), means != "no time", time_limit=limit, threads=2)


def test_beyond_the_provers_size_the_search_finds_the_optimum_and_bounds_stay_true(monkeypatch):
    monkeypatch.setattr(stages, "MAX_ENTRIES", -1)
    problems = [random_timetable(random.Random(seed + 10**6)) for seed in SEEDS[::2]]
    outcomes = [check(problem, Judge(problem), proven=False) for problem in problems]
    assert outcomes.count(False) <= outcomes.count(True) / 50


@pytest.mark.parametrize("seed", SEEDS)
def test_verify_agrees_with_the_definition(seed):
    rng = random.Random(seed)
    problem = random_timetable(rng)
    judge = Judge(problem)
    for _ in range(10):
        colors = [rng.randrange(-problem["partial"], judge.slots) for _ in problem["graph"]]
        swapped = [problem["swap_sides"] and rng.random() < 0.5 for _ in colors]
        values = all(color in judge.starts(task) for task, color in enumerate(colors)) and judge.values(
            colors, swapped
        )
        try:
            assert verify(colors=colors, swapped=swapped, **arguments(problem)) == values[-1]
        except ColoringError:
            assert not values
