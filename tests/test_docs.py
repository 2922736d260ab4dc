"""Runs the examples in the docs and docstrings, and checks that the docs name all that is public."""

import doctest
import importlib
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

import costcolor

PROJECT = Path(__file__).parent.parent
PAGES = [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]


def pages_with(text):
    return [pytest.param(page, id=page.name) for page in PAGES if text in page.read_text(encoding="utf-8")]


@pytest.fixture
def checkout(cli, tmp_path, monkeypatch):
    shutil.copytree(PROJECT / "examples", tmp_path / "examples")
    monkeypatch.setenv("COLUMNS", "80")
    return lambda command: cli(*shlex.split(command)[1:], terminal=True)


@pytest.mark.parametrize("page", pages_with(">>> "))
def test_python_in_the_docs(checkout, page):
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert attempted > failed == 0


@pytest.mark.parametrize(
    "module",
    [
        "_solve",
        "_model.schedule",
        "_verify",
        "_input.graphs.read",
        "_input.prices.read",
        "_input.rules.read",
        "_input.prices.slots",
    ],
)
def test_docstrings(module):
    failed, attempted = doctest.testmod(importlib.import_module(f"costcolor.{module}"))
    assert attempted > failed == 0


@pytest.mark.parametrize("page", pages_with("```console"))
def test_the_worked_examples_print_what_they_show(checkout, page):
    text = page.read_text(encoding="utf-8").replace("\\\n", "")
    transcripts = re.findall(r"```console\n\$ (.*?)\n(.*?)```", text, re.DOTALL)
    assert transcripts
    for command, shown in transcripts:
        run = checkout(command)
        assert run.out + run.err == shown


@pytest.mark.parametrize("page", pages_with("```sh"))
def test_the_commands_succeed_and_leave_nothing_untracked(checkout, page):
    text = page.read_text(encoding="utf-8").replace("\\\n", "")
    commands = re.findall(r"^costcolor (?:solve|verify) .*", text, re.MULTILINE)
    assert {checkout(command).code for command in commands} == {0}
    ignored = (PROJECT / ".gitignore").read_text().split()
    assert [
        path
        for path in Path().iterdir()
        if path.name != "examples" and not {f"/{path.stem}.*", f"/{path}/"} & {*ignored}
    ] == []


def test_the_layers_go_to_qiskit(capsys):
    pytest.importorskip("qiskit", reason="the example needs Qiskit")
    runpy.run_path(str(PROJECT / "examples" / "layers.py"))
    assert capsys.readouterr().out == "64 gates at depth 4, optimal\n"


@pytest.mark.parametrize("page", pages_with("]("))
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_public_name_and_flag_is_documented(cli, capfd):
    api, command = ((PROJECT / "docs" / name).read_text(encoding="utf-8") for name in ("api.md", "cli.md"))
    assert [name for name in costcolor.__all__ if name not in api] == []
    with pytest.raises(SystemExit):
        cli("solve", "--help")
    flags = set(re.findall(r"--[a-z][a-z-]+", capfd.readouterr().out))
    assert {flag for flag in flags if flag not in command} == {"--help"}
