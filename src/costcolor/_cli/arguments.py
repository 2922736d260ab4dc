"""The command's flags."""

import argparse
import re
from typing import Any, NoReturn

from costcolor import __version__
from costcolor._cli.streams import emit
from costcolor._errors import InputError
from costcolor._input.graphs.formats import FORMATS
from costcolor._input.tables.amounts import parse_amount
from costcolor._input.times.lengths import as_pause
from costcolor._model.types import Number

_EXIT_CODES = """exit codes: 0 solved or verified; 1 infeasible, or a faulty schedule; 2 bad input or usage;
3 no schedule found, though one may exist; 130 interrupted"""
_EXAMPLES = """\
A league, from a list of teams:
  costcolor solve teams.xlsx --round-robin double --dates 2027-03-06..2027-06-26 \\
      --days Sat --hours 09:00-13:00 --places "Court 1,Court 2" -o season.html

A parents' evening, from a form's answers:
  costcolor solve wishes.csv --wishes --dates 2027-03-09 --hours 16:00-19:00 \\
      --every 10min -o evening.html -o evening.xlsx

Transfers between machines, at the least cost:
  costcolor solve transfers.csv --costs tariff.csv --weight GB --due due
"""
RULE_COLUMNS = {
    "due": "the task has ended by this time",
    "earliest": "the task starts no sooner",
    "deadline": "the last slot allowed",
    "allowed": "the slots allowed, as times, names or ranges",
    "fixed": "the task's first slot",
    "duration": "how long the task runs: slots, or a time such as 45min",
    "uses": "further people or machines that the task needs",
    "weight": "multiplies the cost of each of the task's slots",
    "priority": "with --partial, what is lost by leaving the task out",
    "id": "the task's name, for --after, --apart and --limits",
    "after": "tasks that must have ended first",
    "apart": "tasks that may not run at the same time",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see '{self.prog} --help'")

    def _print_message(self, message: str, file: Any = None) -> None:
        emit(message)  # only help and the version come this way


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = _Parser(
        "costcolor", **_help("COMMAND ...", "Schedules tasks that each need two people or machines.")
    )
    parser.add_argument("--version", action="version", version=f"costcolor {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, prog="costcolor")

    purpose = "make the best schedule; for a graph, its cheapest edge colouring"
    solve = commands.add_parser("solve", help=purpose, **_help("TASKS [options]", ""))
    output = solve.add_argument_group(
        "what to hand out (by default a table on a terminal, and CSV in a pipe)"
    )
    kinds = ".html, .xlsx, .ics, .csv, .json, .graphml or .dot"
    output.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        action="append",
        default=[],
        help=f"write a {kinds} file; may be repeated",
    )
    output.add_argument("--calendars", metavar="DIR", help="write an .ics file for each person or machine")
    output.add_argument("--plot", metavar="FILE", help="draw a .svg or .png picture")
    output.add_argument("--json", action="store_true", help="write JSON to stdout")
    effort = _add_shared(solve)
    effort.add_argument("--max-colors", type=_count, metavar="K", help="use at most K slots")
    effort.add_argument(
        "--seed", type=_count, default=0, metavar="N", help="another number gives another schedule"
    )

    purpose = "check a schedule, and say how far it may be from the best"
    verify = commands.add_parser(
        "verify", help=purpose, **_help("TASKS SCHEDULE [options]", purpose, examples=False)
    )
    _add_shared(verify)
    verify.add_argument(
        "coloring", metavar="SCHEDULE", help="a table or JSON file with each task's slot, or -"
    )
    verify.add_argument("--coloring-sheet", metavar="SHEET", help="the schedule's sheet in a workbook")
    return parser.parse_args(_with_negative_costs_attached(words))


def _help(usage: str, purpose: str, examples: bool = True) -> dict[str, Any]:
    return {
        "usage": f"%(prog)s {usage}",
        "description": f"{_EXAMPLES * examples}\n{purpose}".strip(),
        "epilog": _EXIT_CODES,
        "formatter_class": argparse.RawDescriptionHelpFormatter,
        "allow_abbrev": False,  # a later flag could make one ambiguous
    }


def _add_shared(command: _Parser) -> Any:
    """Returns the group of flags for the effort."""
    command.add_argument(
        "graph", metavar="TASKS", help="a table with a row for each task, a graph file, or - for stdin"
    )
    add = command.add_argument_group("what to schedule, if TASKS is no list of pairs").add_argument
    add("--round-robin", choices=("single", "double"), help="it lists teams, which meet once or twice")
    add("--wishes", action="store_true", help="it has a row for each parent, with the teachers wished for")

    add = command.add_argument_group("when and where").add_argument
    add("--dates", metavar="RANGE", help="such as 2027-03-06..2027-05-29, or a list")
    add("--days", metavar="DAYS", help="such as Sat,Sun or Mon-Fri")
    add("--hours", metavar="RANGE", help="such as 09:00-13:00, up to the last slot's end")
    add("--every", metavar="LENGTH", help="a slot's length, such as 10min (default: 1h)")
    add("--slots", metavar="FILE", help="a list of the slots, in place of those four")
    add("--places", type=_places, metavar="NAMES|N", help="courts or rooms, each for one task at a time")
    add(
        "--costs", metavar="LIST|FILE", help="the slots' prices: 5,1,2, a file, or equal (default: 1,2,3,...)"
    )

    add = command.add_argument_group(
        "what makes a schedule good, in this order and then the cost"
    ).add_argument
    add("--partial", action="store_true", help="leave out the tasks that do not fit")
    add(
        "--fewest-slots",
        "--fewest-colors",
        dest="fewest_colors",
        action="store_true",
        help="finish as early as possible; if the cost does not matter, --costs equal is far quicker",
    )
    add(
        "--minimize",
        type=_goals,
        action="extend",
        metavar="GOALS",
        help="some of waiting,gaps,breaks,moves,swaps,avoided",
    )
    add("--previous", metavar="FILE", help="an earlier schedule, to change as little as possible")
    add("--swap-sides", action="store_true", help="choose who is at home, evenly")

    _add_rules(command)
    add = command.add_argument_group("columns of the task table, or edge attributes").add_argument
    for name, meaning in RULE_COLUMNS.items():
        add(f"--{name}", metavar="COLUMN", help=meaning)
    _add_reading(command)
    effort = command.add_argument_group("how long to search")
    effort.add_argument("--time-limit", type=_seconds, metavar="SECONDS", help="search for at most this long")
    effort.add_argument(
        "--max-gap", type=_gap, metavar="GAP", help="stop once the cost is proven this close: 0.01 or 1%%"
    )
    effort.add_argument(
        "--threads", type=_count, metavar="N", help="use at most N threads (default: all cores)"
    )
    return effort


def _add_rules(command: _Parser) -> None:
    add = command.add_argument_group(
        "rules; a LENGTH is a number of slots, or a time such as 30min"
    ).add_argument
    add(
        "--people",
        "--machines",
        dest="machines",
        metavar="FILE",
        help=(
            "a table of people or machines with the columns available, "
            "unavailable, avoid, or any of the next six"
        ),
    )
    add("--capacity", type=_count, metavar="N", help="tasks that one can do at once (default: 1)")
    add("--rest", type=_length, metavar="LENGTH", help="free time between one's tasks")
    add("--max-per-day", type=_count, metavar="N", help="the most tasks that one has on a day")
    add("--max-days", type=_count, metavar="N", help="the most days on which one comes")
    add("--max-waiting", type=_length, metavar="LENGTH", help="the most that one waits on a day")
    add("--waiting-weight", type=_amount, metavar="N", help="how much one's waiting counts (default: 1)")
    add("--max-streak", type=_count, metavar="N", help="the most games in a row at home, or away")
    add("--rematch", type=_length, metavar="LENGTH", help="free time between two games of a pair")
    add("--limits", metavar="FILE", help="a table of counts, such as at most two late games each")
    add(
        "--max-per-color", type=_limits, metavar="N", help="the most tasks in a slot, or a list such as 4,4,2"
    )
    add("--balanced", action="store_true", help="the slots used differ in size by at most one")
    add("--distance", type=_count, metavar="N", help="tasks fewer than N links apart may not overlap")


def _add_reading(command: _Parser) -> None:
    add = command.add_argument_group("reading the files").add_argument
    add("--merge-names", action="store_true", help="join names that differ only in case, accents or spaces")
    add("--columns", metavar="A,B", help="the columns with a task's two names, by name or from 1")
    add("--header", action=argparse.BooleanOptionalAction, help="whether the table has a header")
    add("--sheet", help="a workbook's sheet, by name or from 1")
    add("--format", choices=FORMATS, metavar="NAME", help=f"one of {', '.join(FORMATS)}")
    add("--delimiter", metavar="CHAR", help="one character, tab or space")
    add("--encoding", metavar="NAME", help="if not UTF-8, UTF-16 or Windows-1252")
    add("--duplicates", choices=("keep", "merge"), help="what a repeated link means")
    add("--machines-sheet", "--people-sheet", metavar="SHEET", help="the people's sheet in a workbook")
    add("--cost-column", metavar="NAME", help="the column, field or row with the prices")
    add("--cost-sheet", metavar="SHEET", help="the prices' sheet in a workbook")
    add("--cost-encoding", metavar="NAME", help="the prices' encoding")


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


def _length(text: str) -> int | str:
    try:
        return text if (pause := as_pause(text, "it")).seconds else pause.slots
    except InputError:
        raise argparse.ArgumentTypeError(
            f"expected a whole number, 0 or more, or a time such as 30min, not {text!r}"
        ) from None


def _amount(text: str) -> Number:
    return parse_amount(text, "--waiting-weight")


def _places(text: str) -> int | list[str]:
    return _count(text) if text.isdecimal() else text.split(";" if ";" in text else ",")


def _goals(text: str) -> list[str]:
    return text.lower().replace(",", " ").split()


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
