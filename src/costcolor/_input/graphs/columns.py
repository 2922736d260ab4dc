"""What a file says about its edges, beside their ends."""

import re

from costcolor._errors import InputError, brief
from costcolor._input.graphs.parsed import braced_attributes
from costcolor._input.tables.names import column_called
from costcolor._model.edges import EdgeList
from costcolor._model.text import some


def task_column(edge_list: EdgeList, name: str, file: str) -> list[str]:
    """A column of the table by name or by number from 1, or an attribute of the edges."""
    table, found = edge_list.table, edge_list.attributes or {}
    if (
        table
        and not table.header
        and len(table.columns) == 3
        and all(cell[:1] == "{" for cell in table.columns[2])
    ):
        records = list(map(braced_attributes, table.columns[2]))
        found = (
            {name: [record.get(name, "") for record in records]}
            if any(name in record for record in records)
            else {}
        )
    elif table:
        place = column_called(table.header or [], name)
        if place is None and re.fullmatch("[1-9][0-9]{0,5}", name) and int(name) <= len(table.columns):
            place = int(name) - 1
        if place is not None:
            return table.columns[place]
    place = column_called(list(found), name)
    if place is None:
        known = some(list(map(brief, (table and table.header) or list(found))), shown=30)
        raise InputError(
            f"{file}: has no column or edge attribute {brief(name)}" + f"; it has {known}" * bool(known)
        )
    return list(found.values())[place]
