"""Prices in the XML of ENTSO-E, the European grid operators."""

import datetime
import re
from typing import Any

from costcolor._input.prices.series import Column
from costcolor._input.tables.source import Source

_MAX_POINTS = 1_000_000


def market_columns(source: Source) -> list[Column]:
    from xml.etree import ElementTree

    if "<!DOCTYPE" in source.text:
        raise source.error("this XML may declare entities, which can expand without limit")
    by_step: dict[int, dict[datetime.datetime, str]] = {}
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", source.text))
        periods = [_period(period) for period in root.iterfind(".//{*}Period")]
    except (ElementTree.ParseError, TypeError, ValueError) as error:
        raise source.error(f"this is not ENTSO-E's document of prices, or it is damaged ({error})") from None
    for step, prices in periods:
        known = by_step.setdefault(step, {})
        if any(known.get(time, price) != price for time, price in prices.items()):
            raise source.error("has several prices for one time; keep just one TimeSeries for each day")
        known |= prices
    if not by_step:
        raise source.error(
            f"has no costs: {root.findtext('.//{*}Reason/{*}text') or 'this XML has no Period'}"
        )
    step = min(by_step)
    if len(by_step) > 1:
        source.note(f"has prices at several resolutions; those for {step} minutes are read")
    times = sorted(by_step[step])
    return [
        Column("time", [f"{time:%Y-%m-%dT%H:%MZ}" for time in times]),
        Column("price", [by_step[step][time] for time in times]),
    ]


def _period(period: Any) -> tuple[int, dict[datetime.datetime, str]]:
    """Its minutes for each price, and the prices. A position that is left out repeats the one before."""
    start, end = (
        datetime.datetime.fromisoformat(period.findtext(f"{{*}}timeInterval/{{*}}{side}"))
        for side in ("start", "end")
    )
    resolution = re.fullmatch(r"PT([1-9]\d{0,3})([MH])", period.findtext("{*}resolution", "").strip())
    if not resolution:
        raise ValueError("its resolution is not in minutes or hours")
    minutes = int(resolution[1]) * (60 if resolution[2] == "H" else 1)
    step = datetime.timedelta(minutes=minutes)
    stated = {
        int(point.findtext("{*}position")): point.findtext("{*}price.amount", "").strip()
        for point in period.iterfind("{*}Point")
    }
    prices, price = {}, ""
    for position in range(min((end - start) // step, _MAX_POINTS)):
        prices[start + position * step] = price = stated.get(position + 1, price)
    return minutes, prices
