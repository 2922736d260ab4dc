"""How good a schedule is known to be: in one line, and in plain words."""

import math

import numpy as np

from costcolor._model.schedule import Schedule
from costcolor._model.text import counted, number_text

GOAL_NAMES = {
    "unplaced": "Left out",
    "slots": "Slots needed",
    "waiting": "Slots spent waiting",
    "gaps": "Gaps between tasks",
    "breaks": "Breaks (two games in a row at home, or away)",
    "moves": "Moved since the earlier schedule",
    "swaps": "Home and away changed since the earlier schedule",
    "avoided": "At a time that someone would rather avoid",
    "cost": "Cost",
}


def percent(fraction: float) -> str:
    """Rounded up, so that "within" stays true."""
    places = 1 if fraction >= 0.001 else min(-math.floor(math.log10(100 * fraction)), 4)
    return f"{math.ceil(round(100 * fraction * 10**places, 9) or 1) / 10**places:.{places}f}%"


def nouns(result: Schedule) -> tuple[str, str]:
    """Whoever has slots that are times, or goals for people, does not think of a graph."""
    setting = result._setting
    of_graphs = setting.costs.calendar is None and setting.aims.are_classic and setting.durations is None
    return ("edge", "colour") if of_graphs else ("task", "slot")


def summary(result: Schedule) -> str:
    setting, measures, bounds = result._setting, result.measures, result.bounds
    task, slot = nouns(result)
    slots, unplaced = counted(result.num_colors, slot), int(np.count_nonzero(result.colors < 0))
    if setting.in_time and result._timetable.finish != result.num_colors:
        slots += f" within the first {result._timetable.finish:,}" + " slots" * (slot != "slot")
    if "slots" in measures:
        proven = measures["slots"] == bounds["slots"]
        slots += " (the fewest possible)" if proven else f" (at least {bounds['slots']:,} are needed)"
    if unplaced and setting.aims.priorities is None:
        least = (
            "the fewest possible"
            if unplaced == result.min_unplaced
            else f"at least {result.min_unplaced:,} must be"
        )
        slots += f", {unplaced:,} unplaced ({least})"
    elif unplaced:
        slots += f", {unplaced:,} unplaced (priority {_standing(result, 'unplaced')})"
    parts = [
        f"{goal} {_standing(result, goal)}" for goal in measures if goal not in ("unplaced", "slots", "cost")
    ]
    verdict = (
        "optimal"
        if result.status == "optimal"
        else f"the least for as many {task}s"
        if unplaced
        else "the least"
    )
    if result.gap:
        verdict = f"within {percent(result.gap)} of optimal (lower bound {number_text(result.lower_bound)})"
    if setting.costs.are_prices or not parts:
        parts.append(f"cost {number_text(result.cost)}, {verdict}")
    return f"{counted(len(result.colors) - unplaced, task)} in {slots}: {'; '.join(parts)}"


def _standing(result: Schedule, goal: str) -> str:
    value, bound = result.measures[goal], result.bounds[goal]
    known = (
        "the least possible"
        if value == bound
        else f"at least {number_text(bound)}"
        if bound
        else "the least found"
    )
    return f"{number_text(value)}, {known}"


def findings(result: Schedule) -> list[tuple[str, str, str]]:
    """For each goal: its name, its value, and what is known of a better one."""
    setting, found = result._setting, list[tuple[str, str, str]]()
    for goal, value in result.measures.items():
        name, bound = GOAL_NAMES[goal], result.bounds[goal]
        if goal == "unplaced" and setting.aims.priorities is not None:
            name += ", by priority"
        if goal == "cost" and not setting.costs.are_prices:
            name = "Lateness (the sum of the slots' numbers)"
        known = (
            f"None can go below {number_text(bound)}; a better one may exist."
            if bound
            else "A better one may exist."
        )
        if value == bound:
            known = "The best possible" + ", given the lines above" * bool(found) + "."
        found.append((name, number_text(value), known))
    return found


def headline(result: Schedule) -> str:
    unproven = [goal for goal, value in result.measures.items() if value != result.bounds[goal]]
    if not unproven:
        return "It keeps every rule, and it is proven that no schedule is better."
    if unproven != ["cost"]:
        return "It keeps every rule. It is the best that was found, but a better one may exist."
    if result._setting.costs.are_prices or len(result.measures) == 1:
        return f"It keeps every rule, and its cost is within {percent(result.gap)} of the best possible."
    return "It keeps every rule, and no schedule meets its goals better. Some tasks could perhaps be earlier."
