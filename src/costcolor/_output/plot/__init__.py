"""Pictures of a result. Only this package imports matplotlib, and only when it draws."""

import importlib.util
import io
import os
import warnings
from typing import TYPE_CHECKING

from costcolor._errors import InputError
from costcolor._model.schedule import Schedule

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NO_MATPLOTLIB = (
    'drawing needs matplotlib; install costcolor with its extra, as in pip install "costcolor[plot]"'
)


def draw(result: Schedule) -> "Figure":
    if importlib.util.find_spec("matplotlib") is None:
        raise ImportError(_NO_MATPLOTLIB)
    from costcolor._output.plot.figure import make_figure

    return make_figure(result)


def check_picture(path: str) -> None:
    if _kind(path) not in ("svg", "png"):
        raise InputError(f"{path}: cannot tell the picture's format from the name; end it in .svg or .png")
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError(_NO_MATPLOTLIB)


def to_svg(result: Schedule) -> bytes:
    return _picture(result, "svg")


def to_png(result: Schedule) -> bytes:
    return _picture(result, "png")


def _picture(result: Schedule, kind: str) -> bytes:
    """The same result gives the same bytes."""
    import matplotlib

    content = io.BytesIO()
    with (
        warnings.catch_warnings(),
        matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "costcolor"}),
    ):
        if kind == "svg":
            warnings.filterwarnings("ignore", "Glyph")  # the viewer's fonts draw the text
        draw(result).savefig(content, format=kind, dpi=130, metadata={"Date": None, "Creator": None})
    return content.getvalue()


def _kind(path: str) -> str:
    return os.path.splitext(path)[1].lower()[1:]
