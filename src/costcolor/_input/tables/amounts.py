"""Numbers as people write them: with a decimal comma, marks between thousands, or a currency."""

import re
from collections.abc import Callable, Iterable, Sequence

from costcolor._errors import InputError, brief
from costcolor._model.exact import MAX_DIGITS
from costcolor._model.text import some
from costcolor._model.types import Number

_PLAIN = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:[eE][-+]?[0-9]{1,9})?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,'\u2019\s])\d{3}(?:\1\d{3})*+(?:(?!\1)[.,]\d+)?")
_DOUBTFUL = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_UNIT = r"(?:[€$£¥¢]|(?i:eur|usd|gbp|chf|dkk|nok|sek|pln|czk|kr|ct|cents?|p|c)\b)(?: ?/ ?(?i:[km]wh|h))?"
_WITH_UNIT = re.compile(rf"([-+]?)(?:({_UNIT})\s*+)?(.*?)\s?({_UNIT})?", re.DOTALL)
_NO_VALUE = re.compile(r"(?i)|[-\u2013\u2014]{1,3}|#?n/?a|n\.a\.|n/e|null|none|k\.a\.|#nv")


def is_blank(text: str) -> bool:
    return bool(_NO_VALUE.fullmatch(text))


def is_amount(text: str) -> bool:
    return bool(_PLAIN.fullmatch(text) or _PLAIN.fullmatch(_plain(_bare(text)[0], None)))


def parse_amounts(
    cells: Sequence[str], where: Callable[[int], str], typed: bool = False, beside: Iterable[str] = ()
) -> list["Number | None"]:
    """A column's numbers, with None for a blank. If `typed`, a point always marks the decimals.

    If the column does not show which mark is the decimal one, the cells `beside` it may.
    """
    bare = [("", "") if is_blank(cell) else _bare(cell) for cell in cells]
    units = {unit.casefold(): at for at, (_, unit) in enumerate(bare) if unit}
    if len(units) > 1:
        raise InputError(f"{where(max(units.values()))}: the column mixes the units {some(list(units))}")
    texts = [text for text, _ in bare]
    decimal_marks = {mark for text in set(texts) if (mark := _decimal_mark(text))}
    if not decimal_marks and any(map(_DOUBTFUL.fullmatch, texts)):
        decimal_marks = {
            mark for cell in beside if is_amount(cell) and (mark := _decimal_mark(_bare(cell)[0]))
        }
    # Beside 950, a 1.050 may well be a thousand and fifty.
    has_hundreds = any(re.fullmatch(r"[-+]?[1-9]\d\d", text) for text in texts)
    found: list[Number | None] = []
    for at, text in enumerate(texts):
        mark = None
        if doubtful := _DOUBTFUL.fullmatch(text):
            if len(decimal_marks) == 1 and not (typed and doubtful[1] == "."):
                (mark,) = decimal_marks
            elif doubtful[1] == "," or (not typed and (decimal_marks or has_hundreds)):
                sign = "comma" if doubtful[1] == "," else "point"
                cause = f"the {sign} in {brief(cells[at])} may mark decimals or thousands"
                raise InputError(f"{where(at)}: {cause}; leave it out, or write a point and one more decimal")
        found.append(None if is_blank(cells[at]) else _number(_plain(text, mark), cells[at], where(at)))
    return found


def parse_amount(text: str, where: str) -> Number:
    """One number alone, in which a single mark is the decimal one."""
    return _number(_plain(_bare(text)[0], None), text, where)


def _number(plain: str, text: str, where: str) -> Number:
    if not _PLAIN.fullmatch(plain):
        raise InputError(f"{where}: {brief(text)} is not a finite number")
    if len(plain) > MAX_DIGITS or abs(int(plain.lower().partition("e")[2] or 0)) > MAX_DIGITS:
        raise InputError(f"{where}: {brief(text)} has over {MAX_DIGITS:,} digits, which is the limit")
    if plain.lstrip("+-").isdigit():
        return int(plain)
    from decimal import Decimal

    return Decimal(plain)


def _bare(text: str) -> tuple[str, str]:
    """The number and its unit. Accountants put a negative one in brackets."""
    text = re.sub(r"^\((.*)\)$", r"-\1", text.strip().replace("\N{MINUS SIGN}", "-"))
    parts = _WITH_UNIT.fullmatch(text)
    assert parts
    return parts[1] + parts[3], parts[2] or parts[4] or ""


def _decimal_mark(text: str) -> str | None:
    """The one that this number shows its column to have."""
    if _DOUBTFUL.fullmatch(text):
        return None
    if (grouped := _GROUPED.fullmatch(text)) and grouped[1] in ".,":
        return "." if grouped[1] == "," else ","
    return next((mark for mark in ".," if mark in text), None)


def _plain(text: str, decimal_mark: str | None) -> str:
    if grouped := _GROUPED.fullmatch(text):
        is_decimal = _DOUBTFUL.fullmatch(text) and decimal_mark in (None, grouped[1])
        text = text if is_decimal else text.replace(grouped[1], "")
    return text.replace(",", ".")
