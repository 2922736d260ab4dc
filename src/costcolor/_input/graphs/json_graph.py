"""JSON: pairs, node-link data, Cytoscape's elements, a coupling map, or records of games at any depth."""

import functools
import json
import re
from collections import defaultdict
from collections.abc import Hashable
from typing import Any

from costcolor._errors import brief
from costcolor._input.graphs.parsed import EdgeCollector, Parsed, Repeats
from costcolor._input.tables import limits
from costcolor._input.tables.json_text import load_json
from costcolor._input.tables.names import are_opponents, end_columns
from costcolor._input.tables.source import Source
from costcolor._model.text import some

_NAMES = ("name", "displayName", "shortName", "teamName", "TeamName", "title", "key", "id")


def parse(source: Source) -> Parsed:
    document = load_json(source)
    edges, games = EdgeCollector(source), False
    for number, entry in enumerate(edge_entries(source, document)):
        if isinstance(entry, dict) and (found := _record_with_ends(entry)):
            record, keys = found
            games = games or are_opponents(*keys)
            attributes = {key: value for key, value in (entry | record).items() if key not in keys}
        else:
            extra = entry[2] if isinstance(entry, list) and entry[2:] else None
            attributes = extra if isinstance(extra, dict) else {} if extra is None else {"weight": extra}
        edges.add(*ends_of(source, entry, number), {key: _cell(value) for key, value in attributes.items()})
    undirected = isinstance(document, dict) and document.get("directed") is False
    return edges.parsed(Repeats.KEPT if undirected or games else Repeats.BY_DIRECTION)


def _cell(value: Any) -> str:
    parts = value if isinstance(value, list) else [value]
    return "; ".join(str(part) for part in parts if isinstance(part, str | int | float))


def edge_entries(source: Source, document: Any) -> list[Any]:
    if isinstance(document, dict):
        lists = [document[key] for key in ("edges", "links") if isinstance(document.get(key), list)]
        if len(lists) == 2 and all(lists) and lists[0] != lists[1]:
            raise source.error('has both "edges" and "links", and they differ; remove one')
        if lists:
            return next(filter(None, lists), lists[0])
        if isinstance(document.get("coupling_map"), list):
            return list(document["coupling_map"])
        document = document.get("elements", document)
    if isinstance(document, list) and any(
        isinstance(entry, dict) and isinstance(entry.get("data"), dict) for entry in document
    ):
        return [entry for entry in document if not _is_cytoscape_node(entry)]
    found: dict[str, list[Any]] = defaultdict(list)
    if isinstance(document, dict) or (
        isinstance(document, list) and document[:1] and isinstance(document[0], dict)
    ):
        _find_records(source, document, "", 0, found)
    if len(found) > 1:
        raise source.error(f"has several lists of edges, {some(list(map(brief, found)))}; keep one")
    if not found and not isinstance(document, list):
        raise source.error(
            'expected a list of pairs, an object with a list "edges" or "links", or records of games'
        )
    return next(iter(found.values()), document)


def _is_cytoscape_node(entry: Any) -> bool:
    data = entry.get("data") if isinstance(entry, dict) else None
    return isinstance(data, dict) and not data.keys() & {"source", "target"} and not _record_with_ends(entry)


def _find_records(source: Source, value: Any, path: str, depth: int, found: dict[str, list[Any]]) -> None:
    """Lists at the same path, such as the games of each round, are one."""
    source.check_nesting(depth)
    if isinstance(value, dict):
        for key, item in value.items():
            name = "*" if re.search(r"\d", key) else key
            _find_records(source, item, f"{path}.{name}".lstrip(".")[-200:], depth + 1, found)
    elif isinstance(value, list) and any(
        isinstance(item, dict) and _record_with_ends(item) for item in value
    ):
        found[path] += value
    elif isinstance(value, list):
        for item in value:
            _find_records(source, item, path, depth + 1, found)


@functools.lru_cache(64)
def _end_keys(keys: tuple[str, ...]) -> tuple[str, str] | None:
    if "source" in keys and "target" in keys:
        return "source", "target"
    columns = end_columns(keys)
    return columns and (keys[columns[0]], keys[columns[1]])


def _record_with_ends(entry: dict[str, Any]) -> tuple[dict[str, Any], tuple[str, str]] | None:
    for record in (entry, entry.get("data"), entry.get("teams")):
        if isinstance(record, dict) and (keys := _end_keys(tuple(record))):
            return record, keys
    return None


def ends_of(source: Source, entry: Any, number: int) -> tuple[Hashable, Hashable]:
    if isinstance(entry, list) and len(entry) in (2, 3):
        ends = entry[:2]
    elif isinstance(entry, dict) and (found := _record_with_ends(entry)):
        ends = [found[0][key] for key in found[1]]
        names = _NAMES if are_opponents(*found[1]) else ("id", *_NAMES)
        ends = [_name_of(end, names) for end in ends]
    else:
        raise source.error(
            f'edge {number} is {brief(entry)}, not a pair or an object with "source" and "target"'
        )
    return _label(source, ends[0], number, 0), _label(source, ends[1], number, 0)


def _name_of(end: Any, keys: tuple[str, ...]) -> Any:
    """A team may be an object of its own."""
    record = end.get("team", end) if isinstance(end, dict) else None
    return (
        next((record[key] for key in keys if record.get(key) is not None), end)
        if isinstance(record, dict)
        else end
    )


def _label(source: Source, value: Any, number: int, depth: int) -> Hashable:
    if type(value) in (str, int) or (type(value) is float and value - value == 0):
        return value  # type: ignore[no-any-return]
    if isinstance(value, list) and depth < limits.MAX_NESTING:  # how NetworkX writes a tuple
        return tuple([_label(source, part, number, depth + 1) for part in value])
    found = (
        f"lists nested over {limits.MAX_NESTING} deep" if isinstance(value, list) else json.dumps(value)[:60]
    )
    raise source.error(f"edge {number} has {found} for a vertex; use text or a number")
