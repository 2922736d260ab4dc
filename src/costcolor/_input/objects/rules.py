"""Reads the values of `Rules`: labels become numbers, and slots their places in time."""

import numbers
from collections.abc import Hashable, Iterable, Iterator, Sequence, Set, Sized
from functools import cached_property
from typing import Any

import numpy as np

from costcolor._errors import InputError, brief, note
from costcolor._input.objects.costs import listed
from costcolor._input.objects.foreign import is_missing
from costcolor._input.objects.keys import EdgeKeys
from costcolor._input.times.cells import SlotCells
from costcolor._input.times.lengths import as_pause
from costcolor._model.calendar import Calendar
from costcolor._model.costs import Costs
from costcolor._model.demands import Pause
from costcolor._model.edges import EdgeList
from costcolor._model.spans import FOREVER, as_rows
from costcolor._model.text import some
from costcolor._model.types import Array
from costcolor._rules.public import Rules
from costcolor._rules.registry import read_rules
from costcolor._rules.rule import Reading, Rule


def slot_count(costs: Costs, rules: Rules) -> int | None:
    limits = rules.max_per_color
    return len(limits) if costs.slots is None and isinstance(limits, Sized) else costs.slots


def calendar_for(costs: Costs, what: str) -> Calendar:
    if costs.calendar is None:
        raise InputError(
            f"{what} is a time, but the slots are no times; give a number of slots, or name them"
        )
    return costs.calendar


class RuleReader:
    """What `_rules.rule.Reader` describes."""

    def __init__(self, rules: Rules, edge_list: EdgeList, costs: Costs, places: Sequence[str]) -> None:
        self.costs, self.places, self.slot_count = costs, places, slot_count(costs, rules)
        self.helpers: dict[Hashable, int] = {}
        self._rules, self._edge_list = rules, edge_list
        self._keys = EdgeKeys(edge_list)
        self._cells = SlotCells(costs, self.slot_count)
        self._idle: dict[Hashable, None] = {}
        self._moments = None if costs.by_time is None else np.argsort(costs.by_time).tolist()

    def read(self, swap_sides: bool) -> dict[str, Rule]:
        closures = (self._rules.unavailable or {}) if self.places else None
        rules = read_rules(
            vars(Rules()) | vars(self._rules) | {"places": closures, "swap_sides": swap_sides}, self
        )
        if idle := [brief(label) for label in self._idle if str(label) not in self.places]:
            note(f"rules for machines without tasks are not used: {some(idle)}")
        return rules

    @property
    def machines(self) -> int:
        return len(self._edge_list.labels) + len(self.helpers)

    @cached_property
    def _vertices(self) -> dict[Hashable, int]:
        labels = self._edge_list.labels
        return {labels[v]: v for v in np.flatnonzero(np.bincount(self._edge_list.ends.ravel())).tolist()}

    def task(self, rule: str, key: Any) -> int:
        return self._keys.place(tuple(key) if isinstance(key, list) else key, rule)

    def machine(self, label: Any) -> int | None:
        machine = self._vertices.get(label, self.helpers.get(label))
        if machine is None:
            self._idle[label] = None
        return machine

    def helpers_of(self, task: int, labels: Any) -> list[int]:
        if isinstance(labels, tuple):
            is_one = all(isinstance(part, Hashable) for part in labels) and labels in self._vertices
        else:
            is_one = isinstance(labels, str | bytes) or not isinstance(labels, Iterable)
        machines = set(map(self._helper, [labels] if is_one else labels))
        return sorted(machines - set(self._edge_list.ends[task].tolist()))

    def _helper(self, label: Any) -> int:
        if not isinstance(label, Hashable) or is_missing(label):
            raise InputError(f"uses: {brief(label)} cannot name a machine")
        return (
            self._vertices[label]
            if label in self._vertices
            else self.helpers.setdefault(label, self.machines)
        )

    def by_task(self, rule: str, given: Any) -> Iterator[tuple[int, Any]]:
        named = set()
        for key, value in _entries(rule, given):
            if (edge := self.task(rule, key)) in named:
                raise InputError(f"{rule} names the edge {self._edge_list.edge_name(edge)} twice")
            named.add(edge)
            yield edge, value

    def by_machine(self, rule: str, given: Any) -> Iterator[tuple[int, Any]]:
        for label, value in _entries(rule, given):
            if (machine := self.machine(label)) is not None:
                yield machine, value

    def pause(self, rule: str, value: Any) -> Pause:
        pause = as_pause(value, rule)
        if pause.seconds and (calendar := calendar_for(self.costs, rule)).is_regular:
            return Pause(-(-pause.seconds // calendar.length))
        return pause

    def whole_slots(self, rule: str, value: Any) -> int:
        pause = as_pause(value, rule)
        return pause.seconds // calendar_for(self.costs, rule).length if pause.seconds else pause.slots

    def spans(self, rule: str, entries: Iterable[tuple[int, Any]], reading: Reading) -> Array:
        """An entry without any slot has one empty span."""
        listings = [(owner, self._listing(rule, slots, reading)) for owner, slots in entries]
        if self.costs.calendar:
            self._cells.settle((slot for _, slots in listings if type(slots) is list for slot in slots), rule)
        return as_rows(
            ((owner, *run) for owner, slots in listings for run in self._runs(rule, slots, reading)), 3
        )

    def _listing(self, rule: str, slots: Any, reading: Reading) -> Sequence[Any]:
        if reading == "start" or isinstance(slots, str) or not isinstance(slots, Iterable):
            return [slots]
        if isinstance(slots, range) and slots.step == 1 and slots and self._moments is None:
            return slots
        is_times = getattr(getattr(slots, "dtype", None), "kind", "") == "M"
        return list(slots) if is_times or isinstance(slots, Set) else listed(slots, rule)

    def _runs(self, rule: str, slots: Sequence[Any], reading: Reading) -> list[list[int]]:
        if isinstance(slots, range):
            return [[self._moment(rule, slots.start), min(self._moment(rule, slots.stop - 1) + 1, FOREVER)]]
        runs: list[list[int]] = []
        for slot in slots:
            if type(slot) is int or (
                isinstance(slot, numbers.Real) and not isinstance(slot, bool) and not slot % 1
            ):
                first = self._moment(rule, int(slot))  # type: ignore[arg-type]
                if runs and runs[-1][1] == first:
                    runs[-1][1] += 1
                else:
                    runs.append([first, first + 1])
            else:
                runs += [[span.start, span.stop] for span in self._cells.spans(slot, reading, rule)]
        return runs or [[0, 0]]

    def _moment(self, rule: str, slot: int) -> int:
        if slot < 0 or (self.slot_count is not None and slot >= self.slot_count):
            known = "slots count" if self.slot_count is None else f"there are {self.slot_count:,}, counting"
            raise InputError(f"{rule}: there is no slot {slot}; {known} from 0")
        return min(slot, FOREVER) if self._moments is None else self._moments[slot]


def _entries(rule: str, given: Any) -> Iterator[tuple[Any, Any]]:
    if not hasattr(given, "items"):
        raise InputError(f"{rule} must be a dict, not {brief(given)}")
    return ((key, value) for key, value in given.items() if not is_missing(value))
