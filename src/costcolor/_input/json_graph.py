"""JSON: a list of pairs, a list of objects, or node-link data."""

import json
from collections.abc import Hashable
from typing import Any

from costcolor._errors import brief
from costcolor._input import limits
from costcolor._input.names import end_columns, is_weight
from costcolor._input.parsed import Parsed, Repeats
from costcolor._input.source import Source
from costcolor._model.edges import EdgeList


def parse(source: Source) -> Parsed:
    document = load_json(source)
    entries = edge_entries(source, document)
    flat = [end for number, entry in enumerate(entries) for end in ends_of(source, entry, number)]
    if any(any(map(is_weight, entry)) if isinstance(entry, dict) else any(entry[2:]) for entry in entries):
        source.note_unused_weights("the edges' weights are")
    undirected = isinstance(document, dict) and document.get("directed") is False
    return Parsed(EdgeList.from_labels(flat), Repeats.KEPT if undirected else Repeats.BY_DIRECTION)


def load_json(source: Source) -> Any:
    try:
        return json.loads(source.text)
    except json.JSONDecodeError as error:
        cut = "; the file may be truncated" if error.pos >= len(source.text.rstrip()) else ""
        raise source.error(f"not valid JSON: {error.msg} (column {error.colno}){cut}", error.lineno) from None
    except RecursionError:
        raise source.error(f"nested too deeply; up to {limits.MAX_NESTING} levels are safe") from None
    except ValueError:
        raise source.error("a number has too many digits") from None


def edge_entries(source: Source, document: Any) -> list[Any]:
    if isinstance(document, dict):
        lists = [document[key] for key in ("edges", "links") if document.get(key) is not None]
        if len(lists) == 2 and all(lists) and lists[0] != lists[1]:
            raise source.error('has both "edges" and "links", and they differ; remove one')
        document = next(filter(None, lists), lists[0]) if lists else None
    if not isinstance(document, list):
        raise source.error('expected a list of pairs, or an object with a list "edges" or "links"')
    return document


def ends_of(source: Source, entry: Any, number: int) -> tuple[Hashable, Hashable]:
    ends = None
    if isinstance(entry, list) and len(entry) in (2, 3):
        ends = entry[:2]
    elif isinstance(entry, dict) and "source" in entry and "target" in entry:
        ends = [entry["source"], entry["target"]]
    elif isinstance(entry, dict) and (columns := end_columns(list(entry))):
        ends = [list(entry.values())[column] for column in columns]
    if ends is None:
        raise source.error(
            f'edge {number} is {brief(entry)}, not a pair or an object with "source" and "target"'
        )
    return _label(source, ends[0], number, 0), _label(source, ends[1], number, 0)


def _label(source: Source, value: Any, number: int, depth: int) -> Hashable:
    if type(value) in (str, int) or (type(value) is float and value - value == 0):
        return value  # type: ignore[no-any-return]
    if isinstance(value, list) and depth < limits.MAX_NESTING:  # how NetworkX writes a tuple
        return tuple([_label(source, part, number, depth + 1) for part in value])
    found = (
        f"lists nested over {limits.MAX_NESTING} deep" if isinstance(value, list) else json.dumps(value)[:60]
    )
    raise source.error(f"edge {number} has {found} for a vertex; use text or a number")
