"""Timetables against the plain model for CP-SAT that an engineer would write, on the first goal."""

import itertools
import time
from collections import defaultdict
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

import costcolor
from benchmarks.inputs import timetables
from benchmarks.runs import heading, row

_SECONDS = 10
_COMPARED = [
    *("fairs/forum-14.original", "fairs/tic-13crafc.original", "parents:600:1", "parents:2000:1"),
    *(
        "breaks/mi_n12_pl15_k0",
        "season:12:1",
        "double:20:1",
        "shops/ft10",
        "shops/ta15x15_1os",
        "shops/ta20x20_1os",
    ),
]
Problem = dict[str, Any]


def arguments(problem: Problem) -> dict[str, Any]:
    options = {name: value for name, value in problem.items() if name != "edges"}
    return options | {"graph": problem["edges"], "rules": costcolor.Rules(**problem["rules"])}


def against_cp_sat() -> None:
    heading("Problem", "Tasks", "Goal", "Ours", "Our bound", "Our time", "CP-SAT", "Its time")
    for name in _COMPARED:
        problem = timetables.load(name)
        goal, started = timetables.goals(problem)[0], time.perf_counter()
        result = costcolor.solve(**arguments(problem), time_limit=_SECONDS)
        mine = result.measures[goal], result.bounds[goal], f"{time.perf_counter() - started:.1f} s"
        model = cp_model.CpModel()
        starts = _intervals(model, problem) if goal == "slots" else _choices(model, problem, goal)
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds, solver.parameters.num_workers = _SECONDS, 8
        value = "none"
        if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            colors = list(map(solver.value, starts))
            costcolor.verify(colors=colors, **arguments(problem))
            value = timetables.measures(problem, colors)[goal]
        row(name, f"{len(problem['edges']):,}", goal, *mine, value, f"{solver.wall_time:.1f} s")


def _intervals(model: Any, problem: Problem) -> list[Any]:
    lengths, slots = problem["durations"], timetables.slot_count(problem)
    starts = [model.new_int_var(0, slots - length, "") for length in lengths]
    runs = [model.new_fixed_size_interval_var(*task, "") for task in zip(starts, lengths, strict=True)]
    for tasks in timetables.tasks_of(problem).values():
        model.add_no_overlap(runs[task] for task in tasks)
    for first, second, *_ in problem["rules"].get("before", ()):
        model.add(starts[first] + lengths[first] <= starts[second])
    model.add_max_equality(finish := model.new_int_var(0, slots, ""), [run.end_expr() for run in runs])
    model.minimize(finish)
    return starts


def _choices(model: Any, problem: Problem, goal: str) -> list[Any]:
    rules, slots, edges = problem["rules"], range(timetables.slot_count(problem)), problem["edges"]
    taken = [[model.new_bool_var("") for _ in slots] for _ in edges]
    for task, own in enumerate(taken):
        model.add_exactly_one(own)
        model.add_bool_or(own[slot] for slot in rules.get("allowed", {}).get(task, slots))
    for slot in slots if "max_per_color" in rules else ():
        model.add(
            sum(own[slot] for own in taken) <= int(np.broadcast_to(rules["max_per_color"], len(slots))[slot])
        )
    for pair, slot in itertools.product(timetables.repeats(problem) if "rematch" in rules else (), slots):
        model.add_at_most_one(
            choice for task in pair for choice in taken[task][slot : slot + rules["rematch"] + 1]
        )
    terms = []
    for machine, tasks in timetables.tasks_of(problem).items():
        busy = [sum(taken[task][slot] for task in tasks) for slot in slots]
        for slot in slots:
            model.add(busy[slot] <= (slot not in rules.get("unavailable", {}).get(machine, ())))
        if goal != "breaks":
            terms += _waits(model, problem, machine, busy, goal)
        elif hosted := [task for task in tasks if edges[task][0] == machine]:
            terms += _breaks(
                model, [sum(taken[task][slot] for task in hosted) for slot in slots], rules.get("max_streak")
            )
    model.minimize(sum(terms))
    return [sum(slot * own[slot] for slot in slots) for own in taken]


def _breaks(model: Any, home: list[Any], streak: int | None) -> list[Any]:
    """In a season in which every team plays in every slot."""
    breaks = [model.new_bool_var("") for _ in home[1:]]
    for repeat, (before, after) in zip(breaks, itertools.pairwise(home), strict=True):
        model.add(repeat >= before + after - 1)
        model.add(repeat >= 1 - before - after)
    for first in range(len(home) - streak if streak else 0):
        model.add_linear_constraint(sum(home[first : first + streak + 1]), 1, streak)
    return breaks


def _waits(model: Any, problem: Problem, machine: Any, busy: list[Any], goal: str) -> list[Any]:
    weight, by_day, terms = (
        timetables.per_machine(problem, "waiting_weight", machine, 1),
        defaultdict(list),
        [],
    )
    for day, load in zip(timetables.days(problem), busy, strict=True):
        by_day[day].append(load)
    for loads in by_day.values() if weight else ():
        come, stay, waits, gaps = ([model.new_bool_var("") for _ in loads] for _ in range(4))
        for slot, load in enumerate(loads):
            model.add(come[slot] >= load)
            model.add(stay[slot] >= load)
            model.add(waits[slot] >= come[slot] + stay[slot] - load - 1)
            if slot:
                model.add_implication(come[slot - 1], come[slot])
                model.add_implication(stay[slot], stay[slot - 1])
                model.add(gaps[slot] >= loads[slot - 1] - load + stay[slot] - 1)
        model.add(sum(waits) <= timetables.per_machine(problem, "max_waiting", machine, len(loads)))
        terms.append(weight * sum(waits if goal == "waiting" else gaps))
    return terms


def large() -> None:
    rng, million = np.random.default_rng(0), np.arange(1, 10**6 + 1)
    transfers = {
        "graph": np.argsort(rng.random((10_000, 500)))[:, :2],
        "durations": rng.integers(1, 1001, 10_000),
    }
    tree = {"graph": np.column_stack([million, rng.integers(million)]), "rules": costcolor.Rules(distance=2)}
    soonest = {"costs": "equal", "fewest_colors": True}
    problems = {
        "10,000 transfers of up to 1,000 slots": transfers | soonest,
        "a tree of 10⁶ edges at distance 2": tree | soonest,
    }
    problems |= {
        name: arguments(timetables.load(name))
        for name in ("radio:200000:1", "parents:20000:1", "backups:20000:2")
    }
    heading("Problem", "Goal", "Value", "Bound", "Time")
    for name, options in problems.items():
        started = time.perf_counter()
        result = costcolor.solve(**options, time_limit=30)
        goal = next(iter(result.measures))
        row(
            name,
            goal,
            f"{result.measures[goal]:,}",
            f"{result.bounds[goal]:,}",
            f"{time.perf_counter() - started:.1f} s",
        )
