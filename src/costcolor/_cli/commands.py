"""`costcolor solve` and `costcolor verify`."""

import os
import re
import shutil
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from costcolor import Graph, InputError, Result, SearchLimitError, read_costs, read_graph, solve, verify
from costcolor._cli.streams import emit, encoded, say
from costcolor._input.amounts import parse_cost
from costcolor._model.costs import NamedCosts
from costcolor._model.schedule import relative_gap
from costcolor._model.text import number_text
from costcolor._model.types import Number
from costcolor._output.csv_text import to_csv
from costcolor._output.files import check_target, write_atomically
from costcolor._output.formats import writer_for
from costcolor._output.markup import to_json
from costcolor._output.progress import progress_line
from costcolor._output.terminal import counted, percent, summary, to_table

INTERRUPTED = 130


def run_solve(arguments: Namespace) -> int:
    _check_outputs(arguments)
    graph, costs = _read_inputs(arguments)
    with _stop_on_interrupt() as stop:
        result = solve(
            graph,
            costs,
            max_colors=arguments.max_colors,
            fewest_colors=arguments.fewest_colors,
            time_limit=arguments.time_limit,
            seed=arguments.seed,
            stop=stop,
        )
        _write_coloring(result, arguments)
    say("interrupted; the best so far is " * stop.is_set() + summary(result, arguments.fewest_colors))
    if arguments.plot:
        from costcolor._output.plot import picture

        write_atomically(arguments.plot, picture(result, arguments.plot))
    return INTERRUPTED if stop.is_set() else 0


def run_verify(arguments: Namespace) -> int:
    from costcolor._input.coloring import read_coloring

    graph, costs = _read_inputs(arguments, arguments.coloring)
    colors = read_coloring(arguments.coloring, graph._edge_list, costs.names if costs else None)
    cost = verify(graph, colors, costs)
    size = f"{counted(len(graph), 'edge')} in {counted(len(set(colors)), 'colour')}"
    emit(f"proper and complete: {size}, cost {number_text(cost)}\n")
    emit(_distance(cost, _lower_bound(graph, costs, arguments.time_limit)) + "\n")
    return 0


def _lower_bound(graph: Graph, costs: NamedCosts | None, time_limit: float | None) -> Number:
    try:
        return solve(graph, costs, time_limit=time_limit).lower_bound
    except SearchLimitError:
        # More colours at the dearest price can only lower the optimum, so this bound is true as well.
        assert costs
        return solve(graph, costs + [max(costs)] * len(costs), time_limit=time_limit).lower_bound


def _distance(cost: Number, bound: Number) -> str:
    from fractions import Fraction

    if cost == bound:
        return f"optimal: it meets the lower bound {number_text(bound)}"
    gap = relative_gap(Fraction(cost), Fraction(bound))
    return f"within {percent(gap)} of optimal: the lower bound is {number_text(bound)}"


def _check_outputs(arguments: Namespace) -> None:
    if arguments.output is not None:
        writer_for(arguments.output)
    if arguments.plot is not None:
        from costcolor._output.plot import check_picture

        check_picture(arguments.plot)
    for path in filter(None, (arguments.output, arguments.plot)):
        check_target(path, [arguments.graph, arguments.costs or ""])


def _read_inputs(arguments: Namespace, *other_files: str) -> tuple[Graph, NamedCosts | None]:
    if [arguments.graph, arguments.costs, *other_files].count("-") > 1:
        raise InputError("only one input can come from stdin")
    costs = None if arguments.costs is None else _costs(arguments.costs)
    options = ("format", "columns", "header", "delimiter", "encoding", "duplicates")
    with progress_line(False if arguments.graph == "-" else None, "reading"):
        return read_graph(arguments.graph, **{name: getattr(arguments, name) for name in options}), costs


def _costs(text: str) -> NamedCosts:
    is_list = re.fullmatch(r"(?i)([-+.,;\d\se]|nan|inf(inity)?)*", text) and text != "-"
    if os.path.isfile(text) or not (is_list or ("," in text and os.sep not in text)):
        return read_costs(text)
    cells = text.strip(" ,;").split(";" if ";" in text else "," if "," in text else None)
    return NamedCosts([parse_cost(cell, "--costs") for cell in cells or [text]])


def _write_coloring(result: Result, arguments: Namespace) -> None:
    if arguments.output:
        with progress_line(None, "writing"):
            write_atomically(arguments.output, encoded(writer_for(arguments.output)(result)))
    if arguments.json:
        emit(to_json(result))
    elif not arguments.output:
        emit(to_table(result, shutil.get_terminal_size().columns) if sys.stdout.isatty() else to_csv(result))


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
