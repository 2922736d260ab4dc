"""When a solver has to stop, and what it is doing."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Budget:
    """With no deadline, searches do a fixed amount of work and never look at the clock."""

    deadline: float = math.inf
    interrupted: Callable[[], bool] = lambda: False
    report: Callable[[str], None] = lambda stage: None

    @property
    def timed(self) -> bool:
        return self.deadline < math.inf

    def remaining(self) -> float:
        return self.deadline - time.monotonic()

    def expired(self) -> bool:
        return self.remaining() <= 0 or self.interrupted()

    def share(self, fraction: float) -> "Budget":
        """A budget with this part of the time that is left."""
        return replace(self, deadline=time.monotonic() + fraction * self.remaining())

    def less(self, seconds: float) -> "Budget":
        return replace(self, deadline=self.deadline - seconds)
