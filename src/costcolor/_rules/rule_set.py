"""The rules of one call."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from costcolor._model.conflict import Clause
from costcolor._model.demands import Demands
from costcolor._model.setting import Setting
from costcolor._model.timetable import Timetable
from costcolor._model.types import Array
from costcolor._rules.kinds.load import Capacity
from costcolor._rules.rule import Rule
from costcolor._rules.words import Words

_R = TypeVar("_R", bound=Rule)


@dataclass(frozen=True, eq=False)
class RuleSet:
    setting: Setting
    rules: dict[str, Rule]

    @cached_property
    def demands(self) -> Demands:
        kinds = frozenset(name for name, rule in self.rules.items() if rule.in_force)
        demands = replace(Demands.none(len(self.setting.edge_list.labels), self.setting.helpers), kinds=kinds)
        for rule in self.rules.values():
            demands = rule.hand(demands, self.setting)
        return demands

    @cached_property
    def words(self) -> Words:
        return Words(self.setting)

    @property
    def hereditary(self) -> bool:
        return all(rule.hereditary for rule in self.rules.values())

    def with_capacities(self) -> "RuleSet":
        """A plain call does without them."""
        if Capacity.name in self.rules:
            return self
        return replace(self, rules={Capacity.name: Capacity.usual(self.setting.machines)})

    def find(self, kind: type[_R]) -> _R | None:
        rule = self.rules.get(kind.name)
        return rule if isinstance(rule, kind) else None

    def faults(self, timetable: Timetable) -> Iterator[str]:
        for rule in self.rules.values():
            yield from rule.faults(timetable, self.words)

    def explain(self, clause: Clause) -> str:
        return self.rules[clause.kind].explain(clause.owner, self.words)

    def clauses(self, tasks: Array) -> list[Clause]:
        """Those that concern these tasks. The capacities are last, since they go without saying."""
        task, machine = self.demands.occupations(self.setting.edge_list.ends).T
        machines = np.unique(machine[np.isin(task, tasks)])
        latest_first = list(reversed(self.rules.values()))
        rules = sorted(latest_first, key=lambda rule: isinstance(rule, Capacity))
        return [
            Clause(rule.name, owner) for rule in rules for owner in rule.clauses(tasks, machines).tolist()
        ]

    def keeping(self, clauses: Iterable[Clause]) -> "RuleSet":
        owners: dict[str, list[int]] = defaultdict(list, {Capacity.name: []})
        for kind, owner in clauses:
            owners[kind].append(owner)
        return replace(
            self,
            rules={name: rule.keeping(owners[name]) for name, rule in self.rules.items() if name in owners},
        )
