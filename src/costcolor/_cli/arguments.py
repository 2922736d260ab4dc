"""The command's flags."""

import argparse
import re
from typing import Any, NoReturn

from costcolor import __version__
from costcolor._cli.streams import emit
from costcolor._errors import InputError
from costcolor._input.graphs.formats import FORMATS

_EXIT_CODES = """exit codes: 0 solved or verified; 1 infeasible, or a faulty colouring; 2 bad input or usage;
3 no colouring found within the rules and the colour cap, though one may exist; 130 interrupted"""
RULE_COLUMNS = {
    "weight": "multiplies the cost of the task's slot",
    "earliest": "the first slot allowed",
    "deadline": "the last slot allowed",
    "allowed": "the slots allowed, as names or ranges",
    "fixed": "the task's slot",
    "uses": "further machines that the task occupies",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see '{self.prog} --help'")

    def _print_message(self, message: str, file: Any = None) -> None:
        emit(message)  # only help and the version come this way


def parse_arguments(words: list[str]) -> argparse.Namespace:
    # Abbreviations are off because a later flag could make one ambiguous.
    parser = _Parser(
        "costcolor",
        description="Find the cheapest edge colouring of a graph.",
        epilog=_EXIT_CODES,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"costcolor {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    solve = _add_command(commands, "solve", "colour a graph at the least cost")
    solve.add_argument("--max-colors", type=_count, metavar="K", help="use at most K colours")
    solve.add_argument(
        "--fewest-colors",
        action="store_true",
        help="the fewest colours first, then the least cost; "
        "if only their number matters, --costs equal is far quicker",
    )
    solve.add_argument("--seed", type=_count, default=0, help="seeds the search on graphs that are not cacti")
    output = solve.add_argument_group("output (by default a table on a terminal, and CSV in a pipe)")
    output.add_argument("--json", action="store_true", help="write JSON to stdout")
    output.add_argument(
        "-o", "--output", metavar="FILE", help="write a .csv, .json, .xlsx, .graphml or .dot file"
    )
    output.add_argument("--plot", metavar="FILE", help="draw a .svg or .png picture")

    verify = _add_command(commands, "verify", "check a colouring, and compare its cost with the lower bound")
    verify.add_argument("coloring", metavar="COLORING", help="a table or JSON file with colours from 0, or -")
    verify.add_argument("--coloring-sheet", metavar="SHEET", help="the colouring's sheet in a workbook")
    return parser.parse_args(_with_negative_costs_attached(words))


def _add_command(commands: "argparse._SubParsersAction[_Parser]", name: str, purpose: str) -> _Parser:
    command = commands.add_parser(
        name, help=purpose, description=purpose, epilog=_EXIT_CODES, allow_abbrev=False
    )
    command.add_argument("graph", metavar="GRAPH", help="a graph file, or - for stdin")
    command.add_argument(
        "--costs",
        metavar="LIST|FILE",
        help="as in 5,1,2, a file of costs, or equal to count only rounds (default: 1,2,3,...)",
    )
    command.add_argument(
        "--time-limit", type=_seconds, metavar="SECONDS", help="search for at most this long"
    )
    command.add_argument("--cost-column", metavar="NAME", help="the column, field or row with the prices")
    command.add_argument("--cost-sheet", metavar="SHEET", help="the prices' sheet in a workbook")
    command.add_argument(
        "--max-gap", type=_gap, metavar="GAP", help="stop once the gap is proven this small: 0.01 or 1%%"
    )
    command.add_argument(
        "--threads", type=_count, metavar="N", help="use at most N threads (default: all cores)"
    )
    _add_rules(command)
    reading = command.add_argument_group("reading the graph")
    reading.add_argument("--format", choices=FORMATS, metavar="NAME", help=f"one of {', '.join(FORMATS)}")
    reading.add_argument(
        "--columns", metavar="A,B", help="the columns with an edge's ends, by name or from 1"
    )
    reading.add_argument(
        "--header", action=argparse.BooleanOptionalAction, help="whether the table has a header"
    )
    reading.add_argument("--delimiter", metavar="CHAR", help="one character, tab or space")
    reading.add_argument("--encoding", metavar="NAME", help="if not UTF-8, UTF-16 or Windows-1252")
    reading.add_argument("--duplicates", choices=("keep", "merge"), help="what a repeated link means")
    reading.add_argument("--sheet", help="a workbook's sheet, by name or from 1")
    return command


def _add_rules(command: _Parser) -> None:
    rules = command.add_argument_group("rules")
    rules.add_argument(
        "--max-per-color", type=_limits, metavar="N", help="the most tasks in a slot, or a list such as 4,4,2"
    )
    rules.add_argument(
        "--capacity", type=_count, default=1, metavar="N", help="tasks that a machine can do at once"
    )
    rules.add_argument(
        "--rest", type=_count, default=0, metavar="N", help="free slots between a machine's tasks"
    )
    rules.add_argument("--balanced", action="store_true", help="the slots used differ in size by at most one")
    rules.add_argument("--partial", action="store_true", help="leave out the tasks that do not fit")
    rules.add_argument(
        "--machines", metavar="FILE", help="a table of machines with capacity, rest or unavailable"
    )
    rules.add_argument("--machines-sheet", metavar="SHEET", help="the machines' sheet in a workbook")
    columns = command.add_argument_group("columns of the task table, or edge attributes")
    for name, meaning in RULE_COLUMNS.items():
        columns.add_argument(f"--{name}", metavar="COLUMN", help=meaning)


def _with_negative_costs_attached(words: list[str]) -> list[str]:
    """argparse would take `-1,2` for a flag."""
    attached: list[str] = []
    for word in words:
        if attached[-1:] == ["--costs"] and re.match(r"-([\d.]|inf|nan)", word):
            attached[-1] += f"={word}"
        else:
            attached.append(word)
    return attached


def _count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,30}", text):
        raise argparse.ArgumentTypeError(f"expected a whole number, 0 or more, not {text!r}")
    return int(text)


def _seconds(text: str) -> float:
    if not re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?", text):
        raise argparse.ArgumentTypeError(f"expected a number of seconds, not {text!r}")
    return float(text)


def _limits(text: str) -> int | list[int]:
    limits = [_count(part.strip()) for part in text.split(",")]
    return limits if len(limits) > 1 else limits[0]


def _gap(text: str) -> float:
    number = re.fullmatch(r"([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE]-[0-9]+)? ?(%?)", text)
    gap = float(number[1].replace(",", ".") + (number[2] or "")) / (100 if number[3] else 1) if number else 1
    if gap >= 1:
        raise argparse.ArgumentTypeError(f"expected a gap below 1, such as 0.01 or 1%, not {text!r}")
    return gap
