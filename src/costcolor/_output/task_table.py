"""The rows and columns that CSV and workbooks have in common."""

from costcolor._model.edges import EdgeList, SourceTable
from costcolor._model.text import simplified


def task_table(edge_list: EdgeList, slots_have_names: bool) -> tuple[list[str], list[list[str]]]:
    """The header with our columns at its end, and the input's own columns."""
    table = edge_list.table or _as_table(edge_list)
    header = _header(table)
    for name in ("color", "slot", "cost") if slots_have_names else ("color", "cost"):
        header.append(_unused_name(name, header))
    return header, table.columns


def _as_table(edge_list: EdgeList) -> SourceTable:
    labels = list(map(str, edge_list.labels))
    return SourceTable(
        None, [list(map(labels.__getitem__, side.tolist())) for side in edge_list.ends.T], (0, 1)
    )


def _header(table: SourceTable) -> list[str]:
    if table.header:
        return table.header + [""] * (len(table.columns) - len(table.header))
    header = [f"column_{column + 1}" for column in range(len(table.columns))]
    header[table.end_columns[0]], header[table.end_columns[1]] = "source", "target"
    return header


def _unused_name(name: str, header: list[str]) -> str:
    taken = {simplified(other) for other in header}
    numbered = (f"{name}_{number}" for number in range(2, len(header) + 3))
    return next(candidate for candidate in (name, *numbered) if simplified(candidate) not in taken)
