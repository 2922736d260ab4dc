"""Says in the user's words why there is no schedule."""

from costcolor._model.conflict import Conflict
from costcolor._model.costs import Costs
from costcolor._model.edges import EdgeList
from costcolor._model.rules import FOREVER, Rule, RuleSet
from costcolor._model.text import counted, printable, shortened, some
from costcolor._model.types import Array

_ADVICE = "To place as many tasks as fit, pass partial=True (--partial)"


class Words:
    """Names for the machines, slots and rules of one problem."""

    def __init__(self, edge_list: EdgeList, costs: Costs, rules: RuleSet) -> None:
        self.task = edge_list.edge_name
        self._labels = edge_list.labels
        self._costs = costs
        self._rules = rules

    def machine(self, machine: int) -> str:
        vertices = len(self._labels)
        label = self._labels[machine] if machine < vertices else self._rules.helpers[machine - vertices]
        return shortened(printable(str(label)), 60)

    def slot(self, moment: int) -> str:
        return self._costs.slot_name(
            moment if self._costs.by_time is None else int(self._costs.by_time[moment])
        )

    def slots(self, spans: Array, owner: int) -> str:
        runs = sorted(
            (first, stop) for first, stop in spans[spans[:, 0] == owner, 1:].tolist() if first < stop
        )
        texts = [
            self.slot(first)
            + ("" if stop == first + 1 else " on" if stop == FOREVER else f" to {self.slot(stop - 1)}")
            for first, stop in runs
        ]
        return (
            f"slot{'s' * (len(runs) > 1 or runs[0][1] > runs[0][0] + 1)} {some(texts)}" if runs else "no slot"
        )

    def rule(self, rule: Rule) -> str:
        rules, owner = self._rules, rule.owner
        match rule.kind:
            case "capacity":
                return f"{self.machine(owner)} can do {counted(int(rules.capacity[owner]), 'task')} at once"
            case "rest":
                return f"{self.machine(owner)} needs a rest of {counted(int(rules.rest[owner]), 'slot')}"
            case "unavailable":
                return f"{self.machine(owner)} is unavailable in {self.slots(rules.unavailable, owner)}"
            case "allowed":
                return f"{self.task(owner)} is allowed in {self.slots(rules.allowed, owner)}"
            case "fixed":
                return f"{self.task(owner)} is fixed to {self.slots(rules.fixed, owner)}"
            case "uses":
                helpers = rules.uses[rules.uses[:, 0] == owner, 1].tolist()
                return f"{self.task(owner)} also uses {some(list(map(self.machine, helpers)))}"
            case "max_per_color":
                limit = rules.max_per_color
                most = counted(limit, "task") if isinstance(limit, int) else "its limit"
                return f"a slot holds at most {most} (max_per_color)"
        return "the slots must be balanced"


def explain(conflict: Conflict, words: Words, rules: RuleSet) -> str:
    count, crowding = len(conflict.tasks), conflict.crowding
    tasks = some(list(map(words.task, conflict.tasks[:12].tolist())), count, 12)
    # That a machine does one task at a time goes without saying.
    usual = [rule for rule in conflict.rules if rule.kind == "capacity" and rules.capacity[rule.owner] == 1]
    stated = [rule for rule in conflict.rules if rule.kind != "capacity" or rules.capacity[rule.owner] != 1]
    if crowding and crowding.machine >= 0:
        room = f"room for only {crowding.room:,} in" if crowding.room != crowding.slots else "only"
        free = counted(crowding.slots, "free slot")
        cause = f"{words.machine(crowding.machine)} has {counted(count, 'task')} but {room} {free}: {tasks}"
    elif count == 1:
        cause = f"the task {tasks} can take none of the {counted(conflict.slots, 'slot')}"
    elif crowding:
        slots = counted(crowding.slots, "slot")
        cause = f"{count:,} tasks have {slots} with room for only {crowding.room:,}: {tasks}"
    else:
        at = f" at {some([words.machine(rule.owner) for rule in usual[:12]], len(usual), 12)}" * bool(usual)
        cause = f"{count:,} tasks{at} do not fit into {counted(conflict.slots, 'slot')} together: {tasks}"
    reasons = "; ".join(map(words.rule, stated[:12])) + f"; and {len(stated) - 12:,} more" * (
        len(stated) > 12
    )
    return f"{cause}. " + f"The rules involved: {reasons}. " * bool(stated) + _ADVICE
