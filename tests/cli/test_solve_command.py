import json
import signal
import subprocess
import sys

import pytest
from graphs import NET, PETERSEN

from costcolor._solvers.general import solver


def lines(edges):
    return "".join(f"{u} {v}\n" for u, v in edges).encode()


def test_json_has_the_promised_fields(cli):
    run = cli("solve", "-", "--costs", "5,1,2", "--json", stdin=b"a b\nb c\nc d\n")
    document = json.loads(run.out)
    assert [document[key] for key in ("status", "cost", "lower_bound", "num_colors")] == ["optimal", 4, 4, 2]
    assert document["edges"][1] == {"source": "b", "target": "c", "color": 2, "cost": 2}
    assert (run.code, run.err) == (0, "3 edges in 2 colours: cost 4, optimal\n")


@pytest.mark.parametrize("costs", ["-1,2", "2, -1", "-1 2", "-1,5;2,5", "2,-1,"])
def test_cost_lists(cli, costs):
    assert "cost 1, optimal" in cli("solve", "-", "--costs", costs, stdin=b"a b\nb c\n").err


def test_an_empty_graph(cli):
    run = cli("solve", "-")
    assert run[:2] == (0, "source,target,color,cost\n")
    assert run.err.endswith("empty, so the graph has no edges\n0 edges in 0 colours: cost 0, optimal\n")
    assert json.loads(cli("solve", "-", "--json").out)["edges"] == []
    assert cli("solve", "-", terminal=True).code == 0


def test_fewest_colours_says_whether_the_count_is_proven(cli):
    run = cli("solve", "-", "--costs", "1,2,2,2", "--fewest-colors", stdin=lines(NET))
    assert "3 colours (the fewest possible): cost 10, optimal" in run.err
    run = cli("solve", "-", "--fewest-colors", "--time-limit", "0", stdin=lines(PETERSEN))
    assert "4 colours (at least 3 are needed)" in run.err
    assert "% of optimal (lower bound 30)" in run.err


def test_notes_go_to_stderr(cli):
    run = cli("solve", "-", stdin=b"0 1\n1 0\n")
    assert run.err.startswith("costcolor: note: <stdin>: every link is listed once in each direction")
    assert run.out == "source,target,color,cost\n0,1,0,1\n"


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        (["g.txt", "--max-colors", "2"], 1, "has degree 3"),
        (["g.txt", "--max-colors", "3"], 1, "3 colours are too few"),
        (["g.txt", "--max-colors", "3", "--time-limit", "0"], 3, "one may exist"),
        (["missing.txt"], 2, "missing.txt: cannot be read"),
        (["."], 2, "cannot be read"),
        (["bad.txt"], 2, "bad.txt, line 2"),
        (["g.txt", "--costs", "1,nan"], 2, "'nan' is not a finite number"),
        (["g.txt", "--costs", "1,,2"], 2, "'' is not a finite number"),
        (["g.txt", "--costs", "tariff.csv"], 2, "tariff.csv: cannot be read"),
        (["g.txt", "--max-colors", "x"], 2, "--max-colors"),
        (["g.txt", "--time-limit", "-1"], 2, "--time-limit"),
        (["g.txt", "--encoding", "morse"], 2, "unknown encoding"),
        (["g.txt", "-o", "out.pdf"], 2, "cannot tell the format"),
        (["g.txt", "-o", "nowhere/out.csv"], 2, "folder does not exist"),
        (["g.csv", "-o", "./g.csv"], 2, "is an input file"),
        (["g.txt", "--plot", "out.gif"], 2, ".svg or .png"),
        (["g.txt", "--max-gap", "5"], 2, "--max-gap"),
        (["g.txt", "--threads", "0"], 2, "threads"),
        (["g.txt", "--sheet", "1"], 2, "no workbook"),
        (["g.txt", "--cost-column", "x"], 2, "need a file"),
        (["-", "--costs", "-"], 2, "only one input"),
        ([], 2, "TASKS"),
    ],
)
def test_a_failure_is_one_line_and_an_exit_code(cli, save, words, code, message):
    save("g.txt", lines(PETERSEN))
    save("g.csv", "a,b\n")
    save("bad.txt", "a b\nc\n")
    run = cli("solve", *words)
    assert (run.code, run.out, run.err.count("\n")) == (code, "", 1)
    assert message in run.err


def test_ctrl_c_writes_the_best_so_far(cli, monkeypatch, no_narrow):
    anneal, handler = solver.Search.anneal, signal.getsignal(signal.SIGINT)

    def interrupted(search, *limits):
        monkeypatch.setattr(solver.Search, "anneal", anneal)
        signal.raise_signal(signal.SIGINT)
        anneal(search, *limits)

    monkeypatch.setattr(solver.Search, "anneal", interrupted)
    run = cli("solve", "-", "--json", "--time-limit", "1000", stdin=lines(PETERSEN))
    assert (run.code, json.loads(run.out)["status"]) == (130, "feasible")
    assert run.err.startswith("interrupted")
    assert signal.getsignal(signal.SIGINT) is handler


def test_a_closed_pipe_is_no_traceback(save):
    path = save("g.txt", lines((v, v + 1) for v in range(50_000)))
    command = [sys.executable, "-m", "costcolor", "solve", path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)
