import random
from decimal import Decimal

import pytest

from costcolor import InputError, InputWarning, read_costs

COSTS = [Decimal("0.11"), Decimal("0.09"), Decimal("-1.5")]
HOURS = ["02:00", "03:00", "04:00"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("0.11\n0.09\n-1.5", None),
        ("# cents\r\n 0,11 \r\n\r\n0,09\r\n-1,5\r\n", None),
        ("Cost\n0,11\n0,09\n-1,5\n", None),
        ('"0,11"\n"0,09"\n"−1,5"\n', None),
        ("0.11,0.09,-1.5\n", None),
        ("02:00;0,11\n03:00;0,09\n04:00;-1,5\n", HOURS),
        ("02:00 0,11\n03:00 0,09\n04:00 -1,5\n", HOURS),
        ("02:00,0.11\n03:00,0.09\n04:00,-1.5\n", HOURS),
        ('slot,price\n02:00,"0,11"\n03:00,0.09\n04:00,-1.5\n', HOURS),
        ("02:00\t0,11 €\n03:00\t€0,09\n04:00\t-€1,5\n", HOURS),
        ("Price (EUR);Zone;Hour\n0,11;a;02:00\n;;\n0,09;b;03:00\n-1,5;c;04:00\n", HOURS),
        ("Mon 02:00;0,11\nMon 03:00;0,09\nMon 04:00;-1,5\n", [f"Mon {hour}" for hour in HOURS]),
        ("Mon 02:00 0.11\nMon 03:00 0.09\nMon 04:00 -1.5\n", [f"Mon {hour}" for hour in HOURS]),
        ("low rate;0,11\nlower rate;0,09\nfree;-1,5\n", ["low rate", "lower rate", "free"]),
        ("slot,cost\n1,0.11\n2,0.09\n3,-1.5\n", ["1", "2", "3"]),
    ],
)
def test_costs_as_people_write_them(save, text, names):
    costs = read_costs(save("t.csv", text))
    assert (costs, costs.names) == (COSTS, names)


@pytest.mark.parametrize("rest", ["slot;cost\na;1\nb;2\n", "slot cost\na 1\nb 2\n", "a;1\nb;2\n"])
def test_a_title_is_skipped_with_a_note(save, rest):
    with pytest.warns(InputWarning, match="line 1, 'Winter 2026'"):
        assert read_costs(save("t.csv", "Winter 2026\n" + rest)) == [1, 2]


def test_a_total_is_no_slot(save):
    with pytest.warns(InputWarning, match="line 3, 'Total'"):
        assert read_costs(save("t.csv", "a;1\nb;2\nTotal;3\n")) == [1, 2]


def test_thousands_and_long_numbers_are_exact(save):
    text = "a;1.234,5\nb;1,234.5\nc;1 234\nd;123456789012345678901234567890\n"
    assert read_costs(save("t.csv", text)) == [Decimal("1234.5")] * 2 + [1234, 123456789012345678901234567890]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has no costs"),
        ("1\nnan\n", "line 2"),
        ("NaN\n1\n", "line 1"),
        ("02:00;0,1x\n03:00;0,2\n", "line 1"),
        ("a;1\nb;2;3\n", "line 2"),
        ("1,5\n2,3\n", "add the header"),
        ("a;950\nb;1,000\n", "decimals or thousands"),
        ("02:00,0,11\n03:00,0,09\n", "cannot tell which"),
        ("1e999999999\n", "digits"),
    ],
)
def test_faults_name_the_cause(save, text, message):
    with pytest.raises(InputError, match=message):
        read_costs(save("t.csv", text))


@pytest.mark.parametrize("seed", range(60))
def test_random_tariffs_read_back(save, seed):
    rng = random.Random(seed)
    costs = [Decimal(rng.randint(-99, 999)) / 100 for _ in range(rng.randint(1, 30))]
    names = [f"{hour % 24:02}:00" for hour in range(len(costs))]
    delimiter, point = rng.choice([";,", ";.", ",.", "\t,", " .", " ,", "|."])
    lines = [f"Slot{delimiter}COST"] * rng.randint(0, 1)
    lines += [
        f"{name}{delimiter}{str(cost).replace('.', point)}" for name, cost in zip(names, costs, strict=True)
    ]
    content = (
        rng.choice(["\n", "\r\n", "\r"]).join(lines).encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
    )
    found = read_costs(save(rng.choice(["t.csv", "t.txt"]), content))
    assert (found, found.names) == (costs, names)
