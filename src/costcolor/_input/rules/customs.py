"""What a season and an evening are like if nothing more is said."""

from collections import defaultdict
from collections.abc import Hashable
from typing import Any

import numpy as np

from costcolor._errors import note
from costcolor._model.costs import Costs
from costcolor._model.edges import EdgeList
from costcolor._rules.public import Rules


def season(edge_list: EdgeList, legs: int, costs: Costs, fields: dict[str, Any]) -> dict[str, Any]:
    """The arguments of `solve`. The rules are added to `fields`."""
    games = np.bincount(edge_list.ends.ravel())
    days = 0 if costs.calendar is None else int(costs.calendar.day[-1]) + 1
    if fields["max_per_day"] is None and games.max() <= days < (costs.slots or 0):
        note("each team plays at most once a day; --max-per-day allows more")
        fields["max_per_day"] = 1
    if legs == 2:
        if fields["rematch"] is None and games.min() >= 6:
            # A third of a leg lies between a game and its return.
            slots = (
                np.bincount(costs.calendar.day).min() if costs.calendar and fields["max_per_day"] == 1 else 1
            )
            fields["rematch"] = int((games.min() // 6 + 1) * slots - 1)
        fields["before"] = [*(fields["before"] or ()), *_halves(edge_list)]
    return {"swap_sides": True, "minimize": ["breaks"], "fewest_colors": costs.slots is None}


def _halves(edge_list: EdgeList) -> list[tuple[int, int]]:
    """Each team plays all games of its first leg before any of its second."""
    half = len(edge_list.ends) // 2
    games = defaultdict(list)
    for game, teams in enumerate(edge_list.ends[:half].tolist()):
        for team in teams:
            games[team].append(game)
    return sorted({(first, half + second) for own in games.values() for first in own for second in own})


def evening(edge_list: EdgeList, fields: dict[str, Any]) -> dict[str, Any]:
    """The same for wishes. One wish counts as much as two of the next rank."""
    assert edge_list.table
    guests, hosts = (dict.fromkeys(edge_list.table.columns[side]) for side in (0, 1))
    ranks = list(map(int, edge_list.table.columns[2]))
    customs: dict[str, dict[Hashable, Any]] = {
        "max_days": dict.fromkeys(guests.keys() - hosts.keys(), 1),
        "waiting_weight": dict.fromkeys(hosts.keys() - guests.keys(), 0),
    }
    for rule, usual in customs.items():
        if fields[rule] in (None, getattr(Rules(), rule)) or isinstance(fields[rule], dict):
            fields[rule] = usual | (fields[rule] if isinstance(fields[rule], dict) else {})
    last = min(max(ranks, default=1), 10)
    return {
        "partial": True,
        "minimize": ["waiting"],
        "priorities": [1 << max(last - rank, 0) for rank in ranks],
    }
