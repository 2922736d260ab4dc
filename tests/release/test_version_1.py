"""What release a49f244 stored and promised. The files in v1 were written by it and must never change."""

import inspect
import json
import pickle
import pickletools
import re
import warnings
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pytest

import costcolor

STORED = Path(__file__).parent / "v1"
EDGES = [("ann", "bo"), ("bo", "cy"), ("cy", "ann"), ("cy", "Zoë"), ("cy", "Zoë")]
INPUTS = (STORED / "tasks.csv", "--costs", STORED / "tariff.csv")
SIGNATURES = {
    "solve": "graph, costs=None, *, max_colors=None, fewest_colors=False, time_limit=None, seed=0, "
    "stop=None, progress=None",
    "verify": "graph, colors, costs=None",
    "read_graph": "file, *, format=None, columns=None, header=None, delimiter=None, encoding=None, "
    "duplicates=None",
    "read_costs": "file, *, encoding=None",
}
COMMON_FLAGS = "costs time-limit format columns header no-header delimiter encoding duplicates"


def stored(name, again=False):
    value = pickle.loads((STORED / f"{name}.pickle").read_bytes())
    return pickle.loads(pickle.dumps(value)) if again else value


@pytest.mark.parametrize("again", [False, True])
def test_pickles_open_whole(again):
    graph, costs, result = (stored(name, again) for name in ("graph", "costs", "result"))
    assert isinstance(graph, costcolor.Graph)
    assert graph.edges == result.edges == EDGES
    assert (costs[0], costs.names[0]) == (Decimal("0.24"), "22:00")
    assert costcolor.verify(graph, result.to_dict(), costs) == result.cost == Decimal("0.67")
    assert costcolor.solve(graph, costs).cost == result.lower_bound
    assert result.rounds() == [[EDGES[2]], [EDGES[1]], [EDGES[4]], [EDGES[0], EDGES[3]]]
    assert (result.status, result.gap, result.num_colors, result.min_colors) == ("optimal", 0, 4, 4)
    assert "0.67" in result.plot().get_suptitle()
    assert list(stored("result_networkx", again).to_dict()) == [(0, 1, 0), (0, 1, 1), (1, 2, 0)]
    assert stored("result_array", again).edges == [(0, 1), (1, 2)]
    assert isinstance(stored("error", again), costcolor.InfeasibleError)


@pytest.mark.parametrize("name", ["graph", "costs", "result", "result_networkx", "error"])
def test_new_pickles_name_no_private_module(name):
    words = [word for _, word, _ in pickletools.genops(pickle.dumps(stored(name))) if isinstance(word, str)]
    assert {word for word in words if word.startswith("costcolor")} == {"costcolor"}


@pytest.mark.parametrize("kind", ["csv", "json"])
def test_outputs_verify(cli, kind):
    run = cli("verify", INPUTS[0], STORED / f"schedule.{kind}", *INPUTS[1:])
    assert (run.code, "cost 0.67" in run.out) == (0, True)


def test_graphml_opens_and_verifies():
    path = STORED / "schedule.graphml"
    with warnings.catch_warnings(action="ignore"):
        assert costcolor.read_graph(path).edges == EDGES
    graph = nx.read_graphml(path)
    assert costcolor.verify(graph, nx.get_edge_attributes(graph, "color"), stored("costs")) == Decimal("0.67")


def test_outputs_keep_their_form(cli):
    def form(text):
        document = json.loads(text)
        return list(document), list(document["edges"][0])

    forms = form(cli("solve", *INPUTS, "--json").out), form((STORED / "schedule.json").read_text())
    assert all(new[: len(old)] == old for new, old in zip(*forms, strict=True))
    assert cli("solve", *INPUTS).out.split("\n")[0] == "from,to,file,color,slot,cost"
    cli("solve", *INPUTS, "-o", "new.graphml")
    old, new = (path.read_text("utf-8") for path in (STORED / "schedule.graphml", Path("new.graphml")))
    assert re.findall("<key .*", old) == re.findall("<key .*", new)


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures_only_gain_optional_keywords(name):
    old = list(inspect.signature(eval(f"lambda {SIGNATURES[name]}: 0")).parameters.values())
    new = inspect.signature(getattr(costcolor, name)).parameters
    assert [new[p.name].replace(annotation=p.empty) for p in old] == old
    assert list(new)[: len(old)] == [p.name for p in old]
    assert all(p.default is not p.empty for p in list(new.values())[len(old) :])


@pytest.mark.parametrize(
    ("command", "flags"), [("solve", "max-colors fewest-colors seed json output plot"), ("verify", "")]
)
def test_flags_stay(cli, capfd, command, flags):
    with pytest.raises(SystemExit):
        cli(command, "--help")
    assert set(re.findall(r"--([a-z-]+)", capfd.readouterr().out)) >= {*f"{COMMON_FLAGS} {flags}".split()}


def test_exit_codes_stay(cli, save):
    save("petersen.txt", "\n".join(nx.generate_edgelist(nx.petersen_graph(), data=False)))
    runs = [
        ("solve", *INPUTS),
        ("solve", *INPUTS, "--max-colors", 3),
        ("verify", INPUTS[0], save("clash.txt", "0\n" * 5)),
        ("solve", "missing.csv"),
        ("solve", "petersen.txt", "--max-colors", 3, "--time-limit", 0),
    ]
    assert [cli(*words).code for words in runs] == [0, 1, 1, 2, 3]
