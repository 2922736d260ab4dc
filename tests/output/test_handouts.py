"""Calendars, workbooks and the terminal, read back by other means."""

import datetime
import json
import pickle
import tempfile
from zoneinfo import ZoneInfo

import openpyxl
import pytest
import vobject

from costcolor import Rules, read_graph, solve
from costcolor._output import page, workbook
from costcolor._output.calendars import file_names

pytestmark = pytest.mark.filterwarnings("ignore::costcolor.InputWarning")


def events(path):
    return vobject.readOne(path.read_bytes().decode()).vevent_list


def played(result):
    return [
        edge[::-1] if swapped else edge for edge, swapped in zip(result.edges, result.swapped, strict=True)
    ]


def test_a_calendar_has_every_game_as_it_is_played(league, hostile, tmp_path):
    league.write(tmp_path / "all.ics")
    found = {
        (e.summary.value, e.dtstart.value, e.dtend.value, e.location.value)
        for e in events(tmp_path / "all.ics")
    }
    frame = league.to_frame()
    titles = (" v ".join(game).replace("\x1b", "\\x1b") for game in played(league))
    assert found == set(zip(titles, frame["start"], frame["end"], league.places, strict=True))
    league.write_calendars(tmp_path / "own")
    assert [len(events(path)) for path in (tmp_path / "own").iterdir()] == [len(hostile) - 1] * len(hostile)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["all.ics", "own"]


def test_file_names_are_safe_and_distinct():
    names = file_names(["a/b", "a\\b", "A_B", "..", "con", "NUL.x", "é", "e\u0301", "x" * 999, "a_b (2)"])
    assert names[:8] == [
        f"{stem}.ics" for stem in ("a_b", "a_b (2)", "A_B (3)", "_", "_con", "_NUL.x", "é", "é (2)")
    ]
    assert (len(names[8]), names[9]) == (124, "a_b (2) (2).ics")


def test_an_event_keeps_its_uid_and_its_zone(tmp_path):
    slots = [datetime.datetime(2027, 3, day, 9, tzinfo=ZoneInfo("Europe/Berlin")) for day in (27, 28, 29)]
    found = []
    for slot, tasks in enumerate([[("a", "b")], [("x", "y"), ("a", "b")]]):
        solve(tasks, slots=slots, rules=Rules(fixed={("a", "b"): slot})).write(tmp_path / "s.ics")
        found.append(events(tmp_path / "s.ics")[-1])
    assert found[0].uid.value == found[1].uid.value
    assert [event.dtstart.value for event in found] == slots[:2]
    assert b"BEGIN:VTIMEZONE\r\nTZID:Europe/Berlin" in (tmp_path / "s.ics").read_bytes()


def test_a_calendar_needs_dates(cli, save):
    run = cli("solve", save("t.csv", "from,to\na,b\n"), "--hours", "9:00-11:00", "--calendars", "out")
    assert (run.code, "needs slots with dates" in run.err) == (2, True)


def test_the_workbook_has_real_dates_and_no_formula(league, tmp_path):
    league.write(tmp_path / "s.xlsx")
    book = openpyxl.load_workbook(tmp_path / "s.xlsx")
    assert book.sheetnames == ["Schedule", "By time", "By person", "Grid", "Summary"]
    assert not [cell for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]
    first = list(book["By time"].values)[1]
    assert first[:3] == (datetime.datetime(2027, 3, 6), datetime.time(9), datetime.time(10))
    assert (book["By person"].freeze_panes, book["By person"].auto_filter.ref) == ("A2", "A1:G57")
    assert next(book["Grid"].values) == ("Date", "Start", "Court <1>", "@2")


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
def test_our_escapes_are_undone_when_we_read_our_output(league, tmp_path, kind):
    pickle.loads(pickle.dumps(league)).write(tmp_path / f"s.{kind}")
    assert read_graph(tmp_path / f"s.{kind}").edges == played(league)


def test_json_keeps_the_inputs_columns(cli, save):
    run = cli(
        "solve",
        save("t.csv", "from,to,color,note\na,b,red,hi\n"),
        "--json",
        "--dates",
        "2027-03-06",
        "--places",
        "1",
    )
    assert json.loads(run.out)["edges"] == [
        {"source": "a", "target": "b", "color": 0, "slot": "2027-03-06", "cost": 1}
        | {"start": "2027-03-06", "end": "2027-03-06", "place": "Place 1", "color_2": "red", "note": "hi"}
    ]


@pytest.mark.parametrize("tasks", [2, 3])
def test_past_their_sizes_the_handouts_say_so(monkeypatch, tmp_path, tasks):
    monkeypatch.setattr(page, "MAX_TASKS", 2)
    monkeypatch.setattr(workbook, "MAX_HANDOUT_TASKS", 2)
    result = solve([("hub", leaf) for leaf in range(tasks)])
    for kind in ("html", "xlsx"):
        result.write(tmp_path / f"s.{kind}")
    assert ("only the overview" in (tmp_path / "s.html").read_text("utf-8")) == (tasks > 2)
    assert ("Grid" in openpyxl.load_workbook(tmp_path / "s.xlsx")) == (tasks <= 2)


def test_a_temporary_folder_that_fails_is_an_error_of_one_line(cli, save, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        patch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
        run = cli("solve", save("t.csv", "from,to\na,b\n"), "-o", "s.xlsx", "-o", "s.csv")
    assert (run.code, "temporary folder" in run.err, (tmp_path / "s.csv").exists()) == (2, True, True)


def test_the_terminal_shows_days_times_and_places(cli, save):
    flags = ("--dates", "2027-03-06", "--hours", "9:00-11:00", "--places", "North,South", "--fixed", "at")
    run = cli("solve", save("t.csv", "home,away,at\na,b,9:00\nc,d,\na,c,\n"), *flags, terminal=True)
    assert run.out.splitlines()[:3] == [
        "Sat 6 March 2027",
        "  09:00-10:00  North  a v b",
        "               South  c v d",
    ]
    assert run.err.startswith("3 tasks in 2 slots")


@pytest.mark.parametrize(("games", "hint"), [(3, ""), (4, "--minimize breaks")])
def test_a_long_streak_gets_a_hint(cli, save, games, hint):
    run = cli("solve", save("t.csv", "home,away\n" + "".join(f"a,t{k}\n" for k in range(games))))
    assert (len(run.err.splitlines()), hint in run.err) == (1 + bool(hint), True)


@pytest.mark.parametrize(("second", "hint"), [("13:00", ""), ("14:00", "--minimize waiting")])
def test_a_long_wait_gets_a_hint(cli, save, second, hint):
    run = cli(
        "solve",
        save("t.csv", f"from,to,at\na,b,9:00\na,c,{second}\n"),
        "--hours",
        "9:00-15:00",
        "--fixed",
        "at",
    )
    assert (len(run.err.splitlines()), hint in run.err) == (1 + bool(hint), True)
