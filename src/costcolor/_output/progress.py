"""A line on the terminal that shows what is going on, once the work has taken a second."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from costcolor._model.schedule import relative_gap, unit_of
from costcolor._model.text import number_text
from costcolor._output.verdict import percent
from costcolor._rules.rule_set import RuleSet
from costcolor._solvers.budget import Standing

QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2


def described(stage: str | Standing, problem: RuleSet) -> str:
    if isinstance(stage, str):
        return stage
    goal, value, bound = stage
    best = number_text(
        unit_of(goal, problem.setting, problem.demands if problem.rules else None).number(value)
    )
    return f"{goal} {best} so far" + (f", gap {percent(relative_gap(value, bound))}" if bound < value else "")


@contextmanager
def progress_line(wanted: bool | None, stage: str = "solving") -> Iterator[Callable[[str], None]]:
    """Yield a function that names the current stage. If `wanted` is None, only a terminal gets the line."""
    stream = sys.stderr
    stages = [stage]

    def report(stage: str) -> None:
        stages[0] = stage

    if (
        stream is None
        or getattr(stream, "closed", False)
        or not (stream.isatty() if wanted is None else wanted)
    ):
        yield report
        return
    done = threading.Event()
    start = time.monotonic()

    def write(text: str) -> None:
        with suppress(OSError, ValueError):
            print(text, end="", file=stream, flush=True)

    def show() -> None:
        width = 0
        while not done.wait(_REFRESH_SECONDS if width else QUIET_SECONDS):
            line = f"{time.monotonic() - start:.0f} s: {stages[0]}"
            width = max(width, len(line))
            write(f"\r{line:{width}}")
        if width:
            write(f"\r{'':{width}}\r")

    ticker = threading.Thread(target=show, daemon=True)
    ticker.start()
    try:
        yield report
    finally:
        done.set()
        ticker.join()
