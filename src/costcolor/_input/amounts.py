"""One cost as people write it: with a decimal comma, marks between thousands or a currency sign."""

import re

from costcolor._errors import InputError, brief
from costcolor._model.costs import MAX_DIGITS
from costcolor._model.types import Number

_PLAIN = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:[eE][-+]?[0-9]{1,9})?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,'\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")


def parse_cost(text: str, where: str) -> Number:
    plain = _plain_number(text)
    if not _PLAIN.fullmatch(plain):
        raise InputError(f"{where}: {brief(text)} is not a finite number")
    if len(plain) > MAX_DIGITS or abs(int(plain.lower().partition("e")[2] or 0)) > MAX_DIGITS:
        raise InputError(f"{where}: {brief(text)} has over {MAX_DIGITS:,} digits, which is the limit")
    if plain.lstrip("+-").isdigit():
        return int(plain)
    from decimal import Decimal

    return Decimal(plain)


def _plain_number(text: str) -> str:
    """Without currency signs and marks between thousands, and with a point before the decimals."""
    text = re.sub(r"^([-+]?)[€$£¥]\s*|\s*[€$£¥]$", r"\1", text.strip().replace("\N{MINUS SIGN}", "-"))
    grouped = _GROUPED.fullmatch(text)
    if grouped and not re.fullmatch(r"[-+]?\d+[.,]\d{3}", text):
        text = text.replace(grouped[1], "")
    return text.replace(",", ".")


def is_cost(text: str) -> bool:
    return bool(_PLAIN.fullmatch(_plain_number(text)))
