"""Gathers the rules of the task table and of the tables beside it."""

from itertools import chain
from typing import Any, NamedTuple

from costcolor._errors import InputError, brief
from costcolor._input.objects.costs import as_costs
from costcolor._input.objects.rules import slot_count
from costcolor._input.problem import as_places
from costcolor._input.rules import customs
from costcolor._input.rules.cells import Names
from costcolor._input.rules.columns import TaskColumns
from costcolor._input.rules.limits import read_limits
from costcolor._input.rules.machines import NUMBERS, read_machines
from costcolor._input.times.cells import Border, SlotCells
from costcolor._model.edges import EdgeList
from costcolor._rules.public import Rules


class Tasks(NamedTuple):
    edge_list: EdgeList
    file: str  # their name in messages
    typed: bool  # whether a point in a number is sure to mark its decimals
    legs: int  # of a round robin, or 0
    are_wishes: bool


def with_rules(
    problem: dict[str, Any],
    tasks: Tasks,
    named: dict[str, str | None],
    machines: tuple[Any, Any],
    limits: Any,
) -> dict[str, Any]:
    """`named` has the column for each rule, and `machines` a table and its sheet."""
    edge_list, rules = tasks.edge_list, problem["rules"] or Rules()
    costs, fields = as_costs(problem["costs"], None, edge_list, problem["slots"]), vars(Rules()) | vars(rules)
    cells = SlotCells(costs, slot_count(costs, rules))
    names = Names([*edge_list.labels, *as_places(problem["places"])])
    columns = TaskColumns(edge_list, tasks.file, cells, names, tasks.typed)
    found: dict[str, Any] = {} if machines[0] is None else read_machines(*machines, cells, names)
    borders: dict[Border, str | None] = {
        "earliest": named["earliest"],
        "deadline": named["deadline"],
        "due": named["due"],
    }
    found |= {
        "uses": columns.uses(named["uses"]),
        "allowed": columns.allowed(named["allowed"], borders),
        "fixed": columns.fixed(named["fixed"]),
        "before": columns.links(named["after"], named["id"]),
        "apart": columns.links(named["apart"], named["id"]),
    }
    if limits is not None:
        found["limits"] = read_limits(
            limits, cells, names, list(edge_list.labels), columns.finder(named["id"])
        )
    everyone = dict.fromkeys(chain(edge_list.labels, *found["uses"].values()))
    for rule, value in found.items():
        if rule in NUMBERS and not hasattr(fields[rule], "items"):  # it holds for those that are not listed
            fields[rule] = (
                None if fields[rule] == getattr(Rules(), rule) else dict.fromkeys(everyone, fields[rule])
            )
        fields[rule] = _joined(rule, fields[rule], value)
    if tasks.legs:
        problem = problem | customs.season(edge_list, tasks.legs, costs, fields)
    if tasks.are_wishes:
        problem = problem | customs.evening(edge_list, fields)
    amounts = {
        argument: columns.durations(column) if noun == "duration" else columns.amounts(column, noun)
        for noun, argument in (("weight", "weights"), ("priority", "priorities"), ("duration", "durations"))
        if (column := named[noun]) is not None
    }
    return problem | amounts | {"rules": Rules(**fields)}


def _joined(rule: str, given: Any, found: Any) -> Any:
    if not given or not found:
        return found or given
    if isinstance(found, list):
        return [*given, *found]
    if rule not in NUMBERS and (both := found.keys() & given.keys()):
        raise InputError(f"{rule} has {brief(next(iter(both)))} both in the rules and in a table")
    return {**given, **found}
