"""From the arguments that `solve` and `verify` share to a problem in the model's terms."""

import datetime
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from costcolor._errors import InputError, brief, note
from costcolor._input.objects.costs import amounts, as_costs, listed
from costcolor._input.objects.foreign import is_missing, is_whole
from costcolor._input.objects.graphs import as_edge_list
from costcolor._input.objects.keys import EdgeKeys
from costcolor._model.costs import Costs
from costcolor._model.edges import EdgeList
from costcolor._model.exact import Unit
from costcolor._model.goals import CHANGES, CHOSEN_GOALS, Aims
from costcolor._model.setting import Setting
from costcolor._model.text import some, time_text
from costcolor._model.types import Array
from costcolor._rules.public import Rules
from costcolor._rules.rule import Rule, listing
from costcolor._rules.rule_set import RuleSet

_MAX_PLACES = 100_000


def as_problem(
    graph: Any,
    costs: Any,
    *,
    rules: Rules | None = None,
    weights: Any = None,
    partial: bool = False,
    fewest_colors: bool = False,
    slots: Any = None,
    durations: Any = None,
    priorities: Any = None,
    previous: Any = None,
    minimize: Any = None,
    swap_sides: bool = False,
    places: Any = None,
) -> RuleSet:
    edge_list = as_edge_list(graph)
    exact = as_costs(costs, weights, edge_list, slots)
    goals = ("unplaced",) * bool(partial) + ("slots",) * bool(fewest_colors) + _goals(minimize) + ("cost",)
    aims = Aims(goals, swap_sides=bool(swap_sides))
    if priorities is not None:
        numerators, denominator, kind = amounts(priorities, "priorities", edge_list)
        aims = replace(aims, priorities=numerators, priority_unit=Unit(denominator, kind))
        if not partial:
            note("priorities say which tasks to leave out, so they count only with partial=True (--partial)")
    setting = Setting(
        edge_list, exact, _durations(durations, edge_list, exact), aims, places=as_places(places)
    )
    if previous is not None:
        from costcolor._input.schedules.given import earlier_schedule

        aims = replace(aims, previous=earlier_schedule(previous, setting))
        setting = replace(setting, aims=aims)
    elif changes := [goal for goal in goals if goal in CHANGES]:
        raise InputError(f"the goal {changes[0]!r} needs an earlier schedule as previous= (--previous)")
    found: dict[str, Rule] = {}
    if rules is not None and not isinstance(rules, Rules):
        raise InputError(f"rules must be a costcolor.Rules, not {brief(rules)}")
    if rules or setting.places or swap_sides or not aims.are_classic or setting.durations is not None:
        from costcolor._input.objects.rules import RuleReader

        reader = RuleReader(rules or Rules(), edge_list, exact, setting.places)
        found = reader.read(aims.swap_sides)
        setting = replace(setting, helpers=list(reader.helpers))
    in_time = (
        any(rule.in_force and rule.tells_slots_apart for rule in found.values())
        or exact.is_table
        or setting.durations is not None
        or not aims.are_classic
        or (slots is not None and fewest_colors and exact.are_prices)
    )
    return RuleSet(replace(setting, in_time=in_time), found)


def as_places(places: Any) -> list[str]:
    if places is None:
        return []
    if is_whole(places) and 0 < places <= _MAX_PLACES:
        return [f"Place {number + 1}" for number in range(places)]
    if not isinstance(places, Iterable):
        raise InputError(
            f"places must be a list of names or a number from 1 to {_MAX_PLACES:,}, not {brief(places)}"
        )
    names = [str(name).strip() for name in (places.split(",") if isinstance(places, str) else places)]
    if not names or not all(names) or len(set(names)) < len(names):
        raise InputError(f"each place needs a name of its own, but they are {brief(names)}")
    return names


def _goals(minimize: Any) -> tuple[str, ...]:
    goals = (
        [minimize] if isinstance(minimize, str) else [] if minimize is None else listing("minimize", minimize)
    )
    for goal in goals:
        if goal not in CHOSEN_GOALS or goals.count(goal) > 1:
            raise InputError(
                f"minimize takes each of {', '.join(CHOSEN_GOALS)} at most once, not {brief(goal)}"
            )
    return tuple(goals)


def _durations(given: Any, edge_list: EdgeList, costs: Costs) -> Array | None:
    if given is None:
        return None
    from costcolor._input.objects.rules import calendar_for
    from costcolor._input.times.lengths import as_pause

    tasks = len(edge_list.ends)
    if isinstance(given, str | datetime.timedelta) or is_whole(given):
        given = [given] * tasks
    elif type(given) is np.ndarray and given.dtype.kind == "m":
        given = list(given)
    values = listed(EdgeKeys(edge_list).in_order(given, "durations"), "durations", tasks)
    if len(values) != tasks:
        raise InputError(f"there are {len(values):,} durations for {tasks:,} edges")
    lengths, rounded = np.ones(tasks, np.int64), set()
    for task, value in enumerate(values):
        if type(value) is int and 0 < value < 1 << 31:
            lengths[task] = value
        elif not is_missing(value):
            what = f"the duration of {edge_list.edge_name(task)}"
            slots, seconds = as_pause(value, what)
            if not slots and not seconds:
                raise InputError(f"{what} must be more than 0")
            size = calendar_for(costs, what).length if seconds else 1
            lengths[task] = slots or -(-seconds // size)
            rounded |= {seconds} if seconds % size else set()
    if rounded and costs.calendar:
        texts = some(list(map(time_text, sorted(rounded))))
        note(f"a slot lasts {time_text(costs.calendar.length)}, so these durations are rounded up: {texts}")
    return lengths if (lengths > 1).any() else None
