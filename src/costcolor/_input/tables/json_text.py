"""JSON, with errors that name the line."""

import json
from typing import Any

from costcolor._input.tables import limits
from costcolor._input.tables.source import Source


def load_json(source: Source, numbers_as_text: bool = False) -> Any:
    options: dict[str, Any] = dict.fromkeys(
        ["parse_int", "parse_float", "parse_constant"] * numbers_as_text, str
    )
    try:
        return json.loads(source.text, **options)
    except json.JSONDecodeError as error:
        cut = "; the file may be truncated" if error.pos >= len(source.text.rstrip()) else ""
        raise source.error(f"not valid JSON: {error.msg} (column {error.colno}){cut}", error.lineno) from None
    except RecursionError:
        raise source.error(f"nested too deeply; up to {limits.MAX_NESTING} levels are safe") from None
    except ValueError:
        raise source.error("a number has too many digits") from None
