"""Every kind of rule."""

from dataclasses import replace
from typing import Any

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
