"""Keeps users' text as text, wherever it is shown."""

import re
from collections.abc import Sequence

from costcolor._model.types import Number

_NUMBER = re.compile(r"[-+]?(?:[0-9]++[.,]?[0-9]*+|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_NOT_IN_XML = r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
_STEERING = r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"


def simplified(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def printable(text: str) -> str:
    """With what would steer a terminal spelled out. Spaces and joiners of any script stay as they are."""
    return text if text.isprintable() else _spelled_out(_STEERING, text)


def storable(text: str) -> str:
    """With only what XML cannot hold spelled out."""
    return text if text.isprintable() else _spelled_out(_NOT_IN_XML, text)


def _spelled_out(pattern: str, text: str) -> str:
    return re.sub(pattern, lambda found: found[0].encode("unicode_escape").decode(), text)


def spreadsheet_text(text: str) -> str:
    """With an apostrophe before what a spreadsheet would run as a formula."""
    risky = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return "'" + text if risky and not is_number(text) else text


def shortened(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."


def number_text(number: Number) -> str:
    """Never with an exponent for a decimal, which is how the user wrote it."""
    return f"{number:f}" if hasattr(number, "as_tuple") else str(number)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some(names: Sequence[str], total: int | None = None, shown: int = 8) -> str:
    """A list for a message, cut short. `total` is its length, if `names` has only the first."""
    left_out = (total or len(names)) - len(names[:shown])
    return ", ".join(names[:shown]) + f" and {left_out:,} more" * (left_out > 0)
