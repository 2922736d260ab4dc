"""Times as people type them, in cells, in flags and from Python."""

import datetime as dt
import io
import pickle
import warnings
from zoneinfo import ZoneInfo

import pandas as pd
import pytest

from costcolor import InputError, InputWarning, Rules, read_problem, read_slots, solve

EVENING = [f"{hour}:{minute}" for hour in (17, 18, 19) for minute in ("00", "30")]
NIGHT = ["22:00", "23:00", "00:00", "01:00"]
WEEKEND = [f"2026-06-{day} {hour}:00" for day in (12, 13, 14) for hour in (10, 11)]  # from a Friday
SUNDAYS = ["2026-05-03", "2026-05-10", "2026-05-17", "2026-05-24"]
ZONED = [f"2026-06-12T{hour}:00+02:00" for hour in (10, 11, 12, 13)]
YEARLESS = ["Sat 13 June 10:00", "Sat 13 June 11:00", "Sun 14 June 10:00"]


def usable(slots, column, *cells):
    """Fills the slots with tasks that all have the first cell. Also returns the notes."""
    rows = [("a", "b", cells[0])] * len(slots) + [
        (f"x{k}", f"y{k}", cell) for k, cell in enumerate(cells[1:])
    ]
    tasks, options = pd.DataFrame(rows, columns=["from", "to", "when"]), {column: "when"}
    if column.endswith("available"):
        options = {"machines": pd.DataFrame({"name": ["A"], column: [cells[0]]})}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        colors = solve(**read_problem(tasks, slots=slots, **options), partial=True).colors[: len(slots)]
    return "".join(map(str, sorted(colors[colors >= 0]))), " ".join(str(note.message) for note in caught)


@pytest.mark.parametrize(
    ("slots", "column", "cell", "expected"),
    [
        (EVENING, "due", "18:30", "012"),
        (EVENING, "due", "6.45pm", "012"),
        (EVENING, "due", "midnight", "012345"),
        (EVENING, "deadline", "18:30", "0123"),
        (EVENING, "earliest", "17h10", "12345"),
        (EVENING, "earliest", "after 7 pm", "45"),
        (EVENING, "available", "17:15 to 18:45", "12"),
        (EVENING, "available", "from 19:00", "45"),
        (EVENING, "available", "5-6pm", "012"),
        (EVENING, "unavailable", "17:40; 19:00-19:10", "0235"),
        (EVENING, "unavailable", "until 18:00", "2345"),
        (NIGHT, "allowed", "23:00-00:00", "12"),
        (NIGHT, "due", "01:00", "012"),
        (WEEKEND, "unavailable", "Saturday", "0145"),
        (WEEKEND, "unavailable", "Sat after 11:00, Sun 10:00", "0125"),
        (WEEKEND, "unavailable", "11:00", "024"),
        (WEEKEND, "available", "Sat-Sun", "2345"),
        (WEEKEND, "available", "Sat-Sun 11:00-12:00", "35"),
        (WEEKEND, "available", "Sat, Sun 10:00-10:59", "23"),
        (WEEKEND, "available", "Fri 11:00 - Sat 10:00", "12"),
        (WEEKEND, "due", "13th June", "0123"),
        (WEEKEND, "due", "6/13/26 11:00 AM", "012"),
        (WEEKEND, "due", dt.datetime(2026, 6, 13, 11), "012"),
        (WEEKEND, "earliest", "Sat 13.06.2026", "2345"),
        (WEEKEND, "earliest", "2031-01-01", ""),
        (SUNDAYS, "unavailable", "10/05/2026", "023"),
        (SUNDAYS, "unavailable", "May 9 - May 17", "03"),
        (SUNDAYS, "unavailable", "10-17 May", "03"),
        (SUNDAYS, "unavailable", "2026-05-17 14:00", "013"),
        (ZONED, "due", "2026-06-12T10:00Z", "01"),
        (ZONED, "earliest", "2026-06-12 06:00:00-04:00", "23"),
        (YEARLESS, "unavailable", "14 June", "01"),
        (YEARLESS, "unavailable", "Sat", "2"),
    ],
)
def test_a_cell_leaves_these_slots(slots, column, cell, expected):
    assert usable(slots, column, cell) == (expected, "")


@pytest.mark.parametrize(
    ("slots", "column", "cell", "expected"),
    [
        (EVENING, "deadline", "18:45", "012"),
        (EVENING, "unavailable", "1-2", "0345"),
        (ZONED, "due", "2026-06-12 12:00", "01"),
        (WEEKEND, "deadline", "2026-06-12T11:00Z", "01"),
    ],
)
def test_a_doubtful_cell_is_quoted(slots, column, cell, expected):
    found, notes = usable(slots, column, cell)
    assert (found, notes.count(repr(cell))) == (expected, 1)


@pytest.mark.parametrize(
    ("slots", "column", "cell"),
    [
        (WEEKEND, "due", "11:00"),
        (WEEKEND, "due", "Monday 13 June"),
        (WEEKEND, "due", "31/02/2026"),
        (EVENING, "unavailable", "Tuesday"),
        (EVENING, "fixed", "17:10"),
        (["2026-05-06", "2026-06-05"], "due", "05/06/2026"),
    ],
)
def test_a_cell_without_one_meaning_is_refused(slots, column, cell):
    with pytest.raises(InputError, match=cell):
        usable(slots, column, cell)


def test_the_column_settles_whether_the_day_is_first():
    slots = ["2026-05-06", "2026-05-07", "2026-06-05"]
    assert usable(slots, "due", "05/06/2026", "05/07/2026")[0] == "0"
    assert usable(slots, "due", "05/06/2026", "07/05/2026")[0] == "012"
    assert usable(slots, "due", "05/06/2026", "05/31/2026")[0] == "0"


def test_rules_take_the_objects_of_python_and_pandas():
    slots = pd.date_range("2026-10-25 01:00", periods=4, freq="h", tz="Europe/Berlin")  # the clocks go back
    rules = Rules(
        unavailable={"a": [dt.datetime(2026, 10, 25, 0, 30, tzinfo=dt.UTC)], "c": dt.date(2026, 10, 24)},
        fixed={0: slots[2]},
        allowed={1: slots[1:].tz_convert("UTC")},
    )
    result = solve([("a", "b"), ("a", "c")], slots=slots, rules=rules)
    frame = pickle.loads(pickle.dumps(result)).to_frame()
    assert (frame["start"].tolist(), frame["start"][0].tzinfo) == (list(slots[2:]), ZoneInfo("Europe/Berlin"))


def test_a_slots_own_name_means_it_whatever_it_looks_like():
    costs = {("Mon", 1): 1, "A": 2, "a": 3, "x, y": 4}
    assert solve([(0, 1)], costs, rules=Rules(unavailable={0: [("Mon", 1), "A"], 1: ["x, y"]})).cost == 3


def test_slots_are_made_from_dates_days_and_hours():
    assert read_slots(dates="2026-06-12..2026-06-14", hours="10:00-12:00") == WEEKEND
    assert read_slots(dates="2026-05-01..2026-05-30", days="Sun") == SUNDAYS
    assert read_slots(dates="2026-05-03..2026-05-24", every="1 week") == SUNDAYS
    assert read_slots(hours="5pm-8pm", every="30min") == EVENING
    assert read_slots(hours="22:00-02:00") == NIGHT
    assert read_slots(days="Sat,Sun", hours="10:00-11:00") == ["Sat 10:00", "Sun 10:00"]
    with pytest.warns(InputWarning, match="last 20 min"):
        assert read_slots(hours="17:00-18:00", every="40min") == ["17:00"]


@pytest.mark.parametrize(
    "text",
    [
        "date,start,end\n2026-06-13,10:00,10:45\n2026-06-20,10:00,10:45\n",
        "end,date,start\n10:45,2026-06-13,10:00\n11:45,2026-06-20,11:00\n",
        "Datum;Von;Bis\n13.06.2026;10:00;10:45\n20.06.2026;10:00;10:45\n",
        "2026-06-20 10:00-10:45\n2026-06-13 10:00-10:45\n",
        "slot\nJune 13, 2026 10:00 to 10:45\nJune 20, 2026 10:00 to 10:45\n",
    ],
)
def test_a_file_of_slots_may_give_their_ends(text):
    row = (
        solve([("a", "b")], slots=pickle.loads(pickle.dumps(read_slots(io.StringIO(text)))))
        .to_frame()
        .iloc[0]
    )
    assert (row["start"], row["end"]) == (dt.datetime(2026, 6, 13, 10), dt.datetime(2026, 6, 13, 10, 45))
