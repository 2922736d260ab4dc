"""What the command writes to stdout and stderr."""

import errno
import os
import sys
from contextlib import suppress
from typing import IO

from costcolor._errors import InputError
from costcolor._model.text import printable


def encoded(text: str, encoding: str = "utf-8") -> bytes:
    return text.encode(encoding, "backslashreplace")


def say(line: str) -> None:
    """A stderr that is closed or full loses the line, and nothing else."""
    if sys.stderr is not None:
        try:
            print(printable(line), file=sys.stderr, flush=True)
        except (OSError, ValueError):
            discard(sys.stderr)


def discard(stream: IO[str]) -> None:
    """Python would fail again on what is still buffered, when it flushes the stream on its way out."""
    with suppress(OSError, ValueError):
        nowhere = os.open(os.devnull, os.O_WRONLY)
        if nowhere != stream.fileno():
            os.dup2(nowhere, stream.fileno())
            os.close(nowhere)


def is_terminal() -> bool:
    return sys.stdout is not None and not sys.stdout.closed and sys.stdout.isatty()


def emit(text: str) -> None:
    """Data is UTF-8 in any locale. Only a terminal gets its own encoding."""
    if sys.stdout is None or sys.stdout.closed:
        raise InputError("cannot write to stdout: it is closed")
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
        if sys.platform == "win32" and error.errno == errno.EINVAL:  # its word for a closed pipe
            raise BrokenPipeError from None
        discard(sys.stdout)
        raise InputError(f"cannot write to stdout: {error.strerror or error}") from error
