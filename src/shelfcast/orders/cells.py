"""Reads the terms of ordering that a row gives. One that makes no sense becomes null, and `bad_terms` says why."""

import re

import polars as pl

from shelfcast.core import Calendar
from shelfcast.settings import WEEKDAYS

#: The service level of a row that asks for the least expected cost. Beside any true level it is the lower.
BY_COST = -1.0
_PERIODS, _DAYS = (0, 1000, "from 0 to 1000"), (0, 3650, "from 0 to 3650")
#: The least and the most that each can be, and how a message puts that.
RANGES = {
    "lead_time": _PERIODS,
    "lead_time_days": _DAYS,
    "transit_time": _PERIODS,
    "transit_time_days": _DAYS,
    "review_period": (1, 366, "a whole number of periods from 1"),
    "pack_size": (0.001, 1e9, "above 0"),
    "min_order": (0, 1e9, "0 or more"),
    "min_order_value": (0, float("inf"), "0 or more"),
    "exchange_rate": (1e-9, 1e9, "above 0"),
    "reorder": (0, 1, "yes or no"),
    "quantity": (1e-9, 1e9, "above 0"),
    "shelf_life_days": (1, float("inf"), "1 or more"),
    **dict.fromkeys(
        (
            "unit_cost",
            "unit_price",
            "shortage_cost",
            "holding_cost",
            "reserved",
            "min_stock",
            "max_stock",
            "min_units",
        ),
        (0, float("inf"), "0 or more"),
    ),
}
_DAY_WORDS = {
    "daily|every day|any day": "mon-sun",
    "weekdays": "mon-fri",
    " and ": ",",
    " *[-–] *| to ": "-",
}


def with_terms(rows: pl.DataFrame, calendar: Calendar) -> pl.DataFrame:
    """A time may be given in periods or in days, and comes back as a `duration`."""
    readings = {name: _in_range(name) for name in RANGES if name in rows.columns}
    if "order_days" in rows.columns:
        readings["order_days"] = _order_days(rows["order_days"]), "days such as Mon, Thu"
    if "service_level" in rows.columns:
        readings["service_level"] = _service_level(), "a share under 1, or cost"
    complaints = (
        pl.when(value.is_null(), pl.col(name).cast(pl.String) != "").then(
            pl.format(
                f"{name} is {{}}, not {wanted}", pl.col(name).cast(pl.String).str.strip_suffix(".0")
            )
        )
        for name, (value, wanted) in readings.items()
    )
    rows = rows.with_columns(
        bad_terms=pl.concat_str(complaints, separator="; ", ignore_nulls=True).replace("", None),
        **{name: value for name, (value, _) in readings.items()},
    )
    times = [name for name in ("lead_time", "transit_time") if name in rows.columns]
    durations = (
        duration(pl.col(name), pl.col(f"{name}_days"), calendar).alias(name) for name in times
    )
    return rows.with_columns(durations).drop(f"{name}_days" for name in times)


def with_complaint(rows: pl.DataFrame, is_bad: pl.Expr, complaint: pl.Expr) -> pl.DataFrame:
    """For a fault that takes more than one cell to see."""
    both = pl.concat_str(
        "bad_terms", pl.when(is_bad).then(complaint), separator="; ", ignore_nulls=True
    )
    return rows.with_columns(bad_terms=both.replace("", None))


def duration(periods: pl.Expr, days: pl.Expr, calendar: Calendar) -> pl.Expr:
    """The days if there are any, or else the periods. Its first field is its length in days, so that they sort."""
    periods, days = periods.cast(pl.Float64), days.cast(pl.Float64).ceil()
    fields = pl.struct(
        length=pl.coalesce(days, periods * calendar.mean_days),
        periods=pl.when(days.is_null()).then(periods).otherwise(0),
        days=days.fill_null(0).cast(pl.Int64),
    )
    return pl.when(pl.coalesce(days, periods).is_not_null()).then(fields)


def weekdays_in(text: str) -> list[int] | None:
    """Those that "Mon, Thu" or "mon-fri" names, from 0 for Monday; None if it cannot be read."""
    text, days = text.lower(), set[int]()
    for words, meaning in _DAY_WORDS.items():
        text = re.sub(words, meaning, text)
    for span in re.findall(r"[^ ,;/&|+]+", text):
        ends = [_weekday(word) for word in span.split("-")]
        if min(ends) < 0:
            return None
        days |= {(ends[0] + later) % 7 for later in range((ends[-1] - ends[0]) % 7 + 1)}
    return sorted(days) or None


def _weekday(word: str) -> int:
    """-1 if it is none."""
    fitting = (day for day, name in enumerate(WEEKDAYS) if f"{name}s".startswith(word.rstrip(".")))
    return next(fitting, -1) if len(word) > 1 else -1


def _in_range(name: str) -> tuple[pl.Expr, str]:
    (least, most, wanted), value = RANGES[name], pl.col(name)
    is_usable = value.is_between(least, most)
    if name == "review_period":
        is_usable, value = is_usable & (value % 1 == 0), value.cast(pl.Int64, strict=False)
    return pl.when(is_usable).then(value.floor() if name == "shelf_life_days" else value), wanted


def _order_days(texts: pl.Series) -> pl.Expr:
    known = {text: days for text in texts.drop_nulls().unique() if (days := weekdays_in(text))}
    return pl.lit(pl.Series([known.get(text) for text in texts], dtype=pl.List(pl.Int64)))


def _service_level() -> pl.Expr:
    written = pl.col("service_level").str.to_lowercase().str.replace_all(",", ".")
    number = written.str.strip_chars_end("% ").cast(pl.Float64, strict=False)
    # Nobody asks for a service level of a few percent, so 95 can only mean 95%.
    share = pl.when(number >= 50).then(number / 100).otherwise(number)
    return (
        pl.when(share.is_between(0, 1, closed="none"))
        .then(share)
        .when(written == "cost")
        .then(BY_COST)
    )
