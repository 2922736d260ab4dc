"""When a solver has to stop, and what it is doing."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from costcolor._model.network import Answer

ENDLESS = 1 << 62  # steps of work


class Standing(NamedTuple):
    """The best value of a goal so far and its bound, as numerators."""

    goal: str
    value: int
    bound: int


@dataclass(frozen=True)
class Budget:
    """With no deadline, searches do a fixed amount of work and never look at the clock."""

    deadline: float = math.inf
    interrupted: Callable[[], bool] = lambda: False
    report: Callable[[str | Standing], None] = lambda stage: None
    threads: int = 1
    max_gap: float = 0.0
    base: float = 0.0  # what the solver's weights leave out of each edge's cost, in their units

    @property
    def timed(self) -> bool:
        return self.deadline < math.inf

    def remaining(self) -> float:
        return self.deadline - time.monotonic()

    def expired(self) -> bool:
        return self.remaining() <= 0 or self.interrupted()

    def satisfied(self, answer: Answer) -> bool:
        """Whether the answer is proven to be as good as the user has asked."""
        return answer.weight - answer.bound <= self.tolerance(answer)

    def tolerance(self, answer: Answer) -> int:
        """A gap that is small enough, for this answer and any better one with the same bound."""
        if not self.max_gap:
            return 0
        bound = answer.bound + self.base * len(answer.colors)
        # Rounded towards safety, since this is worked out in floats.
        return int(self.max_gap * abs(bound) / (1 - self.max_gap * (bound > 0)) * (1 - 1e-9))

    def for_part(self) -> "Budget":
        """Gaps in proportion add up to no larger a gap only if no cost is negative."""
        return replace(self.without_figures(), max_gap=self.max_gap * (self.base >= 0))

    def without_figures(self) -> "Budget":
        """For work whose values are not those of the whole problem."""
        return replace(
            self, report=lambda stage: self.report(stage if isinstance(stage, str) else "searching")
        )

    def share(self, fraction: float) -> "Budget":
        """A budget with this part of the time that is left."""
        return replace(self, deadline=time.monotonic() + fraction * self.remaining())

    def until(self, done: Callable[[], bool]) -> "Budget":
        return replace(self, interrupted=lambda: done() or self.interrupted())

    def less(self, seconds: float) -> "Budget":
        return replace(self, deadline=self.deadline - seconds)

    def progress(self, steps: int) -> Iterator[float]:
        """From 0 towards 1 in this many steps, or in fewer if the time would not last."""
        started, seconds = time.monotonic(), self.remaining()
        for step in range(steps):
            if self.expired():
                return
            yield max(step / steps, (time.monotonic() - started) / seconds)
