"""Tasks from what people start with: a list of teams, or a form's wishes."""

import re
from collections import defaultdict
from itertools import combinations
from typing import Any

from costcolor._errors import brief
from costcolor._input.rules.cells import Names, rows_of
from costcolor._input.tables.amounts import is_blank
from costcolor._input.tables.names import has_role
from costcolor._input.tables.rows import Row
from costcolor._model.edges import EdgeList, SourceTable
from costcolor._model.text import folded, simplified, some

_TEAM_HEADER = re.compile(r"(team|club|player|mannschaft|verein|participant)?s?(name)?s?")
_MAX_GAMES = 5_000_000


def round_robin(table: Any, sheet: str | int | None, encoding: str | None, legs: int) -> EdgeList:
    """Within each division, every pair meets once in each leg."""

    def is_team(cell: str) -> bool:
        return bool(simplified(cell)[1:] and _TEAM_HEADER.fullmatch(simplified(cell)))

    source, header, rows = rows_of(table, sheet, lambda cells: any(map(is_team, cells)), encoding)
    names = header.cells if header else []
    if not header and any(len(row.cells) > 2 for row in rows):
        raise source.error("expected a team in each row, or a header with the column 'team'")
    team = next((at for at, name in enumerate(names) if is_team(name)), 0)
    group = next((at for at, name in enumerate(names) if at != team and has_role(name, "division")), None)
    if not header and any(row.cell(1) for row in rows):
        source.note("the second column is read as each team's division")
        group = 1
    divisions: dict[str, list[str]] = defaultdict(list)
    seen: set[tuple[str, str]] = set()
    for row in rows:
        name, division = row.cell(team), "" if group is None else row.cell(group)
        division = next((known for known in divisions if folded(known) == folded(division)), division)
        if not name or (division, folded(name)) in seen:
            raise source.error(
                f"this line lists {brief(name)} again" if name else "this line lacks its team", row.line
            )
        seen.add((division, folded(name)))
        divisions[division].append(name)
    if len({name for _, name in seen}) < len(seen):
        source.note("a team that is in several divisions is one team, and plays one game at a time")
    if alone := [brief(teams[0]) for teams in divisions.values() if len(teams) < 2]:
        source.note(f"these teams are alone in their division, and have no game: {some(alone)}")
    if not 0 < sum(legs * len(teams) * (len(teams) - 1) // 2 for teams in divisions.values()) <= _MAX_GAMES:
        raise source.error(f"a round robin needs at least two teams, and at most {_MAX_GAMES:,} games")
    games = [
        [*pair[:: -1 if leg else 1], division]
        for leg in range(legs)
        for division, teams in divisions.items()
        for pair in combinations(teams, 2)
    ]
    division_column = [] if group is None else [names[group] if names else "division"]
    return _edge_list(["home", "away", *division_column], games)


def wishes(table: Any, sheet: str | int | None, encoding: str | None) -> EdgeList:
    """A task for each wish. The third column is its rank, from 1."""
    source, header, rows = rows_of(
        table, sheet, lambda cells: len(cells) > 1 and _wish_columns(cells), encoding
    )
    if header is None:
        if not rows or len(rows[0].cells) < 2:
            raise source.error("expected a row for each parent, with columns such as 'Wish 1' and 'Wish 2'")
        source.note(f"line {rows[0].line} is read as the header, and the cells after each name as wishes")
        header, *rows = rows
    wished = _wish_columns(header.cells) or list(range(1, len(header.cells)))
    others = [
        at for at in range(len(header.cells)) if at not in wished and not has_role(header.cells[at], "time")
    ]
    if not others:
        raise source.error("has no column that names who wishes", header.line)
    who = max(
        others, key=lambda at: (has_role(header.cells[at], "person"), "parent" in header.cells[at].lower())
    )
    several = len(wished) > 1
    hosts = Names(())
    chosen: dict[str, list[str]] = {}
    again = []
    for row in rows:
        cells = _wishes_in(row, wished, len(header.cells))
        if not row.cell(who):
            raise source.error("this line lacks its name", row.line)
        again += [brief(row.cell(who))] * (row.cell(who) in chosen)
        listed = [
            part
            for cell in cells
            for part in ([cell] if several and ";" not in cell else _parts(cell, hosts))
        ]
        chosen.setdefault(row.cell(who), []).extend(listed)
    if again:
        source.note(f"the wishes on several rows of one name are joined: {some(again)}")
    meetings = [
        [name, host, str(rank)]
        for name, listed in chosen.items()
        for rank, host in enumerate(dict.fromkeys(str(hosts.label(wish)) for wish in listed), 1)
    ]
    return _edge_list(
        [header.cells[who] if len(header.cells[who]) < 30 else "name", "with", "wish"], meetings
    )


def _wish_columns(cells: list[str]) -> list[int]:
    """By their numbers, if they have any. Then a column such as "Class teacher" is no wish."""
    named = [at for at, cell in enumerate(cells) if has_role(cell, "wish")]
    numbers = {at: int(found[0]) for at in named if (found := re.search("[0-9]{1,3}", cells[at]))}
    return sorted(numbers, key=numbers.__getitem__) if len(numbers) > 1 else [at for at in named if at]


def _wishes_in(row: Row, wished: list[int], width: int) -> list[str]:
    cells = [row.cell(at) for at in wished] + (row.cells[width:] if wished[-1] == width - 1 else [])
    return [cell for cell in cells if not is_blank(cell)]


def _parts(cell: str, hosts: Names) -> list[str]:
    """Semicolons leave the commas to the names."""
    return [part.strip() for part in cell.split(";") if part.strip()] if ";" in cell else hosts.parts(cell)


def _edge_list(header: list[str], rows: list[list[str]]) -> EdgeList:
    columns = [[row[at] for row in rows] for at in range(len(header))]
    return EdgeList.from_labels(
        [name for row in rows for name in row[:2]], SourceTable(header, columns, (0, 1))
    )
