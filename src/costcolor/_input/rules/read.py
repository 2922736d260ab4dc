"""The public `read_problem`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

from costcolor._errors import InputError, brief
from costcolor._input.graphs.namesakes import settle_namesakes
from costcolor._input.graphs.read import read_tasks
from costcolor._input.objects.foreign import frame_columns
from costcolor._input.objects.graphs import as_edge_list
from costcolor._input.tables.source import load
from costcolor._model.edges import EdgeList
from costcolor._model.graph import Graph
from costcolor._rules.public import Rules

_LEGS = {None: 0, "single": 1, "double": 2}
_READING = ("format", "columns", "header", "delimiter", "duplicates")


def read_problem(
    tasks: Any,
    costs: Any = None,
    *,
    slots: Any = None,
    places: Any = None,
    rules: Rules | None = None,
    machines: Any = None,
    machines_sheet: str | int | None = None,
    limits: Any = None,
    round_robin: Literal["single", "double"] | None = None,
    wishes: bool = False,
    merge_names: bool = False,
    weight: str | None = None,
    priority: str | None = None,
    duration: str | None = None,
    due: str | None = None,
    earliest: str | None = None,
    deadline: str | None = None,
    allowed: str | None = None,
    fixed: str | None = None,
    uses: str | None = None,
    after: str | None = None,
    apart: str | None = None,
    id: str | None = None,
    **reading: Any,
) -> dict[str, Any]:
    """Read tasks with their rules, as the command does. Returns keyword arguments for `solve` and `verify`.

    The arguments from `weight` to `id` name columns of `tasks`, like the flags of the same names. Any
    others are those of `read_graph`.

    Args:
        tasks: A file or a dataframe.
        costs: As for `solve`, as are `slots` and `places`. They say what the times in the cells mean.
        rules: Further rules. A number in them holds for the machines that have none of their own.
        machines: A file or a dataframe with a row for each machine or person.
        limits: A file or a dataframe with a row for each `Limit`.
        round_robin: `tasks` lists teams, which meet once or twice.
        wishes: `tasks` has a row for each person, with those whom they wish to meet.
        merge_names: Join names that differ only in case, accents, spaces or apostrophes.

    >>> import io
    >>> from costcolor import solve
    >>> table = io.StringIO("from,to,due\\na,b,\\na,c,10:00\\n")
    >>> solve(**read_problem(table, slots=["09:00", "10:00"], due="due")).colors.tolist()
    [1, 0]
    """
    for name in reading.keys() - {*_READING, "encoding", "sheet"}:
        raise TypeError(f"read_problem() got an unexpected keyword argument {name!r}")
    if round_robin not in _LEGS or (round_robin and wishes):
        raise InputError(f"round_robin is 'single' or 'double', without wishes, not {brief(round_robin)}")
    named = {"weight": weight, "priority": priority, "duration": duration, "uses": uses}
    named |= {"due": due, "earliest": earliest, "deadline": deadline, "allowed": allowed, "fixed": fixed}
    named |= {"after": after, "apart": apart, "id": id}
    used = [column for column in named.values() if column is not None]
    edge_list, file, typed = _tasks(
        tasks, _LEGS[round_robin], wishes, used, merge_names, reading, weight or duration
    )
    problem = {"graph": Graph(edge_list), "costs": costs, "slots": slots, "places": places, "rules": rules}
    if not used and machines is None and limits is None and not round_robin and not wishes:
        return problem
    from costcolor._input.rules.tables import Tasks, with_rules

    given = Tasks(edge_list, file, typed, _LEGS[round_robin], wishes)
    return with_rules(problem, given, named, (machines, machines_sheet), limits)


def _tasks(
    tasks: Any,
    legs: int,
    wishes: bool,
    used: Sequence[str],
    merge: bool,
    reading: dict[str, Any],
    amounts: str | None,
) -> tuple[EdgeList, str, bool]:
    """Also their name for messages, and whether a point in their numbers is sure to mark decimals."""
    encoding, sheet = reading.get("encoding"), reading.get("sheet")
    if legs or wishes:
        from costcolor._input.rules import pairings

        edge_list = (
            pairings.round_robin(tasks, sheet, encoding, legs)
            if legs
            else pairings.wishes(tasks, sheet, encoding)
        )
        name = "the teams" if legs else "the wishes"
        return settle_namesakes(edge_list, name, merge), name, True
    if isinstance(tasks, Graph) or frame_columns(tasks) is not None:
        from costcolor._input.objects.frames import with_table

        edge_list = with_table(as_edge_list(tasks))
        return settle_namesakes(edge_list, "the tasks", merge), "the tasks", not isinstance(tasks, Graph)
    source = replace(load(tasks, encoding, sheet), weights_wanted=amounts is not None)
    options: Any = [*map(reading.get, _READING), merge]
    edge_list = read_tasks(source, used, *options)._edge_list
    return edge_list, source.name, source.is_sheet or not edge_list.table
