"""The script of a process that runs one job of an outside solver. It imports nothing of ours."""

import contextlib
import os
import pickle
import runpy
import sys
import threading
import time
from typing import Any

GREETING = b"costcolor worker\n"
_WATCH_SECONDS = 0.05
_SYNCHRONIZE, _FOR_EVER = 0x100000, 0xFFFFFFFF  # of the Windows API


def _end_with(parent: int) -> None:
    """A closed pipe would not do as the sign, since a fork of the parent can hold it open."""
    if sys.platform == "win32":
        import _winapi

        with contextlib.suppress(OSError):
            _winapi.WaitForSingleObject(_winapi.OpenProcess(_SYNCHRONIZE, False, parent), _FOR_EVER)
    else:
        while os.getppid() == parent:
            time.sleep(_WATCH_SECONDS)
    os._exit(1)


def _serve(parent: int) -> None:
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    reports, lock = os.fdopen(os.dup(1), "wb"), threading.Lock()
    os.dup2(2, 1)  # whatever the solver prints must not mix with the reports

    def send(content: bytes) -> None:
        with lock:
            reports.write(content)
            reports.flush()

    def report(found: dict[str, Any]) -> None:
        send(pickle.dumps(found))

    with contextlib.suppress(Exception):
        sys.path[:], engine = pickle.load(sys.stdin.buffer)
        run = runpy.run_path(engine)["run"]
        send(GREETING)
        run(pickle.load(sys.stdin.buffer), report, lambda: False)
    os._exit(0)


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
