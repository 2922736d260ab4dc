import itertools

import pytest

from costcolor import Rules, read_slots, solve


@pytest.fixture(scope="session")
def hostile():
    return [
        "</script><b>x",
        "=1+1",
        "Lee, Jo; \\n",
        "two\nlines",
        "שלום עולם",
        "🦊 FC",
        "../CON",
        "_x001B_\x1b",
    ]


@pytest.fixture(scope="session")
def league(hostile):
    slots = read_slots(dates="2027-03-06..2027-04-24", days="Sat", hours="09:00-11:00")
    options = {"slots": slots, "places": ["Court <1>", "@2"], "swap_sides": True, "minimize": "breaks"}
    return solve(
        list(itertools.combinations(hostile, 2)), rules=Rules(max_per_day=1), time_limit=1, **options
    )
