"""Runs a command, and turns its errors into one line and an exit code."""

import sys
import warnings

from costcolor._cli.arguments import parse_arguments
from costcolor._cli.commands import INTERRUPTED, run_solve, run_verify
from costcolor._cli.streams import discard, say
from costcolor._errors import ColoringError, InfeasibleError, InputError, InputWarning, SearchLimitError

_FAILURES: dict[type[Exception], tuple[str, int]] = {
    InfeasibleError: ("infeasible", 1),
    ColoringError: ("invalid colouring", 1),
    InputError: ("error", 2),
    SearchLimitError: ("gave up", 3),
}
_CLOSED_PIPE = 141


def main(argv: list[str] | None = None) -> int:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *place, **more: say(f"costcolor: note: {message}")
            arguments = parse_arguments(sys.argv[1:] if argv is None else argv)
            return run_solve(arguments) if arguments.command == "solve" else run_verify(arguments)
    except tuple(_FAILURES) as error:
        kind, code = _FAILURES[type(error)]
        say(f"costcolor: {kind}: {error}")
        return code
    except MemoryError:
        say("costcolor: error: out of memory")
        return 2
    except KeyboardInterrupt:
        say("costcolor: interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        discard(sys.stdout)
        return _CLOSED_PIPE
