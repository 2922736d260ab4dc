"""What the command writes to stdout and stderr."""

import sys

from costcolor._errors import InputError
from costcolor._model.text import printable


def encoded(text: str, encoding: str = "utf-8") -> bytes:
    return text.encode(encoding, "backslashreplace")


def say(line: str) -> None:
    print(printable(line), file=sys.stderr)


def emit(text: str) -> None:
    """Data is UTF-8 in any locale. Only a terminal gets its own encoding."""
    stream = getattr(sys.stdout, "buffer", None)
    try:
        if stream is None:
            sys.stdout.write(text)
            return
        unsent = memoryview(encoded(text, sys.stdout.encoding if sys.stdout.isatty() else "utf-8"))
        while unsent:
            unsent = unsent[stream.write(unsent) :]
        stream.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write to stdout: {error.strerror or error}") from error
