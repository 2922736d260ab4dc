"""From `Rules` to arrays: labels become numbers, and slots their places in time."""

import numbers
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Set, Sized
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from costcolor._errors import InputError, brief, note
from costcolor._input.objects.costs import listed
from costcolor._input.objects.foreign import is_missing
from costcolor._input.objects.keys import EdgeKeys
from costcolor._model.costs import Costs
from costcolor._model.edges import EdgeList
from costcolor._model.rules import FOREVER, Rules, RuleSet
from costcolor._model.text import some
from costcolor._model.types import Array

_MAX_COUNT = 1 << 31  # any larger count means the same


def as_rule_set(rules: Any, edge_list: EdgeList, costs: Costs) -> RuleSet | None:
    if rules is None:
        return None
    if not isinstance(rules, Rules):
        raise InputError(f"rules must be a costcolor.Rules, not {brief(rules)}")
    return _Binder(rules, edge_list, costs).rule_set()


def _count(value: Any, what: str) -> int:
    whole = isinstance(value, numbers.Real) and not isinstance(value, bool) and value % 1 == 0
    if not whole or value < 0:
        raise InputError(f"{what} must be a whole number, 0 or more, not {brief(value)}")
    return min(int(value), _MAX_COUNT)


def _rows(rows: Iterable[Any], width: int) -> Array:
    return np.fromiter(chain.from_iterable(rows), np.int64).reshape(-1, width)


class _Binder:
    def __init__(self, rules: Rules, edge_list: EdgeList, costs: Costs) -> None:
        self._rules = rules
        self._edge_list = edge_list
        self._costs = costs
        self._keys = EdgeKeys(edge_list)
        self._helpers: dict[Hashable, int] = {}
        self._idle: dict[Hashable, None] = {}
        self._slots = costs.slots
        if self._slots is None and isinstance(rules.max_per_color, Sized):
            self._slots = len(rules.max_per_color)
        self._moments = None if costs.by_time is None else np.argsort(costs.by_time).tolist()

    def rule_set(self) -> RuleSet:
        if not isinstance(self._rules.balanced, bool | np.bool_):
            raise InputError(f"balanced must be True or False, not {brief(self._rules.balanced)}")
        uses = self._uses()
        rule_set = RuleSet(
            self._by_machine("capacity", 1),
            self._by_machine("rest", 0),
            self._spans("unavailable", self._machine_entries("unavailable")),
            self._spans("allowed", self._edge_entries("allowed")),
            self._spans("fixed", ((edge, [slot]) for edge, slot in self._edge_entries("fixed"))),
            uses,
            self._limit(),
            bool(self._rules.balanced),
            list(self._helpers),
        )
        if self._idle:
            note(f"rules for machines without tasks are not used: {some(list(map(brief, self._idle)))}")
        return rule_set

    @cached_property
    def _vertices(self) -> dict[Hashable, int]:
        labels = self._edge_list.labels
        return {labels[v]: v for v in np.flatnonzero(np.bincount(self._edge_list.ends.ravel())).tolist()}

    def _entries(self, rule: str) -> Iterable[tuple[Any, Any]]:
        given = getattr(self._rules, rule)
        if given is not None and not hasattr(given, "items"):
            raise InputError(f"{rule} must be a dict, not {brief(given)}")
        return (
            () if given is None else ((key, value) for key, value in given.items() if not is_missing(value))
        )

    def _edge_entries(self, rule: str) -> Iterator[tuple[int, Any]]:
        named = set()
        for key, value in self._entries(rule):
            edge = self._keys.place(key, rule)
            if edge in named:
                raise InputError(f"{rule} names the edge {self._edge_list.edge_name(edge)} twice")
            named.add(edge)
            yield edge, value

    def _machine_entries(self, rule: str) -> Iterator[tuple[int, Any]]:
        for label, value in self._entries(rule):
            machine = self._vertices.get(label, self._helpers.get(label))
            if machine is None:
                self._idle[label] = None
            else:
                yield machine, value

    def _by_machine(self, rule: str, default: int) -> Array:
        given = getattr(self._rules, rule)
        values = np.full(len(self._edge_list.labels) + len(self._helpers), default, np.int64)
        if hasattr(given, "items"):
            for machine, value in self._machine_entries(rule):
                values[machine] = _count(value, f"a machine's {rule}")
        elif given is not None:
            values[:] = _count(given, rule)
        return values

    def _uses(self) -> Array:
        rows = []
        for edge, labels in self._edge_entries("uses"):
            machines = set(map(self._machine, [labels] if self._is_one_machine(labels) else labels))
            rows += [
                (edge, machine) for machine in sorted(machines - set(self._edge_list.ends[edge].tolist()))
            ]
        return _rows(rows, 2)

    def _is_one_machine(self, value: Any) -> bool:
        if isinstance(value, tuple):
            return all(isinstance(part, Hashable) for part in value) and value in self._vertices
        return isinstance(value, str | bytes) or not isinstance(value, Iterable)

    def _machine(self, label: Any) -> int:
        if not isinstance(label, Hashable) or is_missing(label):
            raise InputError(f"uses: {brief(label)} cannot name a machine")
        if label in self._vertices:
            return self._vertices[label]
        return self._helpers.setdefault(label, len(self._edge_list.labels) + len(self._helpers))

    def _limit(self) -> int | Array | None:
        given = self._rules.max_per_color
        if not isinstance(given, Sized) or isinstance(given, str):
            return None if given is None else _count(given, "max_per_color")
        limits = np.array(
            [_count(limit, "max_per_color") for limit in listed(given, "max_per_color")], np.int64
        )
        if len(limits) != self._slots:
            raise InputError(f"max_per_color has {len(limits):,} limits for {self._slots:,} slots")
        return limits if self._costs.by_time is None else limits[self._costs.by_time]

    def _spans(self, rule: str, entries: Iterable[tuple[int, Any]]) -> Array:
        spans = _rows(((owner, *span) for owner, slots in entries for span in self._runs(rule, slots)), 3)
        return spans[spans[:, 1] < spans[:, 2]] if rule == "unavailable" else spans

    def _runs(self, rule: str, slots: Any) -> list[list[int]]:
        """The slots as spans. No slots at all are one empty span."""
        if isinstance(slots, range) and slots.step == 1 and slots and self._moments is None:
            return [[self._moment(rule, slots.start), min(self._moment(rule, slots.stop - 1) + 1, FOREVER)]]
        if isinstance(slots, str) or not isinstance(slots, Iterable):
            slots = [slots]
        runs: list[list[int]] = []
        slots = slots if isinstance(slots, Set) else listed(slots, rule)
        if rule != "fixed" and self._named:  # a name that several slots have means them all
            slots = [
                same
                for slot in slots
                for same in (self._named.get(slot) if isinstance(slot, str) else None) or [slot]
            ]
        for slot in slots:
            moment = self._moment(rule, slot)
            if runs and runs[-1][1] == moment:
                runs[-1][1] += 1
            else:
                runs.append([moment, moment + 1])
        return runs or [[0, 0]]

    @cached_property
    def _named(self) -> dict[str, list[int]]:
        named = defaultdict(list)
        for slot, name in enumerate(self._costs.names or ()):
            named[name].append(slot)
        return named

    def _moment(self, rule: str, slot: Any) -> int:
        if type(slot) is not int:
            slot = self._index(rule, slot)
        if slot < 0 or (self._slots is not None and slot >= self._slots):
            known = "slots count" if self._slots is None else f"there are {self._slots:,}, counting"
            raise InputError(f"{rule}: there is no slot {slot}; {known} from 0")
        return min(slot, FOREVER) if self._moments is None else self._moments[slot]

    def _index(self, rule: str, slot: Any) -> int:
        if isinstance(slot, numbers.Real) and not isinstance(slot, bool) and slot % 1 == 0:
            return int(slot)  # type: ignore[call-overload,no-any-return]
        found = self._named.get(str(slot), [])
        if len(found) != 1:
            fault = f"{len(found)} slots have the name" if found else "there is no slot"
            raise InputError(f"{rule}: {fault} {brief(slot)}; name a slot once, or by its index")
        return found[0]
