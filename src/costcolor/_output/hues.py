"""Screen colours that colour-blind readers can tell apart."""

from itertools import chain, cycle

from costcolor._output.slots import Slot

# The palette of Okabe and Ito, with the faint yellow last.
DISTINCT = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#222222", "#f0e442"]
_GREYS = ["#6e6e6e", "#b4b4b4"]
_UNPLACED = "#999999"


def hues(slots: dict[int, Slot]) -> dict[int, str]:
    """No larger palette is safe, so the busiest slots get these eight and the others are grey."""
    busiest_first = sorted(slots, key=lambda color: -slots[color].edges)
    return dict(zip(busiest_first, chain(DISTINCT, cycle(_GREYS)), strict=False)) | {-1: _UNPLACED}
