"""`costcolor solve` and `costcolor verify`."""

import shutil
import signal
import sys
import threading
import warnings
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from costcolor import (
    InputError,
    InputWarning,
    Result,
    Rules,
    SearchLimitError,
    solve,
    verify,
)
from costcolor._cli.inputs import Inputs, input_files, read_inputs
from costcolor._cli.streams import emit, encoded, is_terminal, say
from costcolor._model.costs import NamedCosts
from costcolor._model.schedule import relative_gap
from costcolor._model.text import counted, number_text
from costcolor._model.types import Number
from costcolor._output.csv_text import to_csv
from costcolor._output.files import check_target, write_atomically
from costcolor._output.formats import writer_for
from costcolor._output.markup import to_json
from costcolor._output.progress import progress_line
from costcolor._output.terminal import percent, summary, to_table
from costcolor._output.workbook import check_fits_workbook, to_xlsx

INTERRUPTED = 130


def run_solve(arguments: Namespace) -> int:
    _check_outputs(arguments)
    graph, costs, options = read_inputs(arguments)
    if arguments.output and writer_for(arguments.output) is to_xlsx:
        check_fits_workbook(graph._edge_list, arguments.output)
    with _stop_on_interrupt() as stop:
        result = solve(
            graph,
            costs,
            max_colors=arguments.max_colors,
            fewest_colors=arguments.fewest_colors,
            seed=arguments.seed,
            stop=stop,
            **options,
            **_effort(arguments),
        )
        _write_coloring(result, arguments)
    say("interrupted; the best so far is " * stop.is_set() + summary(result, arguments.fewest_colors))
    if arguments.plot:
        from costcolor._output.plot import picture

        write_atomically(arguments.plot, picture(result, arguments.plot))
    return INTERRUPTED if stop.is_set() else 0


def run_verify(arguments: Namespace) -> int:
    from costcolor._input.schedules import read_coloring

    graph, costs, options = inputs = read_inputs(arguments)
    names = costs.names if isinstance(costs, NamedCosts) else None
    colors = read_coloring(arguments.coloring, graph._edge_list, names, arguments.coloring_sheet)
    cost = verify(graph, colors, costs, **options)
    placed = [color for color in colors if color is not None and color >= 0]
    unplaced = len(graph) - len(placed)
    size = f"{counted(len(placed), 'edge')} in {counted(len(set(placed)), 'colour')}"
    verdict = f"proper, with {unplaced:,} unplaced" if unplaced else "proper and complete"
    emit(f"{verdict}: {size}, cost {number_text(cost)}\n")
    best = _best_known(inputs, arguments, unplaced > 0)
    if best is None:
        emit("no lower bound was found\n")
    elif len(best.unplaced) != unplaced:
        emit(
            f"a schedule with {len(best.unplaced):,} unplaced was found, "
            f"and none has fewer than {best.min_unplaced:,}\n"
        )
    else:
        emit(_distance(cost, best.lower_bound, unplaced == best.min_unplaced) + "\n")
    return 0


def _effort(arguments: Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in ("time_limit", "max_gap", "threads")}


def _best_known(inputs: Inputs, arguments: Namespace, partial: bool) -> Result | None:
    graph, costs, options = inputs
    options = options | _effort(arguments) | {"partial": partial}
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # `verify` has given them
        with suppress(SearchLimitError, InputError):
            return solve(graph, costs, **options)
        if not isinstance(costs, list) or partial:
            return None
        # Neither fewer rules, nor more colours at the dearest price, can raise the optimum.
        dearest = max(cost for cost in costs if cost is not None)
        options["rules"] = options["rules"] and Rules(capacity=options["rules"].capacity)
        with suppress(SearchLimitError, InputError):
            return solve(graph, costs + [dearest] * len(costs), **options)
    return None


def _distance(cost: Number, bound: Number, count_is_proven: bool) -> str:
    from fractions import Fraction

    if cost == bound:
        verdict = "optimal" if count_is_proven else "the least for as many edges"
        return f"{verdict}: it meets the lower bound {number_text(bound)}"
    gap = relative_gap(Fraction(cost), Fraction(bound))
    return f"within {percent(gap)} of optimal: the lower bound is {number_text(bound)}"


def _check_outputs(arguments: Namespace) -> None:
    if sys.stdout is None and (arguments.json or not arguments.output):
        raise InputError("cannot write to stdout: it is closed")
    if arguments.output is not None:
        writer_for(arguments.output)
    if arguments.plot is not None:
        from costcolor._output.plot import check_picture

        check_picture(arguments.plot)
    for path in filter(None, (arguments.output, arguments.plot)):
        check_target(path, input_files(arguments))


def _write_coloring(result: Result, arguments: Namespace) -> None:
    if arguments.output:
        with progress_line(None, "writing"):
            content = writer_for(arguments.output)(result)
            write_atomically(arguments.output, encoded(content) if isinstance(content, str) else content)
    if arguments.json:
        emit(to_json(result))
    elif not arguments.output:
        emit(to_table(result, shutil.get_terminal_size().columns) if is_terminal() else to_csv(result))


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
