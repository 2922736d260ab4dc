"""Pickles that no move of code can break: plain data, and one name in the top package to rebuild it."""

from collections.abc import Callable
from typing import Any

from costcolor._errors import InputError

VERSION = 3
REBUILDERS: dict[str, Callable[[Any], Any]] = {}  # by the kind that a pickle names


def stored(kind: str, state: dict[str, Any]) -> tuple[Any, ...]:
    """The value for `__reduce__`. `state` may hold only built-in types, arrays and the user's own objects."""
    return _restore, (kind, VERSION, state)


def _restore(kind: str, version: int, state: dict[str, Any]) -> Any:
    if version > VERSION:
        raise InputError(f"this {kind} was stored in format version {version}; upgrade costcolor to open it")
    return REBUILDERS[kind](state)


_restore.__module__ = "costcolor"
