"""The figure: the graph beside its timeline, or for a large graph, the edges in each slot."""

import io
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

from costcolor._model.network import renumbered
from costcolor._model.schedule import Schedule
from costcolor._model.text import printable, shortened
from costcolor._output.handout import Handout
from costcolor._output.hues import hues
from costcolor._output.plot import season
from costcolor._output.plot.graph_panel import draw_graph
from costcolor._output.plot.layout import layout
from costcolor._output.plot.slot_panels import draw_loads
from costcolor._output.plot.timeline import MAX_COLUMNS, draw_timeline, machine_rows, timeline_slots
from costcolor._output.slots import used_slots
from costcolor._output.verdict import summary

_MAX_EDGES = 200
_MAX_SLOTS = 30
# Names are never read as mathematics, whatever the user's own settings are.
_STYLE: Any = {"text.parse_math": False, "text.usetex": False, "font.size": 9}


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """Lets a notebook show the figure without pyplot."""
        content = io.BytesIO()
        self.savefig(content, format="png")
        return content.getvalue()


def make_figure(result: Schedule) -> Figure:
    used, slots = used_slots(result), timeline_slots(result)
    with rc_context(_STYLE):
        setting, tasks = result._setting, len(result.colors)
        is_small = 0 < tasks <= _MAX_EDGES and len(used) <= (MAX_COLUMNS if result._demands else _MAX_SLOTS)
        has_own_shape = setting.durations is not None or not setting.aims.are_classic
        is_crowded = setting.costs.calendar is not None and (not is_small or tasks > _MAX_EDGES // 4)
        if 0 < tasks <= season.MAX_TASKS and (
            has_own_shape or is_crowded or (not is_small and Handout(result).has_sides)
        ):
            figure = _Figure(season.size_for(handout := Handout(result)), layout="constrained")
            season.draw_season(figure, handout)
        elif is_small:
            vertices, ends = renumbered(result._setting.edge_list.ends)
            names = [
                shortened(printable(str(result._setting.edge_list.labels[v])), 16) for v in vertices.tolist()
            ]
            height = float(np.clip(1.8 + 0.2 * len(machine_rows(result)[0]), 4.5, 9))
            widths = [1.15 * height, float(np.clip(1.3 + 0.8 * len(slots), 4, 8))]
            figure = _Figure((sum(widths), height), layout="constrained")
            left, right = figure.subplots(1, 2, width_ratios=widths)
            colors, hue_of = result.colors.tolist(), hues(used)
            draw_graph(left, layout(ends, len(names)), ends, colors, names, hue_of)
            draw_timeline(right, result, slots, hue_of)
        else:
            figure = _Figure((9, 4.8), layout="constrained")
            draw_loads(figure.subplots(), used, result)
        figure.suptitle(shortened(summary(result), 140), fontsize=12)
    return figure
