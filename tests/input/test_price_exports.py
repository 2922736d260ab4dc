"""Model-written files in the shapes of public price exports."""

import datetime
import io
import json
import warnings
from decimal import Decimal

import openpyxl
import pytest

from costcolor import InputError, Rules, read_costs, solve

TIMES = ["2024-10-27 00:00", "2024-10-27 01:00", "2024-10-27 02:00"]
PRICES = ["41.5", "-3.25", "39"]


def table(header, row, footer=""):
    rows = (
        row.format(t=time, d=time[:10], h=time[11:], n=n, p=price, c=price.replace(".", ","))
        for n, (time, price) in enumerate(zip(TIMES, PRICES, strict=True), 1)
    )
    return header + "\n" + "\n".join(rows) + "\n" + footer


def records(make):
    return [make(time, float(price)) for time, price in zip(TIMES, PRICES, strict=True)]


@pytest.fixture
def read(save):
    def run(content, **options):
        text = content if isinstance(content, str | bytes) else json.dumps(content)
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            costs = read_costs(save("prices", text), **options)
        return costs, " | ".join(str(note.message) for note in notes)

    return run


@pytest.mark.parametrize(
    "content",
    [
        table("REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE", "NSW1,{t},701{n}.5,{p},TRADE"),
        table("MTU,Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Price (EUR/MWh)", "{t},BZN|NL,1,{p},"),
        table("Datum;Anfang;Ende;Großhandelspreis [€/MWh]", "{d};{h};{h};{c}"),
        table('Date (GMT+1),Day Ahead Auction,Load\n,"Price (EUR/MWh)",Power (MW)', "{t},{p},5{n}.5"),
        table(
            "Prices for October 2024\n\nTime;PriceZone;Exchange rate;Spot price",
            "{t};3;7,46;{c}",
            "Source: market\n",
        ),
        table("Time,Price", "{t},{p}", "Average,25.75\nPeak,41.5\nOff-peak 1,-3.25\n"),
        table("Time,Price\nMin,-3.25\nMax,41.5", "{t},{p}"),
        table("Price,Time", "{p},{t}", "25.75,Average\n"),
        table("", "{t},{h},A,Eastern England,{p}"),
        table(",time,price", "{n},{t},{p} ct/kWh"),
        table('"time" "price"', '"{n}" "{t}" {p}'),
        table("time,price,remark", "{t},{p}," + "x" * 200_000),
        {"unit": "EUR/MWh", "time": TIMES, "price": [41.5, -3.25, 39]},
        {"meta": {"version": 1}, "series": records(lambda time, price: [time, price])},
        {"prices": dict(records(lambda time, price: (time, {"price": str(price), "units": "EUR"})))},
        {
            "exchangeRate": 11.2,
            "entries": records(lambda time, price: {"deliveryStart": time, "entryPerArea": {"NO1": price}}),
            "blockPriceAggregates": records(lambda time, price: {"deliveryStart": time, "averagePrice": 1.5}),
            "areaAverages": [{"areaCode": "NO1", "price": 25.75}],
        },
        {
            "today": records(
                lambda time, price: {"total": price, "energy": 0.5, "tax": 0.25, "startsAt": time}
            )[:2],
            "tomorrow": [{"total": 39, "energy": 0.5, "tax": 0.25, "startsAt": TIMES[2]}],
        },
        {
            "included": [
                {
                    "type": "PVPC",
                    "attributes": {
                        "values": records(
                            lambda time, price: {"value": price, "percentage": 0.5, "datetime": time}
                        )
                    },
                }
            ]
        },
    ],
    ids=lambda content: str(content)[:30],
)
def test_the_price_and_the_time_are_found(read, content):
    costs, _ = read(content)
    assert (costs, costs.names) == (list(map(Decimal, PRICES)), TIMES)


@pytest.mark.parametrize(
    ("content", "column", "listed"),
    [
        (table("Time,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr)", "{t},{p},1.5"), "lbmp", "Losses"),
        (table("", "{t};{p};7.5"), 2, "column 3"),
        (";00:00;01:00;02:00;Average\nPrice ES;41,5;-3,25;39;25\nPrice PT;1;2;3;2\n", "Price ES", "Price PT"),
        (
            {
                "ee": records(lambda t, p: {"time": t, "price": p}),
                "fi": records(lambda t, p: {"time": t, "price": 1}),
            },
            "ee",
            "fi.price",
        ),
        (table("Time,Load (MW)", "{t},{p}"), "Load (MW)", "Load"),
    ],
)
def test_a_doubtful_price_is_refused_until_it_is_chosen(read, content, column, listed):
    with pytest.raises(InputError, match=f"{listed}.*--cost-column"):
        read(content)
    assert read(content, column=column)[0] == list(map(Decimal, PRICES))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a;950\nb;1.050\n", "decimals or thousands"),
        ("a;12p\nb;£0.13\n", "mixes the units"),
        (
            "time,zone,price\n" + "".join(f"{t},{z},1.5\n" for t in TIMES for z in "NS"),
            "for each of 'N', 'S'",
        ),
        ('{"prices": [1, "two", 3]}', "'two'"),
        ("[1, NaN]", "'NaN'"),
        ("[" * 300 + "1" + "]" * 300, "nested"),
    ],
)
def test_what_could_be_misread_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("text", ["slot;cost\nnight;\nday;2\nlate;1\n", 'cost\n""\n2\n1\n', "[null, 2, 1]"])
def test_a_slot_without_a_price_keeps_its_place_and_is_not_used(read, text):
    costs, notes = read(text)
    assert (costs, "cannot be used" in notes) == ([None, 2, 1], True)
    for given in (costs, [float("inf"), 2, 1]):
        assert sorted(solve([(0, 1), (1, 2)], given).colors) == [1, 2]


def test_slots_called_peak_or_max_are_no_summaries(read):
    assert read("Off-peak;1\nPeak;3\nMax;5\n")[0] == [1, 3, 5]


@pytest.mark.parametrize(
    ("names", "earliest"),
    [
        (
            [
                "27.10.2024 01:45",
                "27.10.2024 02:30",
                "27.10.2024 02:45",
                "27.10.2024 02:00",
                "27.10.2024 02:15",
            ],
            [0, 1, 2, 3, 4],
        ),
        (["02/05/2024 00:00", "01/05/2024 23:00", "01/05/2024 22:00"], [2, 1, 0]),
        (["2024-05-02 00:00", "2024-05-02 01:00", "2024-05-01 00:00", "2024-05-01 01:00"], [2, 3, 0, 1]),
        (["01:00", "00:00", "23:00"], [2, 1, 0]),
        (["06:00", "22:00"], [0, 1]),
        (["1714960800000", "1714957200000"], [1, 0]),
    ],
)
def test_the_file_keeps_its_order_and_the_earliest_finish_goes_by_time(read, names, earliest):
    costs, _ = read("time,price\n" + "".join(f"{name},{at}\n" for at, name in enumerate(names)))
    assert costs == list(range(len(names)))
    for count in range(1, len(names) + 1):
        result = solve(
            [(0, leaf) for leaf in range(1, count + 1)], costs, rules=Rules(rest={1: 1}), fewest_colors=True
        )
        assert set(result.colors) == set(earliest[:count])


def test_a_sheet_is_chosen_and_its_numbers_are_not_in_doubt(read):
    book = openpyxl.Workbook()
    book.active.append(["About this file"])
    sheet = book.create_sheet("Prices")
    for row in [
        ("Start", "Price"),
        (datetime.datetime(2024, 5, 6), 950),
        (datetime.datetime(2024, 5, 6, 1), 1.055),
    ]:
        sheet.append(row)
    book.save(content := io.BytesIO())
    for choice in ("prices", 2):
        costs, _ = read(content.getvalue(), sheet=choice)
        assert (costs, costs.names) == ([950, Decimal("1.055")], ["2024-05-06 00:00", "2024-05-06 01:00"])
    with pytest.raises(InputError, match="its sheets are 'Sheet', 'Prices'"):
        read(content.getvalue(), sheet="x")


def test_other_columns_may_show_the_decimal_mark(read):
    assert read("Hora;Precio;Energía (MWh)\n1;3,997;25.123,4\n2;3,760;24.001,9\n")[0] == [
        Decimal("3.997"),
        Decimal("3.76"),
    ]
