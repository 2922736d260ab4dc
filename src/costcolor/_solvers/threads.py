"""Runs jobs side by side. No thread outlives the call that started it, so a fork is always safe."""

import math
import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from costcolor._solvers.budget import Budget

_T = TypeVar("_T")
_POLL_SECONDS = 0.05


def usable_cores() -> int:
    """Within the process's affinity and any container quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, min([cores, *map(math.ceil, _quotas())]))


def _quotas(root: str = "/sys/fs/cgroup", membership: str = "/proc/self/cgroup") -> Iterator[float]:
    """The limits in cores of our control group and those above it, in both versions of that system."""
    groups = {"/"}
    for line in _text(membership).splitlines():
        group = line.split(":", 2)[-1]
        while group.startswith("/") and group not in groups:
            groups.add(group)
            group = os.path.dirname(group)
    for group in groups:
        first = f"{root}/cpu{group}/cpu.cfs_"
        words = (
            _text(f"{root}{group}/cpu.max") or f"{_text(first + 'quota_us')} {_text(first + 'period_us')}"
        ).split()
        if len(words) == 2 and all(map(str.isdecimal, words)) and int(words[1]):
            yield int(words[0]) / int(words[1])


def _text(path: str) -> str:
    try:
        with open(path) as file:
            return file.read()
    except (OSError, ValueError):
        return ""


def together(budget: Budget, jobs: Sequence[Callable[[Budget], _T]]) -> list[_T]:
    """The jobs' results. If one fails, or on Ctrl-C, the others' budgets expire."""
    workers = min(budget.threads, len(jobs))
    if workers < 2:
        return [job(budget) for job in jobs]
    errors: list[BaseException] = []
    shared = replace(
        budget, interrupted=lambda: bool(errors) or budget.interrupted(), threads=budget.threads // workers
    )
    results: dict[int, _T] = {}
    waiting = deque(enumerate(jobs))

    def work() -> None:
        try:
            while not errors:
                try:
                    place, job = waiting.popleft()
                except IndexError:
                    return
                results[place] = job(shared)
        except BaseException as error:
            errors.append(error)

    helpers = [threading.Thread(target=work, name="costcolor", daemon=True) for _ in range(workers - 1)]
    for helper in helpers:
        with suppress(RuntimeError):  # no more threads: the others take its jobs
            helper.start()
    work()
    for helper in helpers:
        while helper.is_alive():
            try:
                helper.join(_POLL_SECONDS)
            except BaseException as error:
                errors.append(error)
    if errors:
        raise errors[0]
    return [results[place] for place in range(len(jobs))]
