"""What people start from: their own tables, teams, wishes and edited schedules."""

import csv
import datetime
import io
import re
import zipfile
from collections import Counter

import openpyxl
import pandas as pd
import pytest

from costcolor import (
    ColoringError,
    InputError,
    InputWarning,
    read_costs,
    read_graph,
    read_problem,
    solve,
    verify,
)

HOURS = ["09:00", "10:00", "11:00", "12:00"]


def table(*lines):
    return io.StringIO("\n".join(lines))


def workbook(*rows, merged=()):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(content)
    return io.BytesIO(content.getvalue())


def test_a_frames_columns_are_rules_and_come_back_with_their_types():
    due = pd.to_datetime([None, "2027-03-08 10:00", None])
    frame = pd.DataFrame({"from": [1, 1, 1], "to": [2, 3, 4], "due": due, "GB": [2.5, 1, 7]}, index=[7, 5, 3])
    slots = pd.date_range("2027-03-08 09:00", periods=3, freq="h")
    found = solve(**read_problem(frame, slots=slots, due="due", weight="GB")).to_frame()
    pd.testing.assert_frame_equal(found[frame.columns], frame)
    assert found["start"].tolist() == [slots[2], slots[0], slots[1]]
    assert verify(colors=found, **read_problem(frame, slots=slots, due="due", weight="GB")) == 22.5


def test_names_that_look_alike_stay_apart_with_a_note_or_are_joined():
    lines = ("parent,teacher", "Ann,Zoë O'Hara", "Bob,zoe o’hara")
    with pytest.warns(InputWarning, match="Zoë O'Hara.*zoe o’hara.*--merge-names"):
        assert solve(**read_problem(table(*lines))).num_colors == 1
    with pytest.warns(InputWarning, match="joined"):
        assert solve(**read_problem(table(*lines), merge_names=True)).num_colors == 2


def test_people_on_several_rows_with_commas_in_their_names():
    people = table("name,unavailable,max per day", '"LEE, JO",09:00,', '"Lee, Jo",10:00,2')
    tasks = table("home,away,ref", 'a,b,"Lee, Jo"', '"Lee, Jo",c,')
    assert sorted(solve(**read_problem(tasks, slots=HOURS, machines=people, uses="ref")).colors) == [2, 3]


def test_order_lengths_sizes_and_limits_from_tables():
    tasks = table(
        "id,from,to,after,takes,size", "semi,a,b,,2h,1 GB", "Semi,c,d,,,900 MB", "final,e,f,semi,60min,2 TB"
    )
    limits = table("who,slots,at most", "c,09:00,0")
    problem = read_problem(
        tasks, slots=HOURS, id="id", after="after", duration="takes", weight="size", limits=limits
    )
    assert (problem["weights"], solve(**problem).colors.tolist()) == ([1000, 900, 2_000_000], [0, 1, 2])


@pytest.mark.parametrize("teams", [5, 8])
def test_a_list_of_teams_gives_a_proper_season(cli, save, teams):
    names = [f"FC {division}{k},{division}" for division in "AB" for k in range(teams)]
    run = cli("solve", save("teams.csv", "\n".join(["Team,Division", *names])), "--round-robin", "double")
    games, rounds = list(csv.DictReader(io.StringIO(run.out))), teams - 1 + teams % 2
    assert len({(game["home"], game["away"]) for game in games}) == len(games) == 2 * teams * (teams - 1)
    halves = Counter(
        (frozenset((game["home"], game["away"])), int(game["color"]) // rounds) for game in games
    )
    assert (set(halves.values()), {half for _, half in halves}) == ({1}, {0, 1})
    assert int(re.search(r"the fewest possible\): breaks (\d+)", run.err)[1]) <= 2 * (
        1 if teams % 2 else 2 * teams - 2
    )


@pytest.mark.parametrize("legs", ["single", "double"])
def test_a_day_rained_off_changes_only_the_games_that_move(cli, save, legs):
    teams = save("teams.csv", "\n".join(["Team", *(f"FC {k}" for k in range(8))]))
    season = "solve", teams, "--round-robin", legs, "--days", "Sat", "--hours", "10:00-12:00", "--places", "3"
    first = cli(*season, "--dates", "2027-03-06..2027-06-05", "--seed", "5")
    second = cli(*season, "--dates", "2027-03-13..2027-06-19", "--previous", save("first.csv", first.out))
    before, after = (
        {(game["home"], game["away"]): (game["slot"], game["place"]) for game in csv.DictReader(text)}
        for text in (io.StringIO(first.out), io.StringIO(second.out))
    )
    assert before.keys() == after.keys()
    assert f"moves {sum(before[game] != after[game] for game in before)}," in second.err


@pytest.mark.parametrize("columns", [("home", "away", "color", "slot"), ("home", "away", "slot")])
def test_a_season_in_any_order_of_rows_is_checked_and_outlasts_a_withdrawal(cli, save, columns):
    names = ["Team", *(f"FC {k}" for k in range(8))]
    teams = save("teams.csv", "\n".join(names))
    season = "--round-robin", "double", "--days", "Sat", "--dates", "2027-03-06..2027-06-05"
    games = list(csv.DictReader(io.StringIO(cli("solve", teams, *season).out)))
    rows = [columns, *([game[column] for column in columns] for game in reversed(games))]
    first = save("first.csv", "\n".join(map(",".join, rows)))
    assert "proper and complete" in cli("verify", teams, first, *season).out
    run = cli("solve", save("fewer.csv", "\n".join(names[:-1])), *season, "--previous", first)
    assert "moves 0, the least possible; swaps 0," in run.err


@pytest.mark.parametrize(
    "lines",
    [
        (
            "Timestamp,Parent,Wish 1,Wish 2",
            "1/2/2027 9:00,Ann,Lee,Hill",
            "1/2/2027 9:05,Bob,hill,Lee",
            "1/2/2027 9:09,Cy,Lee,",
        ),
        ("Your name;Which teachers would you like to see?", "Ann;Lee, Hill", "Bob;Hill, Lee", "Cy;Lee"),
    ],
)
def test_earlier_wishes_come_first(lines):
    result = solve(**read_problem(table(*lines), wishes=True, slots=HOURS[:2]))
    assert (result.unplaced, result.measures["waiting"]) == ([("Bob", "Lee")], 0)


def test_headings_between_games_are_skipped_but_half_a_game_is_not():
    with pytest.warns(InputWarning, match="'Round 2'"):
        assert len(read_graph(table("home,away", "a,b", "Round 2,", "a,c"))) == 2
    with pytest.raises(InputError, match="two vertices"):
        read_graph(table("home,away", "a,b", "Rovers,", "a,c"))


def test_what_a_workbook_hides():
    rows = [["from", "to", "due"], ["a", "b", "09:00"], ["c", "d"]]
    assert (
        solve(**read_problem(workbook(*rows, merged=["C2:C3"]), [5, 1], slots=HOURS[:2], deadline="due")).cost
        == 10
    )
    for cell, message in (("=A1", "B2 has never been calculated"), ("#N/A", "a formula has failed")):
        with pytest.raises(InputError, match=message):
            read_graph(workbook(["from", "to"], ["a", cell]))
    late = datetime.datetime(1900, 1, 1, 1)
    assert read_costs(workbook(["time", "price"], [datetime.time(23), 1], [late, 2])).names == [
        "23:00",
        "01:00",
    ]


def test_a_strict_workbook_is_read():
    strict = io.BytesIO()
    with zipfile.ZipFile(workbook(["from", "to"], ["a", "b"])) as usual, zipfile.ZipFile(strict, "w") as copy:
        for name in usual.namelist():
            part = usual.read(name).replace(
                b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"
            )
            copy.writestr(
                name,
                part.replace(
                    b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument"
                ),
            )
    assert read_graph(io.BytesIO(strict.getvalue())).edges == [("a", "b")]


def test_entsoes_prices_repeat_where_a_position_is_left_out():
    points = "".join(
        f"<Point><position>{at}</position><price.amount>{at}.5</price.amount></Point>" for at in (1, 3)
    )
    period = "<timeInterval><start>2027-03-07T23:00Z</start><end>2027-03-08T00:00Z</end></timeInterval>"
    period += f"<resolution>PT15M</resolution>{points}"
    text = f'<Doc xmlns="urn:x"><TimeSeries><Period>{period}</Period></TimeSeries></Doc>'
    costs = read_costs(table(text))
    assert (costs, costs.names[1]) == ([1.5, 1.5, 3.5, 3.5], "2027-03-07T23:15Z")


@pytest.mark.parametrize(
    ("row", "cost"), [("a,c,1,11:00,2", 4), ("a,c,3,10:00,2", 5), ("a,c,1,9:00 AM,2", None)]
)
def test_verify_takes_the_cell_that_was_edited(row, cost):
    schedule = table("from,to,color,slot,cost", "a,b,0,09:00,1", row)
    with pytest.warns(InputWarning, match="edited"):
        try:
            assert verify([("a", "b"), ("a", "c")], schedule, slots=HOURS) == cost
        except ColoringError:
            assert cost is None


def test_verify_asks_if_it_cannot_tell_which_cell_was_edited():
    with pytest.raises(InputError, match="out of date"):
        verify([("a", "b")], table("from,to,color,slot", "a,b,0,10:00"), slots=HOURS)
