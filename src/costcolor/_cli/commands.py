"""`costcolor solve` and `costcolor verify`."""

import shutil
import signal
import sys
import threading
import time
import warnings
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from costcolor import InputError, InputWarning, Result, Rules, SearchLimitError, solve
from costcolor._cli.advice import advice
from costcolor._cli.inputs import input_files, read_inputs
from costcolor._cli.streams import emit, is_terminal, say
from costcolor._input.problem import as_problem
from costcolor._model.schedule import Schedule, relative_gap
from costcolor._model.text import counted, number_text
from costcolor._output.csv_text import to_csv
from costcolor._output.files import check_target
from costcolor._output.formats import check_dated, check_format
from costcolor._output.markup import to_json
from costcolor._output.progress import progress_line
from costcolor._output.terminal import to_table
from costcolor._output.verdict import nouns, percent, summary
from costcolor._rules.rule_set import RuleSet
from costcolor._solve import seconds, solved
from costcolor._verify import checked

INTERRUPTED = 130
_BOUND_SECONDS = 2.0  # for `verify`, and as much again for so many tasks:
_BOUND_TASKS = 200_000


def run_solve(arguments: Namespace) -> int:
    files = [*arguments.output, *([] if arguments.plot is None else [arguments.plot])]
    _check_outputs(arguments, files)
    problem = as_problem(**read_inputs(arguments))
    for path in files:
        check_format(path, problem.setting)
    if arguments.calendars:
        check_dated(problem.setting, arguments.calendars)
    with _stop_on_interrupt() as stop:
        deadline = time.monotonic() + seconds(arguments.time_limit)
        effort = {"max_gap": arguments.max_gap, "threads": arguments.threads}
        result = solved(problem, deadline, arguments.max_colors, arguments.seed, stop, **effort)
        _write(result, arguments)
    say("interrupted; the best so far is " * stop.is_set() + summary(result))
    if hint := advice(result):
        say(hint)
    if arguments.plot:
        result.write(arguments.plot)
    return INTERRUPTED if stop.is_set() else 0


def run_verify(arguments: Namespace) -> int:
    from costcolor._input.schedules.given import Sheet

    inputs = read_inputs(arguments)
    problem = as_problem(**inputs)
    given = checked(problem, Sheet(arguments.coloring, arguments.coloring_sheet))
    unplaced, costs = len(given.unplaced), problem.setting.costs
    # Programs read these lines, so they keep their words wherever slots have prices.
    task, slot = ("edge", "colour") if costs.are_prices else nouns(given)
    size = f"{counted(len(given.colors) - unplaced, task)} in {counted(given.num_colors, slot)}"
    verdict = f"proper, with {unplaced:,} unplaced" if unplaced else "proper and complete"
    emit(f"{verdict}: {size}, cost {number_text(given.cost)}\n")
    best = _best_known(problem, inputs, given, arguments)
    for line in _distances(given, best) if best else ["no lower bound was found"]:
        emit(line + "\n")
    return 0


def _best_known(
    problem: RuleSet, inputs: dict[str, Any], given: Schedule, arguments: Namespace
) -> Result | None:
    setting, limit = problem.setting, arguments.time_limit
    limit = _BOUND_SECONDS * (1 + setting.tasks / _BOUND_TASKS) if limit is None else limit
    effort = {"max_gap": arguments.max_gap, "threads": arguments.threads}
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # the check has given them
        with suppress(SearchLimitError, InputError):
            return solved(problem, time.monotonic() + limit, **effort)
        costs, rules = inputs["costs"], inputs["rules"]
        if not isinstance(costs, list) or len(given.measures) > 1 or setting.durations is not None:
            return None
        # Neither fewer rules, nor more colours at the dearest price, can raise the optimum.
        more = [*costs, *[max(cost for cost in costs if cost is not None)] * len(costs)]
        rules = rules and Rules(capacity=rules.capacity)
        with suppress(SearchLimitError, InputError):
            return solve(
                inputs["graph"], more, rules=rules, weights=inputs.get("weights"), time_limit=limit, **effort
            )
    return None


def _distances(given: Schedule, best: Result) -> Iterator[str]:
    """Goal by goal. A bound holds only while the schedule is no worse than ours in the goals before it."""
    from fractions import Fraction

    is_proven = True
    for goal, value in given.measures.items():
        found, bound = best.measures[goal], best.bounds[goal]
        is_proven = is_proven and value == bound
        if goal == "cost" and value == bound:
            yield (
                f"{'optimal' if is_proven else 'the least for as many edges'}: it "
                f"meets the lower bound {number_text(bound)}"
            )
        elif goal == "cost":
            gap = relative_gap(Fraction(value), Fraction(bound))
            yield f"within {percent(gap)} of optimal: the lower bound is {number_text(bound)}"
        elif goal != "unplaced" or given._setting.aims.priorities is not None:
            better = f"{number_text(found)} was found, and " * (found < value)
            least = (
                "the least possible" if value == bound else f"{better}none has less than {number_text(bound)}"
            )
            yield f"{goal} {number_text(value)}: {least}"
        elif value != found:
            yield f"a schedule with {found:,} unplaced was found, and none has fewer than {bound:,}"
        if value != found:
            return


def _check_outputs(arguments: Namespace, files: list[str]) -> None:
    if sys.stdout is None and (arguments.json or not arguments.output):
        raise InputError("cannot write to stdout: it is closed")
    if arguments.plot is not None:
        from costcolor._output.plot import check_picture

        check_picture(arguments.plot)
    for path in files:
        check_format(path)
        check_target(path, input_files(arguments))


def _write(result: Result, arguments: Namespace) -> None:
    """One file that cannot be written does not cost the others, nor the schedule."""
    errors = []
    jobs = [(result.write, path) for path in arguments.output]
    for write, path in jobs + [(result.write_calendars, arguments.calendars)] * bool(arguments.calendars):
        try:
            with progress_line(None, "writing"):
                write(path)
        except InputError as error:
            errors.append(error)
    if arguments.json:
        emit(to_json(result))
    elif not arguments.output:
        emit(to_table(result, shutil.get_terminal_size().columns) if is_terminal() else to_csv(result))
    if errors:
        raise errors[0]


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C asks for the best colouring so far, and a second gives up on it."""
    stop = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return

    def handle(*signal_and_frame: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    previous = signal.signal(signal.SIGINT, handle)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)
