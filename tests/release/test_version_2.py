"""What release 42f90ef stored and promised. The files in v2 were written by it and must never change."""

import inspect
import json
import pickle
import re
from pathlib import Path

import openpyxl
import pytest

import costcolor

pytestmark = pytest.mark.filterwarnings("ignore::costcolor.InputWarning")
STORED = Path(__file__).parent / "v2"
SURFACE = json.loads((STORED / "surface.json").read_text())
TASKS = STORED / "tasks.csv"
FLAGS = [
    *("--costs", STORED / "tariff.csv", "--machines", STORED / "machines.csv", "--weight", "GB"),
    *("--deadline", "due", "--uses", "referee", "--max-per-color", 2, "--partial"),
]


def stored(name, again=False):
    value = pickle.loads((STORED / f"{name}.pickle").read_bytes())
    return pickle.loads(pickle.dumps(value)) if again else value


@pytest.mark.parametrize("again", [False, True])
def test_pickles_open_whole(again, tmp_path):
    graph, costs, rules, result = (stored(name, again) for name in ("graph", "costs", "rules", "result"))
    options = {"rules": rules, "weights": [2, 1.5, 4, 1, 3], "partial": True}
    assert rules == costcolor.Rules(**vars(rules))
    assert (rules.rest, costs.names[0], graph.edges[3]) == ({"ann": 1}, "2027-03-08 11:00", ("cy", "Zoë"))
    assert costcolor.verify(graph, result.colors, costs, **options) == result.cost
    assert costcolor.solve(graph, costs, **options).cost == result.lower_bound
    assert (result.status, len(result.unplaced), result.min_unplaced) == ("optimal", 1, 1)
    assert result.measures == result.bounds == {"unplaced": 1, "cost": result.cost}
    assert str(result.cost) in result.plot().get_suptitle()
    result.write(tmp_path / "again.ics")
    assert (tmp_path / "again.ics").read_text("utf-8").count("BEGIN:VEVENT") == 4
    assert stored("result_plain", again).measures == {"cost": 3}


@pytest.mark.parametrize("kind", ["csv", "json", "xlsx"])
def test_outputs_verify(cli, kind):
    run = cli("verify", TASKS, STORED / f"schedule.{kind}", *FLAGS)
    assert (run.code, "optimal: it meets" in run.out) == (0, True)


@pytest.mark.parametrize("kind", ["csv", "json", "xlsx", "graphml", "dot"])
def test_outputs_read_as_graphs(kind):
    assert costcolor.read_graph(STORED / f"schedule.{kind}").edges == costcolor.read_graph(TASKS).edges


def test_outputs_only_gain_columns_at_their_end(cli):
    def forms(folder):
        document = json.loads((folder / "schedule.json").read_text("utf-8"))
        sheet = openpyxl.load_workbook(folder / "schedule.xlsx").worksheets[0]
        header = (folder / "schedule.csv").read_text("utf-8").split("\n")[0].split(",")
        return list(document), list(document["edges"][0]), [sheet.title, *next(sheet.values)], header

    cli("solve", TASKS, *FLAGS, "-o", "schedule.csv", "-o", "schedule.json", "-o", "schedule.xlsx")
    for old, new in zip(forms(STORED), forms(Path()), strict=True):
        assert new[: len(old)] == old


@pytest.mark.parametrize("name", SURFACE["signatures"])
def test_signatures_only_gain_optional_keywords(name):
    old = list(inspect.signature(eval(f"lambda {SURFACE['signatures'][name]}: 0")).parameters.values())
    new = [
        p.replace(annotation=p.empty) for p in inspect.signature(getattr(costcolor, name)).parameters.values()
    ]
    assert new[: len(old)] == old
    assert all(p.default is not p.empty for p in new[len(old) :])


@pytest.mark.parametrize("command", SURFACE["flags"])
def test_flags_and_names_stay(cli, capfd, command):
    with pytest.raises(SystemExit):
        cli(command, "--help")
    assert set(re.findall(r"--[a-z-]+", capfd.readouterr().out)) >= set(SURFACE["flags"][command].split())
    assert set(costcolor.__all__) >= set(SURFACE["names"])
