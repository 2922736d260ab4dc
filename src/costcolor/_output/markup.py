"""JSON, GraphML and DOT. Labels are escaped, so that none can become markup."""

from collections.abc import Iterator

import numpy as np

from costcolor._model.schedule import Schedule
from costcolor._model.text import number_text, printable
from costcolor._output.hues import hues
from costcolor._output.slots import used_slots

_XML_ESCAPES = {ord(c): f"&#{ord(c)};" for c in "<>&\"'"}
# Graphviz reads entities such as &lt; even in plain strings.
_DOT_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})


def to_json(result: Schedule) -> str:
    import json

    labels = [json.dumps(label) for label in result._edge_list.labels]
    endings = {
        color: f'"color": {color}, '
        + (f'"slot": {json.dumps(slot.name)}, ' if slot.name is not None else "")
        + f'"cost": {slot.cost}'
        for color, slot in used_slots(result).items()
    }
    edges = (
        f'\n    {{"source": {labels[u]}, "target": {labels[v]}, {endings[c]}}}' for u, v, c in _edges(result)
    )
    fields = {
        "status": json.dumps(result.status),
        # Written as text, since a float would round the exact sums.
        "cost": number_text(result.cost),
        "lower_bound": number_text(result.lower_bound),
        "gap": result.gap,
        "num_colors": result.num_colors,
        "min_colors": result.min_colors,
        "directed": "false",
        "edges": f"[{','.join(edges)}\n  ]",
    }
    return "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in fields.items()) + "\n}\n"


def to_graphml(result: Schedule) -> str:
    ids = _vertex_ids(result, _XML_ESCAPES)
    keys = [("edge", "color", "int"), ("edge", "slot", "string"), ("edge", "cost", "double")]
    keys += [
        ("graph", "status", "string"),
        ("graph", "total_cost", "double"),
        ("graph", "lower_bound", "double"),
    ]

    def data(**values: object) -> str:
        texts = {
            key: printable(str(value)).translate(_XML_ESCAPES)
            for key, value in values.items()
            if value is not None
        }
        return "".join(f'<data key="{key}">{text}</data>' for key, text in texts.items())

    endings = {
        color: data(color=color, slot=slot.name, cost=slot.cost) for color, slot in used_slots(result).items()
    }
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
        *(f'    <edge source="{ids[u]}" target="{ids[v]}">{endings[c]}</edge>' for u, v, c in _edges(result)),
        "  </graph>",
        "</graphml>\n",
    ]
    return "\n".join(lines)


def to_dot(result: Schedule) -> str:
    ids = _vertex_ids(result, _DOT_ESCAPES)
    slots = used_slots(result)
    hue_of = hues(slots)
    endings = {
        color: f'label="{printable(slot.name or str(color)).translate(_DOT_ESCAPES)}", '
        f'color="{hue_of[color]}", color_index={color}, cost="{slot.cost}"'
        for color, slot in slots.items()
    }
    edges = (f'  "{ids[u]}" -- "{ids[v]}" [{endings[c]}];' for u, v, c in _edges(result))
    return "\n".join(["graph coloring {", "  edge [penwidth=2];", *edges, "}\n"])


def _edges(result: Schedule) -> Iterator[tuple[int, int, int]]:
    sources, targets = result._edge_list.ends.T.tolist()
    return zip(sources, targets, result.colors.tolist(), strict=True)


def _vertex_ids(result: Schedule, escapes: dict[int, str]) -> dict[int, str]:
    """Labels that read the same, such as 7 and "7", must stay two vertices."""
    ids, taken = {}, set()
    for vertex in np.flatnonzero(np.bincount(result._edge_list.ends.ravel())).tolist():
        name = printable(str(result._edge_list.labels[vertex]))
        while name in taken:
            name += "'"
        taken.add(name)
        ids[vertex] = name.translate(escapes)
    return ids
