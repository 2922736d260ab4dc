"""Keeps users' text as text, wherever it is shown."""

import re

from costcolor._model.types import Number

_NUMBER = re.compile(r"[-+]?(?:[0-9]++[.,]?[0-9]*+|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")


def simplified(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def printable(text: str) -> str:
    """With control characters spelled out, so that none reaches a terminal or a picture."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def spreadsheet_text(text: str) -> str:
    """With an apostrophe before what a spreadsheet would run as a formula."""
    risky = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return "'" + text if risky and not is_number(text) else text


def shortened(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."


def number_text(number: Number) -> str:
    """Never with an exponent for a decimal, which is how the user wrote it."""
    return f"{number:f}" if hasattr(number, "as_tuple") else str(number)
