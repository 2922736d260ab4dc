"""JSON, GraphML and DOT. Labels are escaped, so that none can become markup."""

import functools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from costcolor._model.schedule import Schedule
from costcolor._model.text import number_text, storable
from costcolor._model.types import Number
from costcolor._output.hues import hues
from costcolor._output.slots import by_edge, used_slots
from costcolor._output.task_table import detail_names, detail_text, details, input_table, unused_name

_XML_ESCAPES = {ord(c): f"&#{ord(c)};" for c in "<>&\"'\t\n\r\x7f\x85"}
# Graphviz reads entities such as &lt; even in plain strings.
_DOT_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;", "\r": "&#13;", "\n": "&#10;"})


def to_json(result: Schedule) -> str:
    import json

    labels = [
        json.dumps(label.item() if isinstance(label, np.generic) else label, default=str)
        for label in result._setting.edge_list.labels
    ]
    endings = by_edge(
        result,
        lambda color, slot, cost: (
            f'"color": {color}, '
            + f'"slot": {json.dumps(slot)}, ' * (slot is not None)
            + f'"cost": {_plain(cost)}'
        ),
    )
    endings = _with_more(
        endings, _other_columns(result), lambda name, value: f", {json.dumps(name)}: {json.dumps(value)}"
    )
    edges = (
        f'\n    {{"source": {labels[u]}, "target": {labels[v]}, {rest}}}'
        for u, v, rest in _edges(result, endings)
    )
    unplaced = np.flatnonzero(result.colors < 0).tolist()
    fields = {
        "status": json.dumps(result.status),
        # Written as text, since a float would round the exact sums.
        "cost": _plain(result.cost),
        "lower_bound": _plain(result.lower_bound),
        "gap": result.gap,
        "num_colors": result.num_colors,
        "min_colors": result.min_colors,
        **({"unplaced": unplaced, "min_unplaced": result.min_unplaced} if unplaced else {}),
        "directed": "false",
        "edges": f"[{','.join(edges)}\n  ]",
    }
    for name, values in {"measures": result.measures, "bounds": result.bounds}.items():
        fields[name] = "{" + ", ".join(f'"{goal}": {_plain(value)}' for goal, value in values.items()) + "}"
    return "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in fields.items()) + "\n}\n"


def _plain(number: "Number | str") -> str:
    """JSON has no fractions."""
    above, _, below = (number if isinstance(number, str) else number_text(number)).partition("/")
    return repr(int(above) / int(below)) if below else above


def _details(result: Schedule) -> dict[str, list[Any]]:
    return {
        name: [value if value is None or isinstance(value, int) else detail_text(value) for value in values]
        for name, values in details(result).items()
    }


def _other_columns(result: Schedule) -> dict[str, list[Any]]:
    """Our further columns, then the input's. One that has a name of ours gets a number."""
    columns, edge_list = _details(result), result._setting.edge_list
    others = list((edge_list.attributes or {}).items())
    if edge_list.table:
        table = input_table(edge_list)
        others = [
            pair
            for at, pair in enumerate(zip(table.header or (), table.columns, strict=False))
            if at not in table.end_columns
        ]
    for name, cells in others:
        columns[
            unused_name(
                name, ["source", "target", "color", "slot", "cost", "start", "end", "place", *columns]
            )
        ] = cells
    return columns


def _with_more(
    endings: Iterator[str], columns: dict[str, list[Any]], form: Callable[[str, Any], str]
) -> Iterator[str]:
    texts = [map(functools.cache(functools.partial(form, name)), values) for name, values in columns.items()]
    return map("".join, zip(endings, *texts, strict=True)) if texts else endings


def to_graphml(result: Schedule) -> str:
    ids = _vertex_ids(result, _XML_ESCAPES)
    keys = [("edge", "color", "int"), ("edge", "slot", "string"), ("edge", "cost", "double")]
    keys += [("edge", name, "string") for name in detail_names(result)]
    keys += [
        ("graph", "status", "string"),
        ("graph", "total_cost", "double"),
        ("graph", "lower_bound", "double"),
    ]

    def data(**values: object) -> str:
        texts = {
            key: storable(str(value)).translate(_XML_ESCAPES)
            for key, value in values.items()
            if value is not None
        }
        return "".join(f'<data key="{key}">{text}</data>' for key, text in texts.items())

    endings = by_edge(result, lambda color, slot, cost: data(color=color, slot=slot, cost=cost))
    endings = _with_more(endings, _details(result), lambda name, value: data(**{name: value}))
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f'  <key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>'
            for owner, key, kind in keys
        ),
        '  <graph edgedefault="undirected">',
        "    " + data(status=result.status, total_cost=result.cost, lower_bound=result.lower_bound),
        *(f'    <node id="{name}"/>' for name in ids.values()),
        *(
            f'    <edge source="{ids[u]}" target="{ids[v]}">{rest}</edge>'
            for u, v, rest in _edges(result, endings)
        ),
        "  </graph>",
        "</graphml>\n",
    ]
    return "\n".join(lines)


def to_dot(result: Schedule) -> str:
    ids = _vertex_ids(result, _DOT_ESCAPES)
    hue_of = hues(used_slots(result))

    def attributes(color: int, slot: str | None, cost: str) -> str:
        label = "unplaced" if color < 0 else storable(slot or str(color)).translate(_DOT_ESCAPES)
        return (
            f'label="{label}", color="{hue_of[color]}", color_index={color}, cost="{cost}"'
            + ", style=dashed" * (color < 0)
        )

    def detail(name: str, value: Any) -> str:
        return "" if value is None else f', {name}="{storable(str(value)).translate(_DOT_ESCAPES)}"'

    endings = _with_more(by_edge(result, attributes), _details(result), detail)
    edges = (f'  "{ids[u]}" -- "{ids[v]}" [{rest}];' for u, v, rest in _edges(result, endings))
    return "\n".join(["graph coloring {", "  edge [penwidth=2];", *edges, "}\n"])


def _edges(result: Schedule, endings: Iterator[str]) -> Iterator[tuple[int, int, str]]:
    sources, targets = (
        result._timetable.sides if result.swapped.any() else result._setting.edge_list.ends
    ).T.tolist()
    return zip(sources, targets, endings, strict=True)


def _vertex_ids(result: Schedule, escapes: dict[int, str]) -> dict[int, str]:
    """Labels that read the same, such as 7 and "7", must stay two vertices."""
    ids, taken = {}, set()
    for vertex in np.flatnonzero(np.bincount(result._setting.edge_list.ends.ravel())).tolist():
        name = storable(str(result._setting.edge_list.labels[vertex]))
        while name in taken:
            name += "'"
        taken.add(name)
        ids[vertex] = name.translate(escapes)
    return ids
