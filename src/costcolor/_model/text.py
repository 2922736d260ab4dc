"""Keeps users' text as text, wherever it is shown."""

import re
import unicodedata
from collections.abc import Sequence

from costcolor._model.types import Number

_NUMBER = re.compile(r"[-+]?(?:[0-9]++[.,]?[0-9]*+|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_NOT_IN_XML = r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
_STEERING = r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"


def simplified(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def folded(name: str) -> str:
    """The same for names that differ only in case, accents, spaces or apostrophes."""
    if name.isascii():
        return re.sub(r"[\s'`]", "", name.lower())
    letters = unicodedata.normalize("NFKD", name.replace("\N{ACUTE ACCENT}", "").casefold())
    return re.sub(r"[\s'`\u2018\u2019\u02bc\u0300-\u036f\u200b\u00ad\ufeff]", "", letters)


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


def unguarded(text: str) -> str:
    """Undoes `spreadsheet_text`."""
    return text[1:] if text[:1] == "'" and spreadsheet_text(text[1:]) == text else text


def time_text(seconds: float) -> str:
    """A length of time, in the largest unit that suits it."""
    if seconds and not seconds % 86_400:
        return counted(int(seconds // 86_400), "day")
    if seconds % 60 and seconds < 120:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return " ".join([f"{hours:,} h"] * (hours > 0) + [f"{minutes} min"] * (minutes > 0 or not hours))


def natural_order(name: str) -> list[str | int]:
    """A key that puts "Team 2" before "Team 10"."""
    return [int(part) if at % 2 else part for at, part in enumerate(re.split(r"([0-9]{1,18})", folded(name)))]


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
