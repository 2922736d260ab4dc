"""The rules of one call."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from costcolor._model.conflict import Clause
from costcolor._model.demands import Demands
from costcolor._model.setting import Setting
from costcolor._model.timetable import Timetable
from costcolor._model.types import Array
from costcolor._rules.kinds.absences import Avoid, Unavailable
from costcolor._rules.kinds.distance import Distance
from costcolor._rules.kinds.limits import Limits, MaxPerDay
from costcolor._rules.kinds.load import Capacity, Rest
from costcolor._rules.kinds.pairs import Apart, Before, Rematch
from costcolor._rules.kinds.places import Places
from costcolor._rules.kinds.sides import EvenSides, MaxStreak
from costcolor._rules.kinds.slot_sizes import Balanced, MaxPerColor
from costcolor._rules.kinds.timelines import MaxDays, MaxWaiting, WaitingWeight
from costcolor._rules.kinds.uses import Uses
from costcolor._rules.kinds.windows import Allowed, Fixed
from costcolor._rules.rule import Reader, Rule
from costcolor._rules.words import Words

_R = TypeVar("_R", bound=Rule)

# In the order in which they are read, handed on and checked. `uses` may name new machines, so it is first,
# and the rules that add unnamed ones come after those that set a value for each machine.
KINDS: tuple[type[Rule], ...] = (
    *(Uses, Fixed, Allowed, Unavailable, Capacity, Rest, MaxPerColor, Places, Balanced),
    *(MaxPerDay, Limits, MaxDays, MaxWaiting, Before, Apart, Rematch, Distance, MaxStreak, EvenSides),
    *(WaitingWeight, Avoid),
)


def read_rules(given: dict[str, Any], reader: Reader) -> dict[str, Rule]:
    """From the value of each kind, by its name. The capacities are always there."""
    rules = {}
    for kind in KINDS:
        value = given[kind.name]
        if value is not None or kind is Capacity:
            rule = kind.read(1 if value is None else value, reader)
            if len(rule.rows) or kind is Capacity:
                columns = getattr(value, "columns", "") if isinstance(value, dict) else ""
                rules[kind.name] = replace(rule, columns=columns and f" ({columns})")
    return rules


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
