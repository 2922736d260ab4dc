"""Every mix of rules against trying every schedule."""

import contextlib
import os
import random

import pytest
from rule_oracle import arguments, cost_of, counts_to_finish, random_problem, rows_of, schedules

from costcolor import ColoringError, InfeasibleError, Rules, SearchLimitError, solve, verify
from costcolor._solvers.rules import solver
from costcolor._solvers.rules.engines import filling, grid_solver

SEEDS = range(int(os.environ.get("COSTCOLOR_SEEDS", 300)))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_goals_in_their_order(seed):
    rng = random.Random(seed)
    problem = random_problem(rng)
    partial, fewest, cap = rng.random() < 0.4, rng.random() < 0.3, rng.choice([None, None, rng.randint(0, 3)])

    def count(colors):
        return max(colors) + 1 if counts_to_finish(problem) else len(set(colors) - {-1})

    def goals(colors, cost):
        return list(colors).count(-1), count(colors) * fewest, cost

    options = {"partial": partial, "fewest_colors": fewest, "max_colors": cap, **arguments(problem)}
    found = [goals(*entry) for entry in schedules(problem, partial) if cap is None or count(entry[0]) <= cap]
    if not found:
        with pytest.raises(InfeasibleError):
            solve(problem["edges"], **options)
        return
    result = solve(problem["edges"], **options)
    colors = result.colors.tolist()
    assert goals(colors, cost_of(problem, colors)) == min(found)
    assert (result.status, result.cost, result.lower_bound) == ("optimal", min(found)[2], min(found)[2])
    assert result.min_unplaced == len(result.unplaced) == min(found)[0]
    assert result.min_colors == count(colors) if fewest else result.min_colors <= count(colors)
    assert verify(problem["edges"], result.to_dict(), partial=partial, **arguments(problem)) == result.cost


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("means", ["no time", "prices and search", "program", "clauses", "sequences"])
def test_each_method_alone_stays_true(monkeypatch, seed, means):
    problem = random_problem(random.Random(-seed), tasks=6)
    best = min((cost for _, cost in schedules(problem)), default=None)
    unused = {
        "no time": [],
        "prices and search": ["_exactly", "_prove", "_learn", "_in_sequence"],
        "program": ["_exactly", "_price", "_first_search", "_search", "_learn", "_in_sequence"],
        "clauses": ["_exactly", "_price", "_first_search", "_search", "_in_sequence"],
        "sequences": ["_exactly", "_price", "_first_search", "_search", "_learn"],
    }
    for name in unused[means]:
        monkeypatch.setattr(grid_solver._Solver, name, lambda *arguments, **options: None)
    monkeypatch.setattr(filling, "applies", lambda problem: means == "no time" and problem_is_plain(problem))
    try:
        result = solve(problem["edges"], time_limit=0 if means == "no time" else None, **arguments(problem))
    except InfeasibleError:
        assert best is None
    except SearchLimitError:
        assert means == "no time" or (best is None and means == "prices and search")
    else:
        assert result.lower_bound <= best <= result.cost == cost_of(problem, result.colors.tolist())
        assert means == "no time" or result.cost == best


problem_is_plain = filling.applies


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_endless_slots_are_as_good_as_many(seed):
    problem = random_problem(random.Random(seed))
    rules = problem["rules"]
    if isinstance(rules.get("max_per_color"), list):
        del rules["max_per_color"]

    def outcome(costs):
        with contextlib.suppress(InfeasibleError):
            # A table is never cut to the slots that theory says are enough.
            result = solve(problem["edges"], costs, rules=Rules(**rules), weights=problem["weights"])
            return result.cost, result.status

    assert outcome(None) == outcome([list(range(1, 40))] * len(problem["edges"]))


@pytest.mark.parametrize("seed", SEEDS)
def test_verify_agrees_with_the_definition(seed):
    rng = random.Random(seed)
    problem = random_problem(rng, slots=7)
    for _ in range(10):
        colors = [rng.randrange(-1, len(row)) for row in rows_of(problem)]
        try:
            cost = verify(problem["edges"], colors, partial=True, **arguments(problem))
        except ColoringError:
            cost = None
        assert cost == cost_of(problem, colors)


@pytest.mark.parametrize("seed", sorted({*SEEDS, 1046}))  # in which a forced task bars the others' slots
def test_a_conflict_cannot_hold_and_has_nothing_to_spare(monkeypatch, seed):
    problem = random_problem(random.Random(seed))
    problem["rules"].pop("balanced", None)
    problem["weights"] = [1] * len(problem["edges"])
    conflicts, find = [], solver.find_conflict
    monkeypatch.setattr(
        solver, "find_conflict", lambda *given: conflicts.append(find(*given)) or conflicts[0]
    )
    with contextlib.suppress(InfeasibleError):
        solve(problem["edges"], **arguments(problem))
    assert bool(conflicts) == (not schedules(problem))
    if not conflicts:
        return
    labels = [*dict.fromkeys(v for edge in problem["edges"] for v in edge), "hall"]

    def holds(tasks, kept):
        given, place = problem["rules"], {task: at for at, task in enumerate(tasks)}
        rules = {"capacity": dict.fromkeys(labels, 99)}
        for kind, owner in kept:
            rule = given.get(kind, 1)
            if kind == "max_per_color":
                rules[kind] = rule
            elif kind not in ("allowed", "fixed", "uses"):
                value = rule.get(labels[owner], 1) if isinstance(rule, dict) else rule
                rules.setdefault(kind, {})[labels[owner]] = value
            elif owner in place:
                rules.setdefault(kind, {})[place[owner]] = rule[owner]
        rows = [rows_of(problem)[task] for task in tasks]
        edges = [problem["edges"][task] for task in tasks]
        return not tasks or bool(schedules({"edges": edges, "costs": rows, "weights": None, "rules": rules}))

    tasks, rules = conflicts[0].tasks.tolist(), conflicts[0].rules
    assert not holds(tasks, rules)
    if not conflicts[0].crowding:
        assert all(holds([other for other in tasks if other != task], rules) for task in tasks)
        assert all(holds(tasks, [other for other in rules if other != rule]) for rule in rules)
