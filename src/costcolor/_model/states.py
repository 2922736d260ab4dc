"""A schedule as plain data, and back from that of any format version."""

from dataclasses import fields
from typing import Any

import numpy as np

from costcolor._model.calendar import Calendar
from costcolor._model.costs import Costs
from costcolor._model.demands import Count, Demands
from costcolor._model.edges import EdgeList
from costcolor._model.exact import Unit, exact_sum
from costcolor._model.goals import Aims, Earlier
from costcolor._model.plan import Plan
from costcolor._model.schedule import Schedule
from costcolor._model.setting import Setting

_PUBLIC = ("cost", "lower_bound", "gap", "status", "measures", "bounds")


def _fields(value: Any) -> dict[str, Any]:
    return {field.name: getattr(value, field.name) for field in fields(value)}


def schedule_state(schedule: Schedule) -> dict[str, Any]:
    setting, demands = schedule._setting, schedule._demands
    calendar, aims = setting.costs.calendar, setting.aims
    parts = {
        "edge_list": setting.edge_list.state(),
        "costs": _fields(setting.costs) | {"calendar": calendar and _fields(calendar)},
        "aims": _fields(aims)
        | {"priority_unit": tuple(aims.priority_unit), "previous": aims.previous and tuple(aims.previous)},
    }
    return {
        "setting": _fields(setting) | parts,
        "demands": demands
        and _fields(demands)
        | {"counts": list(map(tuple, demands.counts)), "waiting_unit": tuple(demands.waiting_unit)},
        "plan": _fields(schedule._plan),
        "public": {name: getattr(schedule, name) for name in _PUBLIC},
    }


def schedule_parts(state: dict[str, Any]) -> tuple[Setting, Demands | None, Plan]:
    if "plan" not in state:
        return _before_version_3(state)
    setting, demands = state["setting"], state["demands"]
    costs, aims = setting["costs"], setting["aims"]
    previous = aims["previous"] and Earlier(*aims["previous"])
    parts = {
        "edge_list": EdgeList.from_state(setting["edge_list"]),
        "costs": Costs(**costs | {"calendar": costs["calendar"] and Calendar(**costs["calendar"])}),
        "aims": Aims(**aims | {"priority_unit": Unit(*aims["priority_unit"]), "previous": previous}),
    }
    if demands:
        counts = tuple(Count(*count) for count in demands["counts"])
        demands = Demands(**demands | {"counts": counts, "waiting_unit": Unit(*demands["waiting_unit"])})
    return Setting(**setting | parts), demands, Plan(**state["plan"])


def _before_version_3(state: dict[str, Any]) -> tuple[Setting, Demands | None, Plan]:
    """Version 1 holds the model's objects, and version 2 their fields."""
    from fractions import Fraction

    edge_list, costs, rules = state["_edge_list"], state["_costs"], state.get("_rules")
    edge_list = edge_list if isinstance(edge_list, EdgeList) else EdgeList.from_state(edge_list)
    costs = costs if isinstance(costs, Costs) else Costs(**costs)
    colors, least = state["colors"], state.get("min_unplaced", 0)
    cost = exact_sum(costs.of_edges(colors))
    bound = (
        min(round(Fraction(state["lower_bound"]) * costs.unit.denominator), cost - 1)
        if state["gap"]
        else cost
    )
    left_out = int(np.count_nonzero(colors < 0))
    values = ({"unplaced": left_out} if left_out else {}) | {"cost": cost}
    bounds = {goal: least if goal == "unplaced" else bound for goal in values}
    helpers = rules["helpers"] if rules else ()
    setting = Setting(
        edge_list, costs, None, Aims(tuple(values)), helpers, in_time=state.get("_to_finish", False)
    )
    return (
        setting,
        Demands(**rules) if rules else None,
        Plan(colors, values, bounds, state["min_colors"], least),
    )
