"""The link from a kernel that runs without the GIL to the clock and to Ctrl-C."""

from collections.abc import Callable

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.native import Flag, Long


@cython.final
@cython.cclass
class Pulse:
    """Counts work, and every so often asks `should_stop`, which also lets Python handle signals."""

    should_stop: object
    error: object
    work = cython.declare(Long, visibility="readonly")
    interval: Long
    next_check: Long
    stopped = cython.declare(Flag, visibility="readonly")
    failed: Flag

    def __init__(self, should_stop: Callable[[], bool], interval: Long = 1 << 18) -> None:
        self.should_stop = should_stop
        self.next_check = self.interval = interval

    @cython.cfunc
    @cython.nogil
    def spend(self, work: Long) -> Flag:
        """Record `work` steps, and say whether to stop."""
        self.work += work
        if self.work >= self.next_check:
            self.check()
        return self.stopped

    @cython.cfunc
    @cython.with_gil
    def check(self) -> cython.void:
        self.next_check = self.work + self.interval
        try:
            if self.should_stop():  # type: ignore[operator]
                self.stopped = True
        except BaseException as error:
            self.error = error
            self.stopped = self.failed = True

    def reraise(self) -> None:
        """Raise what interrupted the kernel, if anything did."""
        if isinstance(self.error, BaseException):
            raise self.error
