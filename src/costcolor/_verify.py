"""Checks a colouring from anywhere. It shares no code with the solvers."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np

from costcolor._errors import ColoringError
from costcolor._input.objects.colors import as_colors
from costcolor._input.objects.costs import as_costs
from costcolor._input.objects.graphs import as_edge_list
from costcolor._input.objects.rules import as_rule_set
from costcolor._model.costs import Costs
from costcolor._model.edges import EdgeList
from costcolor._model.exact import exact_sum
from costcolor._model.rules import Rule, Rules, RuleSet
from costcolor._model.text import counted, some
from costcolor._model.types import Array, Number
from costcolor._output.conflicts import Words


def verify(
    graph: Any,
    colors: Any,
    costs: Any = None,
    *,
    rules: Rules | None = None,
    weights: Any = None,
    partial: bool = False,
) -> Number:
    """Return the cost of a colouring, or raise `ColoringError` naming its first fault.

    `colors` has an index into `costs` for each edge: in the order of the edges, or as a dict or pandas
    Series that is keyed like `Result.to_dict()`. With `partial`, an edge may have -1 or None instead.

    >>> verify([("a", "b"), ("b", "c")], [0, 1])
    3
    """
    edge_list = as_edge_list(graph)
    exact = as_costs(costs, weights, edge_list)
    rule_set = as_rule_set(rules, edge_list, exact) or RuleSet.none(len(edge_list.labels))
    indices = as_colors(edge_list, colors, partial)
    _refuse_unpriced(edge_list, exact, rule_set, indices)
    check = _RuleCheck(edge_list, exact, rule_set, indices)
    for fault in chain(check.barred_slots(), check.crowded_machines(), check.slot_sizes()):
        raise ColoringError(fault)
    return exact.number(exact_sum(exact.of_edges(indices)))


def _refuse_unpriced(edge_list: EdgeList, costs: Costs, rules: RuleSet, colors: Array) -> None:
    slots, what = costs.slots, "costs"
    if slots is None and isinstance(rules.max_per_color, np.ndarray):
        slots, what = len(rules.max_per_color), "limits"
    if slots is not None and (beyond := np.flatnonzero(colors >= slots)).size:
        raise ColoringError(
            f"edge {edge_list.edge_name(beyond[0])} has colour {colors[beyond[0]]}, "
            f"but there are only {slots} {what} and colours count from 0"
        )
    if costs.usable is not None:
        usable = costs.usable[(np.arange(len(colors)), colors) if costs.is_table else colors]
        for edge in np.flatnonzero(~usable & (colors >= 0)).tolist():
            slot = costs.slot_name(colors[edge])
            raise ColoringError(f"edge {edge_list.edge_name(edge)} is in slot {slot}, which has no price")


class _RuleCheck:
    """Each check yields its faults."""

    def __init__(self, edge_list: EdgeList, costs: Costs, rules: RuleSet, colors: Array) -> None:
        self._rules = rules
        self._colors = colors
        self._words = Words(edge_list, costs, rules)
        self._vertex_name, self._vertices = edge_list.vertex_name, len(edge_list.labels)
        self._moments = costs.moments(colors)
        rows = rules.occupations(edge_list.ends)
        self._task, self._machine = rows[colors[rows[:, 0]] >= 0].T

    def _broken(self, task: int, rule: Rule) -> str:
        slot = self._words.slot(int(self._moments[task]))
        return f"edge {self._words.task(task)} is in slot {slot}, but {self._words.rule(rule)}"

    def barred_slots(self) -> Iterator[str]:
        for kind in ("fixed", "allowed"):
            owner, first, stop = getattr(self._rules, kind).T
            moment = self._moments[owner]
            for task in np.setdiff1d(owner, owner[(moment < 0) | ((first <= moment) & (moment < stop))]):
                yield self._broken(task, Rule(kind, task))
        away = defaultdict(list)
        for machine, first, stop in self._rules.unavailable.tolist():
            away[machine].append(range(first, stop))
        affected = np.isin(self._machine, list(away))
        for task, machine in zip(
            self._task[affected].tolist(), self._machine[affected].tolist(), strict=True
        ):
            if any(int(self._moments[task]) in span for span in away[machine]):
                yield self._broken(task, Rule("unavailable", machine))

    def crowded_machines(self) -> Iterator[str]:
        """Among a machine's tasks in time order, any `capacity` + 1 in a row must span more than its rest."""
        order = np.lexsort((self._moments[self._task], self._machine))
        task, machine = self._task[order], self._machine[order]
        later = np.arange(len(order))
        earlier = later - self._rules.capacity[machine]
        later = later[(earlier >= 0) & (machine[np.maximum(earlier, 0)] == machine)]
        distance = self._moments[task[later]] - self._moments[task[earlier[later]]]
        faults = later[distance <= self._rules.rest[machine[later]]]
        for at in faults[np.argsort(order[faults])]:
            yield self._crowding(task[earlier[at] : at + 1].tolist(), int(machine[at]))

    def _crowding(self, tasks: list[int], machine: int) -> str:
        words, capacity = self._words, Rule("capacity", machine)
        first, last = self._moments[[tasks[0], tasks[-1]]].tolist()
        if len(tasks) == 1:
            return self._broken(tasks[0], capacity)
        edges = f"edges {some(list(map(words.task, tasks[:-1])))} and {words.task(tasks[-1])}"
        if first != last:
            rules = " and ".join(map(words.rule, [capacity] * (len(tasks) > 2) + [Rule("rest", machine)]))
            return f"{edges} lie in the slots {words.slot(first)} to {words.slot(last)}, but {rules}"
        if len(tasks) == 2 and machine < self._vertices:
            return f"{edges} both have colour {self._colors[tasks[0]]} at vertex {self._vertex_name(machine)}"
        return f"{edges} share slot {words.slot(first)}, but {words.rule(capacity)}"

    def slot_sizes(self) -> Iterator[str]:
        limit = self._rules.max_per_color
        if limit is None and not self._rules.balanced:
            return
        slots, sizes = np.unique(self._moments[self._moments >= 0], return_counts=True)

        def load(at: Any) -> str:
            return f"slot {self._words.slot(int(slots[at]))} has {counted(int(sizes[at]), 'task')}"

        if limit is not None:
            limits = limit[slots] if isinstance(limit, np.ndarray) else np.full(len(slots), limit)
            for at in np.flatnonzero(sizes > limits):
                yield f"{load(at)}, but max_per_color allows {limits[at]:,}"
        if self._rules.balanced and len(sizes) and np.ptp(sizes) > 1:
            yield f"{load(sizes.argmax())} and {load(sizes.argmin())}, but the slots must be balanced"
