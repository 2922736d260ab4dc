"""The errors and the one warning that costcolor raises."""

import os
import re
import sys
import warnings

_PACKAGE = os.path.dirname(__file__)


class CostColorError(Exception):
    """The base of every error that costcolor raises on purpose."""


class InputError(CostColorError, ValueError):
    """A graph, a cost list, a file or an option cannot be used as it is."""


class InfeasibleError(CostColorError):
    """It is proven that the graph has no colouring with the colours allowed."""


class SearchLimitError(CostColorError):
    """No colouring with the colours allowed was found in time. One may still exist."""


class ColoringError(CostColorError, ValueError):
    """A colouring has a clash, an uncoloured edge or a colour without a cost."""


class InputWarning(UserWarning):
    """Says how an input was understood, where that is not plain from the input itself."""


for _kind in (CostColorError, *CostColorError.__subclasses__(), InputWarning):
    _kind.__module__ = "costcolor"  # the name that pickles and tracebacks show


def note(message: str) -> None:
    """Warn from the user's own line of code."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)


def brief(value: object) -> str:
    """A user's value for a one-line message: quoted, short, and with control characters escaped."""
    text = re.sub(r"\bnp\.\w+\(([^()]*)\)", r"\1", repr(value))  # NumPy's scalars, as Python's
    return text if len(text) <= 60 else text[:57] + "..."
