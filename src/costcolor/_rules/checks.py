"""Finds the faults of a schedule from anywhere. It shares no code with the solvers."""

from collections.abc import Iterator

import numpy as np

from costcolor._model.spans import spread
from costcolor._model.types import Array
from costcolor._rules.kinds.places import Places
from costcolor._rules.rule_set import RuleSet


def faults(rules: RuleSet, colors: Array, swapped: Array | None, place: Array | None) -> Iterator[str]:
    """Only the first is sure to come: later checks take it that the earlier ones have passed."""
    yield from _out_of_range(rules, colors)
    timetable = rules.setting.timetable(rules.demands, colors, swapped)
    yield from _in_unusable_slots(rules, timetable.start)
    if timetable.swapped.any() and not rules.setting.aims.swap_sides:
        yield "home and away are swapped, but swap_sides is not set"
    yield from rules.faults(timetable)
    if place is not None and (places := rules.find(Places)):
        yield from places.misplaced(timetable, place, rules.words)


def _out_of_range(rules: RuleSet, colors: Array) -> Iterator[str]:
    setting, words, limits = rules.setting, rules.words, rules.demands.max_per_color
    slots, what = setting.costs.slots, "costs" if setting.costs.are_prices else "slots"
    if slots is None and isinstance(limits, np.ndarray):
        slots, what = len(limits), "limits"
    if slots is not None:
        for task in np.flatnonzero(colors >= slots).tolist():
            fault = f"has colour {colors[task]}, but there are only {slots} {what} and colours count from 0"
            yield f"{words.noun} {words.task(task)} {fault}"
        for task in np.flatnonzero(
            (colors >= 0) & (setting.costs.moments(colors) + setting.lengths > slots)
        ).tolist():
            yield (
                f"{words.noun} {words.task(task)} lasts {setting.lengths[task]:,} "
                "slots, and runs past the last one"
            )


def _in_unusable_slots(rules: RuleSet, start: Array) -> Iterator[str]:
    costs, words, lengths = rules.setting.costs, rules.words, rules.setting.lengths * (start >= 0)
    if costs.usable is not None:
        task, slot = spread(start, lengths)
        for at in np.flatnonzero(~costs.in_time(costs.usable)[(task, slot) if costs.is_table else slot]):
            yield f"{words.noun} {words.task(task[at])} is in slot {words.slot(slot[at])}, which has no price"
    if costs.calendar is not None:
        holes = np.append(costs.calendar.holes, len(costs.calendar.start))
        following = holes[np.searchsorted(holes, start, "right")]
        for long in np.flatnonzero(following < start + lengths).tolist():
            yield (
                f"{words.noun} {words.task(long)} would run through the break "
                f"before slot {words.slot(following[long])}"
            )
