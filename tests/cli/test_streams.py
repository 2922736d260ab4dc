import json
import os
import shlex
import subprocess
import sys

import pytest


@pytest.fixture
def shell(save, tmp_path):
    if sys.platform == "win32":
        pytest.skip("needs a POSIX shell")
    save("same.csv", "source,target\na,b\n")

    def run(words):
        command = f"{shlex.quote(sys.executable)} -m costcolor {words}"
        return subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)

    return run


@pytest.mark.parametrize("stderr", ["2>&-", "2>/dev/full"])
def test_a_lost_stderr_costs_nothing_else(shell, stderr):
    done = shell(f"solve same.csv --json {stderr}")
    assert (done.returncode, json.loads(done.stdout)["cost"]) == (0, 1)


@pytest.mark.parametrize(
    "words", ["solve same.csv >&-", "solve same.csv >/dev/full", "--help >&-", "solve - <&-"]
)
def test_a_lost_stdout_or_stdin_is_one_line(shell, words):
    done = shell(words)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)


def test_stdin_is_an_input_too(shell, tmp_path):
    assert shell("solve - -o same.csv < same.csv").returncode == 2
    assert (tmp_path / "same.csv").read_text() == "source,target\na,b\n"


@pytest.mark.skipif(sys.platform == "win32" or os.geteuid() != 0, reason="only root can give a file away")
def test_a_replaced_file_keeps_its_owner(cli, save):
    os.chown(save("out.csv", ""), 1234, 4321)
    cli("solve", "-", "-o", "out.csv", stdin=b"a b\n")
    assert (os.stat("out.csv").st_uid, os.stat("out.csv").st_gid) == (1234, 4321)
