import csv
import io
import json
import os
import re
import stat

import networkx as nx
import openpyxl
import pytest

from costcolor import read_graph
from costcolor._output.verdict import percent

HOSTILE = [
    "=1+1",
    "@x",
    "-2+3",
    "-5",
    '<b a="1">&amp;',
    'q"];evil [\\',
    "\x1b[31mred",
    "a,b;c",
    "# x",
    "é\n✓",
    7,
    "7",
]


@pytest.fixture
def hostile(save):
    save("g.json", json.dumps([["hub", label] for label in HOSTILE]))
    save("t.csv", "".join(f"=slot<{i}>\x1b;{i}\n" for i in range(len(HOSTILE))))
    return "solve", "g.json", "--costs", "t.csv"


def rows(text):
    return list(csv.reader(io.StringIO(text)))


def test_csv_keeps_rows_order_and_columns_and_adds_its_own(cli, save):
    save("g.csv", 'Note;To;From;Cost\n"x;y";b;a;9\n;c;b;\nz;d;c;1\n')
    save("t.csv", "day;0,2\nnight;0,1\n")
    assert rows(cli("solve", "g.csv", "--costs", "t.csv").out) == [
        ["Note", "To", "From", "Cost", "color", "slot", "cost_2"],
        ["x;y", "b", "a", "9", "1", "night", "0.1"],
        ["", "c", "b", "", "0", "day", "0.2"],
        ["z", "d", "c", "1", "1", "night", "0.1"],
    ]


def test_csv_has_no_formula(cli, hostile):
    table = rows(cli(*hostile).out)[1:]
    assert [row[1] for row in table] == ["'=1+1", "'@x", "'-2+3", *map(str, HOSTILE[3:])]
    assert all(row[3].startswith("'=slot") for row in table)


def test_json_keeps_labels_and_exact_sums(cli, hostile):
    assert [edge["target"] for edge in json.loads(cli(*hostile, "--json").out)["edges"]] == HOSTILE
    run = cli("solve", "-", "--costs", "0.1,0.2", "--json", stdin=b"a b\nb c\n")
    assert '"cost": 0.3,' in run.out
    assert "cost 0.3, optimal" in run.err


def test_graphml_opens_in_networkx_with_every_vertex(cli, hostile):
    cli(*hostile, "-o", "out.graphml")
    graph = nx.read_graphml("out.graphml")
    assert len(graph) == len(HOSTILE) + 1
    assert HOSTILE[4] in graph
    assert sorted(color for _, _, color in graph.edges(data="color")) == list(range(len(HOSTILE)))


def test_dot_has_one_statement_for_each_edge(cli, hostile, tmp_path):
    cli(*hostile, "-o", "out.dot")
    text = (tmp_path / "out.dot").read_text(encoding="utf-8")
    statements = re.sub(r'"(?:[^"\\]|\\.)*"', "S", text).splitlines()[2:-1]
    assert statements == [
        f"  S -- S [label=S, color=S, color_index={n}, cost=S];" for n in re.findall(r"index=(\d+)", text)
    ]
    assert len(statements) == len(HOSTILE)


def test_the_terminal_gets_a_table_without_escape_codes(cli, hostile):
    run = cli(*hostile, terminal=True)
    assert run.out.split()[:5] == ["color", "slot", "cost", "count", "edges"]
    assert r"hub - \x1b[31mred" in run.out
    assert "\x1b" not in run.out + run.err + cli("solve", "\x1b.csv").err


def test_the_table_of_a_large_graph_is_cut_short(cli):
    edges = "".join(f"{v % 50} {v}\n" for v in range(50, 5000))
    out = cli("solve", "-", stdin=edges.encode(), terminal=True).out
    assert len(out.splitlines()) < 40
    assert "75 more colours" in out
    assert "cut short" in out


@pytest.mark.parametrize(
    ("gap", "text"), [(0.003, "0.3%"), (0.00301, "0.4%"), (0.00004, "0.004%"), (1e-30, "0.0001%")]
)
def test_the_gap_is_rounded_up(gap, text):
    assert percent(gap) == text


@pytest.mark.parametrize("failing", ["fsync", "replace"])
def test_a_failed_write_leaves_the_old_file_and_no_draft(cli, save, monkeypatch, tmp_path, failing):
    def fail(*arguments):
        raise OSError(28, "No space left on device")

    old = save("out.csv", "precious")
    monkeypatch.setattr(os, failing, fail)
    run = cli("solve", "-", "-o", "out.csv", stdin=b"a b\n")
    assert (run.code, run.err) == (
        2,
        "costcolor: error: out.csv: cannot be written: No space left on device\n",
    )
    assert (old.read_text(), os.listdir(tmp_path)) == ("precious", ["out.csv"])


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX modes and links")
def test_replacing_a_file_keeps_its_mode_and_links_to_it(cli, save, tmp_path):
    real = save("real.csv", "old")
    real.chmod(0o600)
    (tmp_path / "link.csv").symlink_to(real)
    assert cli("solve", "-", "-o", "link.csv", stdin=b"a b\n").out == ""
    assert real.read_text() == "source,target,color,cost\na,b,0,1\n"
    assert stat.S_IMODE(real.stat().st_mode) == 0o600


@pytest.mark.parametrize("name", ["out.csv", "out.json"])
def test_verify_reads_back_hostile_labels(cli, hostile, name):
    cli(*hostile, "-o", name)
    assert cli("verify", "g.json", name, "--costs", "t.csv").out.startswith("proper and complete: 12 edges")


@pytest.mark.parametrize("name", ["out.csv", "out.json", "out.graphml"])
def test_output_reads_back_as_the_graph(cli, name):
    cli("solve", "-", "--duplicates", "keep", "-o", name, stdin=b"a b\nb a\nb c\n")
    assert "3 edges in 3 colours" in cli("solve", name).err


@pytest.mark.parametrize("kind", ["csv", "json", "graphml", "dot", "xlsx"])
def test_names_survive_every_format_and_read_back_without_a_note(cli, save, kind):
    names = ["St\u00a0Ives", "\u0645\u06cc\u200c\u0631", "\u5c71\u3000\u7530", 'a\\"b&amp;<c>', "007", "x\ty"]
    edges = [("hub", name) for name in names] + [(name, "hub") for name in names]
    cli("solve", save("g.json", json.dumps(edges)), "--duplicates", "keep", "-o", f"out.{kind}")
    assert read_graph(f"out.{kind}").edges == edges


def test_a_workbook_has_no_formula(cli, hostile):
    cli(*hostile, "-o", "out.xlsx")
    rows = list(openpyxl.load_workbook("out.xlsx").active.iter_rows(min_row=2))
    assert [row[1].value for row in rows[:4]] == HOSTILE[:4]
    assert {row[at].data_type for row in rows for at in (0, 1, 3)} == {"s"}
