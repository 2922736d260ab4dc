import io
import os
import runpy
import sys
import warnings
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import pytest

import costcolor
from costcolor._cli.main import main


def pytest_sessionstart():
    if os.environ.get("COSTCOLOR_CHECKED"):
        assert "checked" in costcolor.__file__, "the bounds-checked build is not the one imported"


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capfd, monkeypatch, tmp_path):
    """Runs the command in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("costcolor._cli.commands._BOUND_SECONDS", 60)  # so that a slow machine proves as much

    def run(*words, stdin=b"", terminal=False):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
            patch.setattr(sys.stdout, "isatty", lambda: terminal)
            code = main([str(word) for word in words])
        return Run(code, *capfd.readouterr())

    return run


@pytest.fixture
def save(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(save):
    """Reads a graph, and returns its edges and all notes as one string."""

    def run(name, content, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            edges = costcolor.read_graph(save(name, content), **options).edges
        return edges, " | ".join(str(warning.message).split(name + ": ")[-1] for warning in caught)

    return run


@pytest.fixture(scope="session")
def meshes():
    """The seeded families of the reference data, which lies beside the checkout."""
    path = Path(__file__).parents[2] / "shared" / "meshes.py"
    if not path.exists():
        pytest.skip("the reference data is not there")
    return SimpleNamespace(**runpy.run_path(str(path)))


@pytest.fixture
def no_narrow(monkeypatch):
    for module in ("narrow.solver", "general.start"):
        monkeypatch.setattr(f"costcolor._solvers.{module}.may_be_narrow", lambda network: False)
