"""Says in the user's words, and in a few lines, why there is no schedule."""

from costcolor._model.conflict import Conflict
from costcolor._model.text import counted, some
from costcolor._rules.rule_set import RuleSet

_ADVICE = "To place as many tasks as fit, pass partial=True (--partial)"
_LIST_WIDTH = 150  # characters


def explain(conflict: Conflict, rules: RuleSet) -> str:
    count, crowding, words = len(conflict.tasks), conflict.crowding, rules.words
    tasks = _listing(list(map(words.task, conflict.tasks[:12].tolist())), count)
    # That a machine does one task at a time goes without saying.
    usual = [c for c in conflict.rules if c.kind == "capacity" and rules.demands.capacity[c.owner] == 1]
    stated = [c for c in conflict.rules if c.kind != "capacity" or rules.demands.capacity[c.owner] != 1]
    if crowding and crowding.machine >= 0:
        room = f"room for only {crowding.room:,} in" if crowding.room != crowding.slots else "only"
        free = counted(crowding.slots, "free slot")
        cause = f"{words.machine(crowding.machine)} has {counted(count, 'task')} but {room} {free}: {tasks}"
    elif _is_circle(conflict, rules):
        cause = f"{counted(count, 'task')} would wait in a circle: {tasks}"
    elif count == 1:
        length = int(rules.setting.lengths[conflict.tasks[0]])
        long = f", which lasts {length:,} slots," * (length > 1)
        cause = f"the task {tasks}{long} can take none of the {counted(conflict.slots, 'slot')}"
    elif crowding:
        slots = counted(crowding.slots, "slot")
        cause = f"{count:,} tasks have {slots} with room for only {crowding.room:,}: {tasks}"
    else:
        at = f" at {_listing([words.machine(c.owner) for c in usual[:12]], len(usual), 80)}" * bool(usual)
        cause = f"{count:,} tasks{at} do not fit into {counted(conflict.slots, 'slot')} together: {tasks}"
    # One of each kind comes first, so that none is hidden.
    firsts = list({c.kind: c for c in reversed(stated)}.values())[::-1]
    texts = [rules.explain(c) for c in [*firsts, *(c for c in stated[:12] if c not in firsts)]]
    shown = max(len(firsts), _fitting(texts, 2 * _LIST_WIDTH - 60))
    reasons = "; ".join(texts[:shown]) + f"; and {len(stated) - shown:,} more" * (len(stated) > shown)
    sentences = [
        cause,
        f"The rules involved: {reasons}" * bool(stated),
        _ADVICE * (not rules.setting.aims.partial),
    ]
    return ". ".join(filter(None, sentences))


def _is_circle(conflict: Conflict, rules: RuleSet) -> bool:
    links = [rules.rules[c.kind].of(c.owner)[0, :2].tolist() for c in conflict.rules if c.kind == "before"]
    return all(sorted(link[side] for link in links) == sorted(conflict.tasks.tolist()) for side in (0, 1))


def _fitting(texts: list[str], width: int) -> int:
    return max(1, sum(len("".join(texts[: at + 1])) <= width for at in range(len(texts))))


def _listing(texts: list[str], total: int, width: int = _LIST_WIDTH) -> str:
    return some(texts, total, _fitting(texts, width))
