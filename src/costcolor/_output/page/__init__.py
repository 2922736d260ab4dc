"""One web page that holds the whole schedule, and needs nothing from anywhere else."""

import base64
from collections.abc import Iterable
from itertools import groupby
from typing import Any

import jinja2
import numpy as np

from costcolor._model.schedule import Schedule
from costcolor._model.text import folded, number_text, storable
from costcolor._output.calendars import Calendars, file_names
from costcolor._output.handout import Handout
from costcolor._output.verdict import findings, headline, summary

MAX_TASKS = 5000  # beyond this, only the overview
_MAX_BARS = 400


def to_html(result: Schedule) -> str:
    pages = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__, "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: storable(value) if type(value) is str else value,
    )
    handout = Handout(result)
    parts = {"summary": summary(result), "headline": headline(result), "findings": findings(result)}
    is_whole = len(result.colors) <= MAX_TASKS
    return pages.get_template("page.html").render(
        parts | (_lists(handout) if is_whole else {}),
        handout=handout,
        is_whole=is_whole,
        max_tasks=MAX_TASKS,
        tasks=len(result.colors),
        tariff=_tariff(handout),
    )


def _lists(handout: Handout) -> dict[str, Any]:
    people, (columns, rows) = handout.people, handout.grid()
    files = file_names(person.name for person in people)
    downloads = {}
    if handout.calendar and handout.calendar.is_dated and handout.events:
        calendars = Calendars(handout)
        downloads = {p.machine: _link(calendars.of(p.events, p.name)) for p in people if p.events}
        downloads[-1] = _link(calendars.of(handout.events, "Schedule"))
    machines = [person.machine for person in people]
    return {
        "columns": columns,
        "days": [(day, list(group)) for day, group in groupby(rows, lambda row: row[0].day)],
        "anchors": dict(zip(machines, _anchors(person.name for person in people), strict=True)),
        "files": dict(zip(machines, files, strict=True)),
        "downloads": downloads,
        "longest_waits": sorted((p for p in people if p.waiting), key=lambda person: -person.waiting),
    }


def _anchors(names: Iterable[str]) -> list[str]:
    """From the names, so that a link still leads to its person when the schedule is made again."""
    found: dict[str, None] = {}
    for name in names:
        words = ("".join(filter(str.isalnum, folded(word))) for word in name[:60].split())
        stem = "-".join(["for", *filter(None, words)])
        found[
            next(key for n in range(len(found) + 1) if (key := stem + f"--{n + 1}" * (n > 0)) not in found)
        ] = None
    return list(found)


def _link(calendar: bytes) -> str:
    return "data:text/calendar;charset=utf-8;base64," + base64.b64encode(calendar).decode()


def _tariff(handout: Handout) -> dict[str, Any] | None:
    """Each slot's price and load, as shares of the chart's height."""
    costs, timetable = handout.setting.costs, handout.timetable
    if not costs.are_prices or costs.is_table or not costs.slots:
        return None
    numerators = costs.in_time(costs.numerators)
    usable = np.ones(costs.slots, bool) if costs.usable is None else costs.in_time(costs.usable)
    changes, loads = timetable.loads
    load = np.append(0, loads)[np.searchsorted(changes, np.arange(costs.slots), "right")]
    least, most = int(numerators[usable].min()), int(numerators[usable].max())
    firsts = np.arange(0, costs.slots, -(-costs.slots // _MAX_BARS))
    bars = np.maximum.reduceat(load, firsts)
    return {
        "loads": (bars / max(bars.max(), 1)).round(3).tolist(),
        "prices": [
            round((int(numerators[at]) - least) / (most - least or 1), 3) if usable[at] else None
            for at in firsts
        ],
        "least": number_text(costs.number(least * costs.factor_denominator)),
        "most": number_text(costs.number(most * costs.factor_denominator)),
        "busiest": int(bars.max()),
        "ticks": [handout.when(slot) for slot in dict.fromkeys((0, costs.slots // 2, costs.slots - 1))],
    }
