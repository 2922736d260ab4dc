import csv
import io
import json
from pathlib import Path

import networkx as nx
import openpyxl
import pytest

from costcolor import read_graph

EXAMPLES = Path(__file__).parents[2] / "examples"
JOBS = [
    *(EXAMPLES / "jobs.csv", "--costs", EXAMPLES / "tariff.csv", "--machines", EXAMPLES / "hosts.csv"),
    *("--weight", "GB", "--deadline", "due", "--fixed", "Booked", "--max-per-color", 2),
]
HOURS = "slot,price\n22:00,1\n23:00,2\n00:00,3\n01:00,4\n"
NEWEST_FIRST = "time,price\n2024-05-06 03:00,1\n2024-05-06 02:00,2\n2024-05-06 01:00,3\n2024-05-06 00:00,4\n"


def column(text, name):
    return [row[name] for row in csv.DictReader(io.StringIO(text))]


@pytest.mark.parametrize("output", ["out.csv", "out.json", "out.xlsx"])
def test_what_solve_writes_verifies_under_the_same_rules(cli, output):
    solved = cli("solve", *JOBS, "-o", output)
    assert (solved.code, "note" in solved.err) == (0, False)
    assert "optimal: it meets" in cli("verify", JOBS[0], output, *JOBS[1:]).out
    assert len(read_graph(output)) == 8


def test_every_writer_has_each_tasks_own_cost_and_the_unplaced(cli, save):
    save("g.csv", "u,v,GB\na,b,5\nb,c,2.5\nb,d,9\n")
    words = ("solve", "g.csv", "--weight", "GB", "--costs", "1,2", "--partial")
    run = cli(*words)
    assert (column(run.out, "color"), column(run.out, "cost")) == (["0", "1", "-1"], ["5", "5", "0"])
    note, line = run.err.splitlines()
    assert "--priority" in note
    assert line == "2 edges in 2 colours, 1 unplaced (the fewest possible): cost 10, optimal"
    assert json.loads(cli(*words, "--json").out)["unplaced"] == [2]
    table = cli(*words, terminal=True).out
    assert "b - c (5)" in table
    assert table.splitlines()[-1].split()[::3] == ["unplaced", "b"]
    for name in ("o.graphml", "o.dot", "o.xlsx", "o.csv"):
        assert cli(*words, "-o", name, "--plot", "o.svg").code == 0
    assert [cost for *_, cost in nx.read_graphml("o.graphml").edges(data="cost")] == [5, 5, 0]
    assert '"b" -- "d" [label="unplaced"' in Path("o.dot").read_text()
    assert list(openpyxl.load_workbook("o.xlsx").active.values)[3] == ("b", "d", 9, -1, 0)
    assert cli("verify", "g.csv", "o.csv", *words[2:]).out.startswith("proper, with 1 unplaced")
    assert cli("verify", "g.csv", "o.csv", *words[2:-1]).code == 1


@pytest.mark.parametrize(
    ("tariff", "flag", "cell", "color"),
    [
        (HOURS, "--earliest", "0:00", 2),
        (HOURS, "--earliest", "3", 3),
        (HOURS, "--earliest", "", 0),
        (HOURS, "--allowed", "01:00 23:00", 1),
        (HOURS, "--allowed", "23:00-01:00", 1),
        (HOURS, "--allowed", "00:00:00 .. 01:00", 2),
        (HOURS, "--fixed", "01:00", 3),
        (NEWEST_FIRST, "--deadline", "2024-05-06 01:00", 2),
        (NEWEST_FIRST, "--deadline", "02:00", 1),
        (NEWEST_FIRST, "--allowed", "2024-05-06T00:00 - 2024-05-06T01:00", 2),
        ("hour;price\n00 - 01;1\n01 - 02;2\n02 - 03;3\n", "--allowed", "02 - 03, 01 - 02", 1),
        ("hour,price\n1,3\n2,2\n3,1\n", "--deadline", "2", 1),
    ],
)
def test_cells_name_slots_and_go_by_time(cli, save, tariff, flag, cell, color):
    files = save("g.csv", f'from,to,when\na,b,"{cell}"\n'), "--costs", save("t.csv", tariff)
    assert column(cli("solve", *files, flag, "when").out, "color") == [str(color)]


def test_endless_slots_take_open_ranges_and_attributes(cli, save):
    graph = nx.Graph(
        [("a", "b", {"from_slot": 40, "referee": "x"}), ("c", "d", {"from_slot": 40, "referee": "x"})]
    )
    for name, write in (("g.gml", nx.write_gml), ("g.graphml", nx.write_graphml), ("g.gexf", nx.write_gexf)):
        write(graph, name)
        assert sorted(
            column(cli("solve", name, "--earliest", "from_slot", "--uses", "referee").out, "color")
        ) == ["40", "41"]


def test_directions_with_different_rules_are_not_merged(cli, save):
    assert "2 edges" in cli("solve", save("g.csv", "from,to,GB\na,b,1\nb,a,2\n"), "--weight", "GB").err


@pytest.mark.parametrize(
    ("flags", "colors", "message"),
    [
        (
            ["--rest", 1],
            "0 1 3",
            "('a', 'b') and ('b', 'c') lie in the slots '22:00' to '23:00', but b needs a rest of 1",
        ),
        (["--max-per-color", 1], "0 1 0", "slot '22:00' has 2 tasks, but max_per_color allows 1"),
        (
            ["--deadline", "due"],
            "2 1 0",
            "('a', 'b') is in slot '00:00', but ('a', 'b') is allowed in slots '22:00' to '23:00'",
        ),
        (["--machines", "m.csv"], "0 1 3", "but d is unavailable in slot '01:00'"),
        (["--uses", "hall"], "0 1 0", "share slot '22:00', but gym can do 1 task at once"),
    ],
)
def test_verify_names_the_broken_rule(cli, save, flags, colors, message):
    save("g.csv", "u,v,due,hall\na,b,23:00,gym\nb,c,,\nc,d,,gym\n")
    save("m.csv", "Machine;UNAVAILABLE\nd;01:00\n")
    run = cli(
        "verify", "g.csv", save("c.txt", colors.replace(" ", "\n")), "--costs", save("t.csv", HOURS), *flags
    )
    assert (run.code, message in run.err) == (1, True), run.err


@pytest.mark.parametrize(
    ("flags", "machines", "message"),
    [
        (["--fixed", "due"], "", "'due' of the task ('a', 'b'): '09:00' is not the start of a slot"),
        (["--weight", "due"], "", "not a finite number"),
        (["--weight", "size"], "", "no column or edge attribute 'size'"),
        (["--machines", "m.csv"], "host,capacity\na,two\n", "line 2: the capacity must be a whole number"),
        (["--machines", "m.csv"], "host,rest\na,1\na,2\n", "line 3: this line lists 'a' again"),
        (["--machines", "m.csv"], "host,unavailable\na,teatime\n", "there is no slot 'teatime'"),
        (["--machines", "m.csv"], "a,1\n", "expected a header"),
        (["--max-per-color", "1,2"], "", "2 limits for 4 slots"),
    ],
)
def test_bad_rules_are_named(cli, save, flags, machines, message):
    save("m.csv", machines)
    run = cli("solve", save("g.csv", "u,v,due\na,b,09:00\n"), "--costs", save("t.csv", HOURS), *flags)
    assert (run.code, message in run.err) == (2, True), run.err
