"""Names that are probably one person, or nobody."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from costcolor._errors import InputError, note
from costcolor._model.edges import EdgeList
from costcolor._model.text import folded, printable, some

_FAILED_FORMULA = re.compile(r"#(N/A|NV|REF!|BEZUG!|VALUE!|WERT!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!)")


def settle_namesakes(edge_list: EdgeList, file: str, merge: bool) -> EdgeList:
    """Those that differ only in case, accents, spaces or apostrophes get a note, or are joined."""
    names = [label if isinstance(label, str) else "" for label in edge_list.labels]
    everything = "".join(names)
    for name in filter(_FAILED_FORMULA.fullmatch, names if "#" in everything else ()):
        raise InputError(f"{file}: {name} stands for a name; a formula has failed there")
    if folded(everything) == everything:
        return edge_list
    alike = defaultdict(list)
    for vertex, name in enumerate(names):
        alike[folded(name)].append(vertex)
    # Single letters such as a and A are symbols rather than names.
    groups = [group for key, group in alike.items() if len(group) > 1 and len(key) > (not merge)]
    if not groups:
        return edge_list
    listing = some(
        [" and ".join(f'"{printable(names[vertex])}"' for vertex in group) for group in groups], shown=5
    )
    if not merge:
        note(
            f"{file}: these names are kept apart, though they look alike: {listing}; --merge-names joins them"
        )
        return edge_list
    note(f"{file}: these names are joined: {listing}")
    first = np.arange(len(names), dtype=np.int32)
    for group in groups:
        first[group] = group[0]
    kept, number = np.unique(first, return_inverse=True)
    labels = [edge_list.labels[vertex] for vertex in kept.tolist()]
    ends, table = number.astype(np.int32)[edge_list.ends], edge_list.table
    if table:
        columns = list(table.columns)
        for column, side in zip(table.end_columns, ends.T.tolist(), strict=True):
            columns[column] = [str(labels[vertex]) for vertex in side]
        table = replace(table, columns=columns)
    return replace(edge_list, ends=ends, labels=labels, table=table, frame=None)
