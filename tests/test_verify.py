import numpy as np
import pytest

from costcolor import ColoringError, verify

EDGES = [("a", "b"), ("b", "c"), ("c", "c")]


@pytest.mark.parametrize(
    "colors",
    [
        [0, 1, 0],
        np.array([0, 1, 0], np.uint8),
        [0.0, 1.0, 0.0],
        {("b", "a"): 0, ("b", "c"): 1, ("c", "c"): 0},
    ],
)
def test_returns_the_cost(colors):
    assert verify(EDGES, colors) == 4
    assert verify(EDGES, colors, [0.1, 0.2]) == 0.4


def test_a_huge_colour_needs_no_huge_list():
    assert verify(EDGES, [0, 10**15, 0]) == 10**15 + 3


@pytest.mark.parametrize(
    ("colors", "message"),
    [
        ([0, 0, 0], r"edges \('a', 'b'\) and \('b', 'c'\) both have colour 0 at vertex 'b'"),
        ([0, 1, 1], "at vertex 'c'"),
        ([0, None, 0], r"edge \('b', 'c'\) has no colour"),
        ([0, -1, 0], r"edge \('b', 'c'\) has no colour"),
        ([0, 1], r"edge \('c', 'c'\) has no colour"),
        ({}, r"edge \('a', 'b'\) has no colour"),
        ([0, 1, 0, 1], "4 colours for 3 edges"),
        ([0, 2, 0], "only 2 costs"),
        ([0, 1.5, 0], r"colors\[1\] is 1.5"),
        ([0, "red", 0], "'red'"),
    ],
)
def test_names_the_first_fault(colors, message):
    with pytest.raises(ColoringError, match=message):
        verify(EDGES, colors, [1, 2])
