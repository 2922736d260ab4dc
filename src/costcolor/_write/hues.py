"""Screen colours that colour-blind readers can tell apart."""

import numpy as np

# The palette of Okabe and Ito, with the faint yellow last.
_DISTINCT = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#222222", "#f0e442"]
# Dark blue to yellow: lightness alone orders it.
_RAMP = np.array([[20, 30, 90], [40, 110, 170], [130, 165, 185], [235, 195, 50]])


def hues(count: int) -> list[str]:
    if count <= len(_DISTINCT):
        return _DISTINCT[:count]
    places = np.linspace(0, len(_RAMP) - 1, count)
    channels = [np.interp(places, range(len(_RAMP)), channel).astype(int).tolist() for channel in _RAMP.T]
    return [f"#{red:02x}{green:02x}{blue:02x}" for red, green, blue in zip(*channels, strict=True)]
