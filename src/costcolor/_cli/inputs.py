"""From the command's files and flags to the arguments that `solve` and `verify` share."""

import os
import re
from argparse import Namespace
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

from costcolor import Graph, InputError, Rules, read_costs
from costcolor._cli.arguments import RULE_COLUMNS
from costcolor._input.tables.amounts import parse_amount
from costcolor._input.graphs.read import read_tasks
from costcolor._input.tables.source import load
from costcolor._model.costs import NamedCosts
from costcolor._output.progress import progress_line

if TYPE_CHECKING:
    from costcolor._input.rules.columns import RuleReader


class Inputs(NamedTuple):
    graph: Graph
    costs: NamedCosts | str | None
    options: dict[str, Any]  # rules, weights and partial


def input_files(arguments: Namespace) -> list[str]:
    names = (arguments.graph, arguments.costs, arguments.machines, getattr(arguments, "coloring", None))
    return [name for name in names if name is not None]


def read_inputs(arguments: Namespace) -> Inputs:
    if input_files(arguments).count("-") > 1:
        raise InputError("only one input can come from stdin")
    if arguments.machines_sheet and not arguments.machines:
        raise InputError("--machines-sheet needs --machines")
    costs = _costs(arguments)
    used = [column for name in RULE_COLUMNS if (column := getattr(arguments, name)) is not None]
    reading = (
        getattr(arguments, name) for name in ("format", "columns", "header", "delimiter", "duplicates")
    )
    with progress_line(False if arguments.graph == "-" else None, "reading"):
        source = load(arguments.graph, arguments.encoding, arguments.sheet)
        graph = read_tasks(replace(source, weights_wanted=arguments.weight is not None), used, *reading)
    fields = {name: getattr(arguments, name) for name in ("max_per_color", "capacity", "rest", "balanced")}
    weights = None
    if used or arguments.machines:
        reader = _rule_reader(graph, source.name, costs, arguments.max_per_color)
        fields |= _rules_from_files(reader, graph, arguments)
        if arguments.weight is not None:
            weights = reader.weights(arguments.weight, typed=source.is_sheet or not graph._edge_list.table)
    rules = Rules(**fields)
    return Inputs(
        graph,
        costs,
        {"rules": None if rules == Rules() else rules, "weights": weights, "partial": arguments.partial},
    )


def _rule_reader(graph: Graph, file: str, costs: NamedCosts | str | None, limits: Any) -> "RuleReader":
    from costcolor._input.rules.columns import RuleReader
    from costcolor._input.times.cells import SlotCells

    slots = len(costs) if isinstance(costs, list) else len(limits) if isinstance(limits, list) else None
    return RuleReader(graph._edge_list, file, SlotCells(costs if isinstance(costs, list) else None, slots))


def _rules_from_files(reader: "RuleReader", graph: Graph, arguments: Namespace) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    if arguments.machines:
        fields = reader.machines(load(arguments.machines, sheet=arguments.machines_sheet))
    uses = reader.uses(arguments.uses)
    for name, default in (("capacity", 1), ("rest", 0)):
        if name in fields and getattr(arguments, name) != default:  # the flag is for the machines not listed
            fields[name] = (
                dict.fromkeys(chain(*graph.edges, *uses.values()), getattr(arguments, name)) | fields[name]
            )
    allowed = reader.allowed(arguments.allowed, arguments.earliest, arguments.deadline)
    return fields | {"allowed": allowed, "fixed": reader.fixed(arguments.fixed), "uses": uses}


def _costs(arguments: Namespace) -> NamedCosts | str | None:
    text: str | None = arguments.costs
    is_list = (
        text
        and text != "-"
        and (
            re.fullmatch(r"(?i)([-+.,;\d\se]|nan|inf(inity)?)*", text) or ("," in text and os.sep not in text)
        )
    )
    if text and (os.path.isfile(text) or not (is_list or text == "equal")):
        return read_costs(text, column=arguments.cost_column, sheet=arguments.cost_sheet)
    if arguments.cost_column or arguments.cost_sheet:
        raise InputError("--cost-column and --cost-sheet need a file as --costs")
    if text is None or text == "equal":
        return text
    cells = text.strip(" ,;").split(";" if ";" in text else "," if "," in text else None)
    return NamedCosts([parse_amount(cell, "--costs") for cell in cells or [text]])
