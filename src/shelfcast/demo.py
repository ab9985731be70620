"""A synthetic fashion-and-home retailer. Every number in it is generated, from a fixed seed."""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

SEED = 7
FIRST_DAY = pd.Timestamp("2022-06-06")
LAST_DAY = pd.Timestamp("2025-11-16")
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
    "Home": (330, 0.1), "Kids": (235, 0.15),
}  # fmt: skip


def write_demo(folder: Path, stores: pd.DataFrame, products: pd.DataFrame) -> None:
    random = np.random.default_rng(SEED)
    stores, products = stores.sort_values("store_id"), products.sort_values("product_id")
    days = pd.date_range(FIRST_DAY, LAST_DAY + pd.Timedelta(weeks=PLANNED_WEEKS))
    categories = sorted(products["category"].unique())
    plans = _plans(days, categories, random)
    weather = _weather(days, sorted(stores["region"].unique()), random)
    interest = _search_interest(days, random)

    grid = (
        pd.DataFrame({"date": days[days <= LAST_DAY]})
        .merge(stores, how="cross")
        .merge(products, how="cross")
        .assign(week=lambda rows: rows["date"] - pd.to_timedelta(rows["date"].dt.day_of_week, "D"))
        .merge(plans.rename(columns={"date": "week"}), on=["week", "category"])
        .merge(weather, on=["date", "region"])
        .merge(
            interest.assign(week=interest["date"] + pd.Timedelta(weeks=1)).drop(columns="date"),
            on="week",
            how="left",
        )
    )
    lines = _till_lines(grid, _expected_lines(grid), random)
    christmas = days[(days.month == 12) & (days.day == 25)]
    shops = stores.loc[stores["store_id"] != ONLINE_STORE, ["store_id"]]
    files = {
        "sales": lines,
        "stores": stores.drop(columns="size"),
        "products": products.drop(columns="popularity"),
        "plans/promotions": plans,
        "plans/closures": shops.merge(pd.DataFrame({"date": christmas, "is_open": 0}), how="cross"),
        "signals/weather": weather[weather["date"] <= LAST_DAY].drop(columns="anomaly"),
        "signals/search_interest": interest[interest["date"] <= LAST_DAY].assign(category="Home"),
        "stock": _stock(lines, products, random),
        "overrides": _overrides(lines, products),
        "outside_forecasts": _last_year_plus_growth(lines, products),
    }
    for name, table in files.items():
        path = folder / f"{name}.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        table.to_csv(path, index=False)


def _plans(
    days: pd.DatetimeIndex, categories: list[str], random: np.random.Generator
) -> pd.DataFrame:
    """Weekly promotions and a price index (100 is the first list price) for each category."""
    plans = pd.MultiIndex.from_product(
        [days[::7], categories], names=["date", "category"]
    ).to_frame(index=False)
    plans["promo"] = (random.random(len(plans)) < 0.15).astype(int)
    plans["base_price"] = (100 * 1.03 ** (plans["date"].dt.year - FIRST_DAY.year)).round(1)
    markdown = random.choice([0, 0.1, 0.2, 0.3], len(plans), p=[0.7, 0.12, 0.12, 0.06])
    plans["price"] = (plans["base_price"] * (1 - markdown)).round(1)
    return plans


def _weather(
    days: pd.DatetimeIndex, regions: list[str], random: np.random.Generator
) -> pd.DataFrame:
    frames = []
    for region in regions:
        anomaly = _wander(len(days), 0.95, random) * 4
        usual = 13 + 10 * np.cos(2 * np.pi * (days.day_of_year.to_numpy() - 200) / 365.25)
        columns = {"date": days, "region": region, "temperature": (usual + anomaly).round(1)}
        frames.append(pd.DataFrame({**columns, "anomaly": anomaly}))
    return pd.concat(frames)


def _search_interest(days: pd.DatetimeIndex, random: np.random.Generator) -> pd.DataFrame:
    interest = (50 + 12 * _wander(len(days[::7]), 0.8, random)).clip(0, 100).round()
    return pd.DataFrame({"date": days[::7], "home_decor_searches": interest})


def _wander(length: int, memory: float, random: np.random.Generator) -> NDArray[np.float64]:
    """Noise with unit variance that remembers its past."""
    shocks = random.normal(0, np.sqrt(1 - memory**2), length)
    return np.convolve(shocks, memory ** np.arange(length))[:length]


def _expected_lines(grid: pd.DataFrame) -> NDArray[np.float64]:
    day = grid["date"].dt
    online = grid["store_id"] == ONLINE_STORE
    years = (grid["date"] - FIRST_DAY).dt.days / 365.25
    lift = WEEKDAY_SHAPE[day.day_of_week] * np.where(online, 1.15, 1.02) ** years
    for column in ("store_type", "category"):
        peak, strength = np.array([SEASONS[name] for name in grid[column]]).T
        lift *= 1 + strength * np.cos(2 * np.pi * (day.day_of_year - peak) / 365.25)
    lift *= (grid["price"] / grid["base_price"]) ** PRICE_ELASTICITY * PROMOTION_UPLIFT ** grid[
        "promo"
    ]
    lift *= np.where((day.month == 11) & (day.day_of_week == 4) & day.day.between(23, 29), 3.5, 1)
    lift *= np.where((day.month == 12) & day.day.between(11, 24), 1.6, 1)
    lift *= np.where(grid["category"] == "Outerwear", np.exp(-0.04 * grid["anomaly"]), 1)
    searches = grid["home_decor_searches"].fillna(50)
    lift *= np.where(grid["category"] == "Home", np.exp(0.015 * (searches - 50)), 1)
    shut = ((day.month == 12) & (day.day == 25) & ~online) | (grid["date"] < grid["opened_on"])
    return np.where(shut, 0, lift * grid["size"] * grid["popularity"])


def _till_lines(
    grid: pd.DataFrame, expected: NDArray[np.float64], random: np.random.Generator
) -> pd.DataFrame:
    lines = grid.loc[grid.index.repeat(random.poisson(expected))].reset_index(drop=True)
    count = len(lines)
    units = random.choice([1, 2, 3], count, p=[0.8, 0.15, 0.05])
    units = np.where(random.random(count) < RETURN_RATE, -1, units)
    basket = lines.assign(basket=random.integers(0, 25, count))
    order = basket.groupby(["date", "store_id", "basket"]).ngroup().to_numpy()
    cancelled = random.random(order.max() + 1) < CANCEL_RATE
    return pd.DataFrame(
        {
            "date": lines["date"],
            "order_id": order + 100_000,
            "line_id": lines.groupby(order).cumcount() + 1,
            "store_id": lines["store_id"],
            "channel": np.where(lines["store_id"] == ONLINE_STORE, "online", "store"),
            "product_id": lines["product_id"],
            "units": units,
            "revenue": (units * lines["unit_price"] * lines["price"] / 100).round(2),
            "status": np.where(cancelled[order], "cancelled", "complete"),
        }
    )


def _weekly(lines: pd.DataFrame, products: pd.DataFrame) -> pd.DataFrame:
    week = lines["date"] - pd.to_timedelta(lines["date"].dt.day_of_week, "D")
    sold = lines.assign(date=week).merge(products[["product_id", "category"]])
    return sold.groupby(["store_id", "category", "date"], as_index=False).agg(
        units=("units", "sum")
    )


def _stock(
    lines: pd.DataFrame, products: pd.DataFrame, random: np.random.Generator
) -> pd.DataFrame:
    stock = (
        _weekly(lines, products)
        .groupby(["store_id", "category"], as_index=False)
        .agg(units=("units", "mean"))
    )
    stock["on_hand"] = (stock["units"] * random.uniform(1.5, 6, len(stock))).round()
    stock["on_order"] = (stock.pop("units") * random.choice([0, 1, 2], len(stock))).round()
    return stock


def _overrides(lines: pd.DataFrame, products: pd.DataFrame) -> pd.DataFrame:
    """A planner's guesses from the month before: two that sales have judged, two still to come."""
    weekly = _weekly(lines, products)
    rows = []
    for store, category, weeks_ahead, factor, reason in (
        ("S01", "Home", -5, 1.2, "Window display"),
        ("S04", None, -2, 0.8, "Road works"),
        ("S02", "Kids", 1, 1.4, "School fair"),
        ("S03", None, 3, 1.3, "Late opening"),
    ):
        week = LAST_DAY + pd.Timedelta(days=7 * weeks_ahead - 6)
        made_on = min(week, LAST_DAY) - pd.Timedelta(days=3)
        seen = weekly[
            (weekly["store_id"] == store)
            & weekly["date"].between(
                made_on - pd.Timedelta(weeks=5), made_on - pd.Timedelta(weeks=1)
            )
        ]
        seen = seen[seen["category"] == category] if category else seen
        guess = round(factor * seen["units"].sum() / seen["date"].nunique())
        rows.append((store, category, week, guess, made_on, reason))
    return pd.DataFrame(
        rows, columns=["store_id", "category", "date", "forecast", "made_on", "reason"]
    )


def _last_year_plus_growth(lines: pd.DataFrame, products: pd.DataFrame) -> pd.DataFrame:
    """The spreadsheet that the retailer used before."""
    plan = _weekly(lines, products)
    plan["date"] += pd.Timedelta(weeks=52)
    plan["forecast"] = (plan.pop("units") * 1.05).round()
    plan = plan[plan["date"].between(LAST_DAY - pd.Timedelta(weeks=26), LAST_DAY)]
    return plan.assign(
        forecaster="last_year_plus_5_percent", made_on=plan["date"] - pd.Timedelta(weeks=4)
    )
