"""Points out what people would mind in a schedule, if no goal has looked after it."""

import numpy as np

from costcolor._model.goals import CHOSEN_GOALS
from costcolor._model.schedule import Schedule
from costcolor._output.handout import Handout

LONG_STREAK = 4  # games
LONG_WAIT = 4  # slots


def advice(result: Schedule) -> str | None:
    setting, costs = result._setting, result._setting.costs
    if set(setting.aims.goals) & set(CHOSEN_GOALS) or not (costs.calendar or setting.edge_list.table):
        return None
    table = setting.edge_list.table
    if not costs.calendar and not (table and table.header):
        return None
    handout = Handout(result)
    timetable = handout.timetable
    if handout.has_sides and (streaks := timetable.streaks)[1].max(initial=0) >= LONG_STREAK:
        machine, length, away = (int(column[streaks[1].argmax()]) for column in streaks)
        run = f"{setting.label(machine)} plays {length} games in a row {'away' if away else 'at home'}"
        return f"{run}; --minimize breaks evens that out" + ", and --swap-sides helps" * (
            not setting.aims.swap_sides
        )
    # Under a tariff, machines are meant to wait for the cheap slots.
    is_tariff = costs.is_table or (np.diff(costs.in_time(costs.numerators)) < 0).any()
    if costs.calendar and not is_tariff and timetable.waits[2].max(initial=0) >= LONG_WAIT:
        machine = int(timetable.waiting.argmax())
        wait = handout.length(int(timetable.waiting[machine]))
        return f"{setting.label(machine)} waits {wait} in all; --minimize waiting shortens the waits"
    return None
