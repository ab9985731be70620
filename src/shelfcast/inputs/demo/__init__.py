"""A synthetic fashion-and-home retailer, whose sales end last Sunday. Every number in it is generated."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray
from xxhash import xxh3_64_hexdigest, xxh3_64_intdigest

from shelfcast.errors import UserError
from shelfcast.inputs.demo.supply import PRODUCT_TERMS, supply_files

DIGESTS = ".written"
FIRST_DAY = date(2022, 6, 6)
#: The export holds three Christmases or more.
EXPORTED_WEEKS = 180
PLANNED_WEEKS = 26
ONLINE_STORE = "WEB"
PRICE_ELASTICITY = -1.4
PROMOTION_UPLIFT = 1.25
RETURN_RATE = 0.03
CANCEL_RATE = 0.01
WEEKDAY_SHAPE = np.array([0.8, 0.8, 0.85, 0.95, 1.15, 1.5, 0.95])
#: The day of the year on which a store's or a category's season peaks, and its strength.
SEASONS = {
    "City": (340, 0.08), "Coast": (200, 0.5), "Mountain": (30, 0.5), "Online": (340, 0.1),
    "Womenswear": (130, 0.12), "Menswear": (300, 0.1), "Outerwear": (345, 0.3),
    "Home": (330, 0.1), "Kids": (235, 0.15), "Flowers": (100, 0.15),
}  # fmt: skip

DAY = pl.col("date").dt
WEEK = DAY.truncate("1w")
IS_CHRISTMAS_DAY = (DAY.month() == 12) & (DAY.day() == 25)
IS_ONLINE = pl.col("store_id") == ONLINE_STORE


def write_demo(folder: Path, until: date) -> None:
    """A file that is there already is replaced only if the demo wrote it, as `DIGESTS` records."""
    sunday = until - timedelta(until.isoweekday() % 7)
    if sunday < FIRST_DAY + timedelta(weeks=EXPORTED_WEEKS):
        raise UserError(
            f"The demo has too few sales by {until}. Set as_of to a later day, or remove it."
        )
    texts = {f"{name}.csv": table.write_csv().encode() for name, table in _tables(sunday).items()}
    digests = {xxh3_64_hexdigest(text) for text in texts.values()}
    if (folder / DIGESTS).exists():
        digests |= set((folder / DIGESTS).read_text(encoding="ascii").split())
    for path in filter(Path.exists, (folder / name for name in texts)):
        if xxh3_64_hexdigest(path.read_bytes()) not in digests:
            raise UserError(
                f"{path} is not as the demo wrote it, and the demo would replace it. To forecast from "
                "that folder, set data_dir. To run the demo, move the file away."
            )
    for name, text in (texts | {DIGESTS: "\n".join(sorted(digests)).encode()}).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text)


def _random(purpose: str) -> np.random.Generator:
    """Each purpose has its own numbers, drawn in the order of the days, so a new week leaves the past as it was."""
    return np.random.default_rng(xxh3_64_intdigest(purpose.encode()))


def _lookup(name: str, key: str, last_day: date) -> pl.DataFrame:
    """A store's `size` and a product's `popularity` scale its sales."""
    rows = pl.read_csv(Path(__file__).with_name(name), try_parse_dates=True).sort(key)
    return rows.with_columns(starts_in_days=last_day + pl.duration(days="starts_in_days")).rename(
        {"starts_in_days": "starts_on"}
    )


def _tables(last_day: date) -> dict[str, pl.DataFrame]:
    places = _lookup("stores.csv", "store_id", last_day)
    places = places.with_columns(opened_on=pl.coalesce("opened_on", "starts_on")).drop("starts_on")
    products = _lookup("products.csv", "product_id", last_day).rename({"starts_on": "launched_on"})
    stores = places.filter(pl.col("size") > 0)
    last_planned = last_day + timedelta(weeks=PLANNED_WEEKS)
    days = pl.select(date=pl.date_range(FIRST_DAY, last_planned))
    on_sale = products.filter(pl.col("launched_on").is_null(), pl.col("popularity") > 0)
    plans = _plans(days, on_sale.select("category").unique().sort("category"))
    weather = _weather(days, stores["region"].unique().sort())
    interest = _search_interest(days)

    is_past = pl.col("date") <= last_day
    # Searches lead sales by a week.
    earlier_interest = interest.select(pl.exclude("date"), week=DAY.offset_by("1w"))
    grid = (
        days.filter(is_past)
        .with_columns(week=WEEK)
        .join(stores, how="cross")
        .join(on_sale, how="cross")
        .join(plans.rename({"date": "week"}), ["week", "category"])
        .join(weather, ["date", "region"])
        .join(earlier_interest, "week", "left")
        .sort("date", "store_id", "product_id")
    )
    lines = _till_lines(grid).filter(pl.col("date") > last_day - timedelta(weeks=EXPORTED_WEEKS))
    weekly = _weekly(lines, products)
    shops = stores.filter(~IS_ONLINE).select("store_id")
    christmases = pl.DataFrame(
        {"date": [date(year, 12, 25) for year in range(FIRST_DAY.year, last_day.year + 2)]}
    )
    closures = shops.join(christmases, how="cross").sort("store_id", "date")
    return {
        "sales": lines,
        "stores": places.drop("size").with_columns(address=pl.format("1 {} Road", "store_name")),
        "products": products.drop("popularity").join(
            PRODUCT_TERMS, "product_id", "left", maintain_order="left"
        ),
        "plans/promotions": plans,
        "plans/closures": closures.with_columns(is_open=0),
        "signals/weather": weather.filter(is_past).drop("anomaly"),
        "signals/search_interest": interest.filter(is_past).with_columns(category=pl.lit("Home")),
        "scenarios": _scenarios(plans, last_day),
        **supply_files(weekly, places, last_day, _random("supply")),
        "overrides": _overrides(weekly, last_day),
        "outside_forecasts": _last_year_plus_growth(weekly, last_day),
    }


def _plans(days: pl.DataFrame, categories: pl.DataFrame) -> pl.DataFrame:
    """Weekly promotions and a price index (100 is the first list price) for each category."""
    plans = days.gather_every(7).join(categories, how="cross").sort("date", "category")
    promo = (_random("promotions").random(len(plans)) < 0.15).astype(int)
    markdown = _random("markdowns").choice(
        [0, 0.1, 0.2, 0.3], len(plans), p=[0.7, 0.12, 0.12, 0.06]
    )
    base_price = (100 * 1.03 ** (DAY.year() - FIRST_DAY.year)).round(1)
    price = (base_price * pl.Series(1 - markdown)).round(1)
    return plans.with_columns(promo=promo, base_price=base_price, price=price)


def _scenarios(plans: pl.DataFrame, last_day: date) -> pl.DataFrame:
    """Two questions about the fortnight after next week."""
    fortnight = plans.filter((pl.col("date") - last_day).dt.total_days().is_between(8, 21))
    markdown = fortnight.filter(category="Outerwear").select(
        "date",
        "category",
        scenario=pl.lit("Outerwear at 30% off"),
        price=(0.7 * pl.col("base_price")).round(1),
    )
    flyer = fortnight.select(
        "date",
        "category",
        scenario=pl.lit("Promote everything in S01"),
        store_id=pl.lit("S01"),
        promo=1,
    )
    return pl.concat([markdown, flyer], how="diagonal")


def _weather(days: pl.DataFrame, regions: pl.Series) -> pl.DataFrame:
    usual = 13 + 10 * _yearly_wave(pl.lit(200))
    by_region = (
        days.with_columns(
            region=pl.lit(region), anomaly=4 * _wander(len(days), 0.95, _random(region))
        )
        for region in regions
    )
    return pl.concat(by_region).with_columns(temperature=(usual + pl.col("anomaly")).round(1))


def _search_interest(days: pl.DataFrame) -> pl.DataFrame:
    weeks = days.gather_every(7)
    interest = (50 + 12 * _wander(len(weeks), 0.8, _random("searches"))).clip(0, 100).round()
    return weeks.with_columns(home_decor_searches=interest)


def _wander(length: int, memory: float, random: np.random.Generator) -> NDArray[np.float64]:
    """Noise with unit variance that remembers its past."""
    shocks = random.normal(0, np.sqrt(1 - memory**2), length)
    return np.convolve(shocks, memory ** np.arange(length))[:length]


def _yearly_wave(peak_day: pl.Expr) -> pl.Expr:
    return (2 * np.pi * (DAY.ordinal_day() - peak_day) / 365.25).cos()


def _season_of(column: str) -> pl.Expr:
    peaks = {name: peak for name, (peak, _) in SEASONS.items()}
    strengths = {name: strength for name, (_, strength) in SEASONS.items()}
    kind = pl.col(column)
    return 1 + kind.replace_strict(strengths) * _yearly_wave(kind.replace_strict(peaks))


def _expected_lines() -> pl.Expr:
    def lift(condition: pl.Expr, factor: pl.Expr | float) -> pl.Expr:
        return pl.when(condition).then(factor).otherwise(1)

    years = (pl.col("date") - FIRST_DAY).dt.total_days() / 365.25
    is_black_friday = (DAY.month() == 11) & (DAY.weekday() == 5) & DAY.day().is_between(23, 29)
    searches = pl.col("home_decor_searches").fill_null(50)
    expected = (
        DAY.weekday().replace_strict(range(1, 8), WEEKDAY_SHAPE)
        * pl.when(IS_ONLINE).then(1.15).otherwise(1.02) ** years
        * _season_of("store_type")
        * _season_of("category")
        * (pl.col("price") / pl.col("base_price")) ** PRICE_ELASTICITY
        * lift(pl.col("promo") == 1, PROMOTION_UPLIFT)
        * lift(is_black_friday, 3.5)
        * lift((DAY.month() == 12) & DAY.day().is_between(11, 24), 1.6)
        * lift(pl.col("category") == "Outerwear", (-0.04 * pl.col("anomaly")).exp())
        * lift(pl.col("category") == "Home", (0.015 * (searches - 50)).exp())
    )
    is_shut = (IS_CHRISTMAS_DAY & ~IS_ONLINE) | (pl.col("date") < pl.col("opened_on"))
    return pl.when(is_shut).then(0).otherwise(expected * pl.col("size") * pl.col("popularity"))


def _till_lines(grid: pl.DataFrame) -> pl.DataFrame:
    counts = _random("lines").poisson(grid.select(_expected_lines()).to_series())
    lines = grid[np.arange(len(grid)).repeat(counts)]
    units = _random("units").choice([1, 2, 3], len(lines), p=[0.8, 0.15, 0.05])
    units = np.where(_random("returns").random(len(lines)) < RETURN_RATE, -1, units)
    lines = lines.with_columns(units=units, basket=_random("baskets").integers(0, 25, len(lines)))
    order = lines.select(pl.struct("date", "store_id", "basket").rank("dense") - 1).to_series()
    is_cancelled = _random("cancellations").random(order.n_unique()) < CANCEL_RATE
    revenue = units * lines["unit_price"].to_numpy() * lines["price"].to_numpy() / 100
    return lines.with_columns(order_id=order + 100_000).select(
        "date",
        "order_id",
        line_id=pl.col("order_id").cum_count().over("order_id"),
        store_id="store_id",
        channel=pl.when(IS_ONLINE).then(pl.lit("online")).otherwise(pl.lit("store")),
        product_id="product_id",
        units="units",
        revenue=pl.Series(revenue.round(2)),
        status=pl.Series(np.where(is_cancelled[order], "cancelled", "complete")),
    )


def _weekly(lines: pl.DataFrame, products: pl.DataFrame) -> pl.DataFrame:
    sold = lines.join(products.select("product_id", "category"), "product_id")
    keys = ["store_id", "category", "date"]
    return sold.with_columns(date=WEEK).group_by(keys).agg(pl.sum("units")).sort(keys)


def _overrides(weekly: pl.DataFrame, last_day: date) -> pl.DataFrame:
    """A planner's guesses from the month before: two that sales have judged, two still to come."""
    rows = []
    for store, category, weeks_ahead, factor, reason in (
        ("S01", "Home", -5, 1.2, "Window display"),
        ("S04", None, -2, 0.8, "Road works"),
        ("S02", "Kids", 1, 1.4, "School fair"),
        ("S03", None, 3, 1.3, "Late opening"),
    ):
        week = last_day + timedelta(days=7 * weeks_ahead - 6)
        made_on = min(week, last_day) - timedelta(days=3)
        month_before = (made_on - timedelta(weeks=5), made_on - timedelta(weeks=1))
        seen = weekly.filter(pl.col("date").is_between(*month_before), store_id=store)
        seen = seen.filter(category=category) if category else seen
        guess = round(factor * float(seen["units"].sum()) / seen["date"].n_unique())
        rows.append((store, category, week, guess, made_on, reason))
    columns = ["store_id", "category", "date", "forecast", "made_on", "reason"]
    return pl.DataFrame(rows, columns, orient="row")


def _last_year_plus_growth(weekly: pl.DataFrame, last_day: date) -> pl.DataFrame:
    """The spreadsheet that the retailer used before."""
    return (
        weekly.with_columns(date=DAY.offset_by("52w"), forecast=(pl.col("units") * 1.05).round())
        .filter(pl.col("date").is_between(last_day - timedelta(weeks=26), last_day))
        .drop("units")
        .with_columns(forecaster=pl.lit("last_year_plus_5_percent"), made_on=DAY.offset_by("-4w"))
    )
