"""From the command's files and flags to the arguments that `solve` and `verify` share."""

import os
import re
from argparse import Namespace
from dataclasses import fields
from typing import Any

import costcolor
from costcolor import InputError, Rules
from costcolor._cli.arguments import RULE_COLUMNS
from costcolor._input.tables.amounts import parse_amount
from costcolor._model.costs import NamedCosts
from costcolor._output.progress import progress_line

_FILES = ("graph", "costs", "machines", "limits", "slots", "previous", "coloring")
_READING = ("format", "columns", "header", "delimiter", "duplicates", "encoding", "sheet", "merge_names")
_TABLES = ("machines", "machines_sheet", "limits", "round_robin", "wishes", "places")


def input_files(arguments: Namespace) -> list[str]:
    return [file for name in _FILES if (file := getattr(arguments, name, None)) is not None]


def read_inputs(arguments: Namespace) -> dict[str, Any]:
    if input_files(arguments).count("-") > 1:
        raise InputError("only one input can come from stdin")
    if arguments.machines_sheet and not arguments.machines:
        raise InputError("--machines-sheet needs --machines")
    given, costs = vars(arguments), _costs(arguments)
    names = {field.name for field in fields(Rules)} - {*RULE_COLUMNS, *_TABLES}
    rules = Rules(**{name: given[name] for name in names if given.get(name) is not None})
    calendar = {name: given[name] for name in ("dates", "days", "hours", "every")}
    slots = (
        costcolor.read_slots(arguments.slots, **calendar)
        if arguments.slots or any(calendar.values())
        else None
    )
    with progress_line(False if arguments.graph == "-" else None, "reading"):
        options = {name: given[name] for name in (*_READING, *_TABLES, *RULE_COLUMNS)}
        problem = costcolor.read_problem(
            arguments.graph, costs, slots=slots, rules=None if rules == Rules() else rules, **options
        )
    implied = []
    if arguments.previous is not None:
        problem["previous"] = arguments.previous
        implied += ["moves", "swaps"] if arguments.swap_sides or problem.get("swap_sides") else ["moves"]
    if problem["rules"] and problem["rules"].avoid:
        implied.append("avoided")
    if implied:
        problem["minimize"] = [*implied, *problem.get("minimize", ())]
    flags = ("partial", "swap_sides", "minimize", "fewest_colors")
    return problem | {name: given[name] for name in flags if given[name]}


def _costs(arguments: Namespace) -> NamedCosts | str | None:
    text: str | None = arguments.costs
    is_list = (
        text
        and text != "-"
        and (
            re.fullmatch(r"(?i)([-+.,;\d\se]|nan|inf(inity)?)*", text)
            or ("," in text and not re.search(r"[/\\]", text))
        )
    )
    options = {
        "column": arguments.cost_column,
        "sheet": arguments.cost_sheet,
        "encoding": arguments.cost_encoding,
    }
    if text and (os.path.isfile(text) or not (is_list or text == "equal")):
        return costcolor.read_costs(text, **options)
    if any(options.values()):
        raise InputError("--cost-column, --cost-encoding and --cost-sheet need a file as --costs")
    if text is None or text == "equal":
        return text
    cells = text.strip(" ,;").split(";" if ";" in text else "," if "," in text else None)
    return NamedCosts([parse_amount(cell, "--costs") for cell in cells or [text]])
