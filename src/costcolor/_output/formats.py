"""The writers of a result, by suffix. Each takes it and returns text or bytes."""

import importlib
import os

from costcolor._errors import InputError
from costcolor._model.schedule import Schedule
from costcolor._model.setting import Setting
from costcolor._output.files import write_atomically

# By name, so that none is imported before it is needed.
_WRITERS = {
    ".csv": "csv_text.to_csv",
    ".json": "markup.to_json",
    ".graphml": "markup.to_graphml",
    ".dot": "markup.to_dot",
    ".gv": "markup.to_dot",
    ".xlsx": "workbook.to_xlsx",
    ".html": "page.to_html",
    ".htm": "page.to_html",
    ".ics": "calendars.to_ics",
    ".svg": "plot.to_svg",
    ".png": "plot.to_png",
}


def _suffix(path: str) -> str:
    if (suffix := os.path.splitext(path)[1].lower()) not in _WRITERS:
        raise InputError(f"{path}: cannot tell the format from the name; end it in {', '.join(_WRITERS)}")
    return suffix


def check_format(path: str, setting: Setting | None = None) -> None:
    """Find out before a long solve that this format could not hold its result."""
    suffix = _suffix(path)
    if suffix in (".svg", ".png"):
        from costcolor._output.plot import check_picture

        check_picture(path)
    elif suffix == ".xlsx" and setting:
        from costcolor._output.workbook import check_fits_workbook

        check_fits_workbook(setting.edge_list, path)
    elif suffix == ".ics" and setting:
        check_dated(setting, path)


def check_dated(setting: Setting, path: str) -> None:
    if not (setting.costs.calendar and setting.costs.calendar.is_dated):
        raise InputError(
            f"{path}: a calendar needs slots with dates; give them with --dates or --slots (slots= in Python)"
        )


def write(result: Schedule, path: str) -> None:
    check_format(path, result._setting)
    module, name = _WRITERS[_suffix(path)].split(".")
    try:
        content = getattr(importlib.import_module(f"costcolor._output.{module}"), name)(result)
    except OSError as error:  # a library's own temporary files
        raise InputError(
            f"{path}: cannot be written: {error.strerror or error}, in the temporary folder"
        ) from error
    write_atomically(
        path, content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    )
