"""Writers of a result. Each takes it and returns text or bytes."""

import os
from collections.abc import Callable

from costcolor._errors import InputError
from costcolor._model.schedule import Schedule
from costcolor._output.csv_text import to_csv
from costcolor._output.markup import to_dot, to_graphml, to_json
from costcolor._output.workbook import to_xlsx

_WRITERS: dict[str, Callable[[Schedule], str | bytes]] = {
    ".csv": to_csv,
    ".json": to_json,
    ".graphml": to_graphml,
    ".dot": to_dot,
    ".gv": to_dot,
    ".xlsx": to_xlsx,
}


def writer_for(path: str) -> Callable[[Schedule], str | bytes]:
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in _WRITERS:
        raise InputError(f"{path}: cannot tell the format from the name; end it in {', '.join(_WRITERS)}")
    return _WRITERS[suffix]
