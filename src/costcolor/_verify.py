"""The public `verify`."""

from typing import Any

import numpy as np

from costcolor._errors import ColoringError, InputError, brief
from costcolor._input.objects.costs import listed
from costcolor._input.problem import as_problem
from costcolor._model.exact import exact_sum
from costcolor._model.goals import MEASURES
from costcolor._model.plan import Plan
from costcolor._model.schedule import Schedule
from costcolor._model.types import Array, Number
from costcolor._rules.public import Rules
from costcolor._rules.rule_set import RuleSet


def verify(
    graph: Any,
    colors: Any,
    costs: Any = None,
    *,
    rules: Rules | None = None,
    weights: Any = None,
    partial: bool = False,
    slots: Any = None,
    durations: Any = None,
    priorities: Any = None,
    previous: Any = None,
    minimize: Any = None,
    swap_sides: bool = False,
    places: Any = None,
    fewest_colors: bool = False,
    swapped: Any = None,
) -> Number:
    """Return the cost of a schedule, or raise `ColoringError` naming its first fault.

    `colors` has an index into `costs` for each edge: in the order of the edges, or as a dict or pandas
    Series that is keyed like `Result.to_dict()`. With `partial`, an edge may have -1 or None instead, and
    with `swap_sides`, `swapped` says which edges are turned round. `colors` may also be a `Result`, or a
    schedule's file or dataframe. The other arguments are those of `solve`.

    >>> verify([("a", "b"), ("b", "c")], [0, 1])
    3
    """
    problem = as_problem(
        graph,
        costs,
        rules=rules,
        weights=weights,
        partial=partial,
        fewest_colors=fewest_colors,
        slots=slots,
        durations=durations,
        priorities=priorities,
        previous=previous,
        minimize=minimize,
        swap_sides=swap_sides,
        places=places,
    )
    return checked(problem, colors, swapped).cost


def checked(problem: RuleSet, schedule: Any, swapped: Any = None) -> Schedule:
    """The schedule with its measures. Nothing is known of bounds, so they are only copies of those."""
    from costcolor._input.schedules.given import given_schedule
    from costcolor._rules.checks import faults

    problem, setting = problem.with_capacities(), problem.setting
    colors, turned, names = given_schedule(schedule, setting)
    if swapped is not None:
        turned = np.array(listed(swapped, "swapped", setting.tasks), bool)
        if turned.shape != colors.shape:
            raise InputError(f"swapped has {len(turned):,} entries for {setting.tasks:,} edges")
    place = _place_numbers(names, problem) if names and setting.places else None
    for fault in faults(problem, colors, turned, place):
        raise ColoringError(fault)
    timetable = setting.timetable(problem.demands, colors, turned)
    values = {goal: MEASURES[goal](timetable, setting.aims) for goal in setting.aims.goals[:-1]}
    values["cost"] = exact_sum(setting.costs.of_edges(colors, setting.durations))
    return Schedule(setting, problem.demands, Plan(colors, values, values, swapped=turned, place=place))


def _place_numbers(names: list[str], problem: RuleSet) -> Array:
    number = {name: at for at, name in enumerate(problem.setting.places)} | {"": -1}
    for task, name in enumerate(names):
        if name not in number:
            raise ColoringError(
                f"task {problem.words.task(task)} has the place {brief(name)}, which is none of the places"
            )
    return np.array(list(map(number.__getitem__, names)))
