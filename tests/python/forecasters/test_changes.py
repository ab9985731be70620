"""Changed opening days, dates that go by rules, named days, and what a store says of its products."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from support import panel_of, training_set_of

from shelfcast.core import Features
from shelfcast.core.recurring_days import recurring_days
from shelfcast.forecast.ensemble.judgements import judgements
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasters.shared.shape import shape_of
from shelfcast.forecasters.slow_movers import SLOW_MOVERS

ENTRIES = {"ets": CATALOGUE["ets"], "linear": CATALOGUE["linear"], "slow": SLOW_MOVERS}
TODAY, HORIZON = pd.Timestamp("2021-12-13"), 28
DAYS = pd.date_range("2018-01-01", TODAY + pd.Timedelta(days=HORIZON - 1))
WEEKS_AGO = np.ceil((TODAY - DAYS).days / 7)
IS_WEEKEND, IS_CHRISTMAS = DAYS.day_of_week > 4, (DAYS.month == 12) & (DAYS.day == 25)


def mean_by(name, history):
    return ENTRIES[name].forecast(ENTRIES[name].defaults, history, False).mean


def shops(truth, count=1):
    noise = np.random.default_rng(0).normal(1, 0.07, (count, len(truth) - HORIZON))
    history = panel_of(np.asarray(truth, float)[:-HORIZON] * noise, "day", HORIZON)
    return replace(history, keys=np.array([[0, -1, shop] for shop in range(count)]))


def slow_sellers(rates, grain, horizon, products=60):
    """`rates` is [stores, periods]: the chance that each of a store's products sells."""
    chances = np.repeat(rates, products, axis=0)
    sold = np.random.default_rng(0).poisson(chances)
    keys = [[0, product, store] for store in range(len(rates)) for product in range(products)]
    return replace(panel_of(sold * 1.0, grain, horizon), keys=np.array(keys))


@pytest.mark.parametrize("name", ["ets", "linear"])
@pytest.mark.parametrize(
    "truth",
    [
        100 * ~(IS_WEEKEND & (WEEKS_AGO <= 8)),
        100 * ~(IS_WEEKEND & (WEEKS_AGO <= 70)),
        100 * ~((DAYS.day_of_week == 6) & (WEEKS_AGO > 6)),
        100 - 50 * ((DAYS.day_of_week == 5) & (WEEKS_AGO <= 6)),
        100 + 200 * DAYS.isin(pd.date_range(DAYS[0], DAYS[-1], freq="WOM-1TUE")),
        100 + 200 * DAYS.isin(pd.date_range(DAYS[0], DAYS[-1], freq="WOM-3FRI")) * (DAYS.month == 12),
        100 + 200 * DAYS.isin(pd.date_range(DAYS[0], DAYS[-1], freq="BMS")),
        100 + 200 * DAYS.isin([pd.offsets.BDay().rollback(day) for day in DAYS[DAYS.day == 25]]),
    ],
    ids=[
        "weekends dropped", "dropped long ago", "Sundays added", "shorter Saturdays",
        "first Tuesday", "third Friday of December", "first working day", "paid by the 25th",
    ],
)  # fmt: skip
def test_each_day_is_forecast_as_it_now_is(name, truth):
    assert mean_by(name, shops(truth))[0] == pytest.approx(truth[-HORIZON:], rel=0.15, abs=3)


def test_the_last_working_day_is_not_a_sunday_or_a_holiday():
    days = np.arange("2023-12-01", "2024-06-01", dtype="datetime64[D]")
    good_friday = date(2024, 3, 29)
    found = recurring_days(days, days[-1] + 1, {}, "day", {}, holidays=[good_friday])
    marked = {
        kind: days[found.column(f"monthly__the {kind} on or before the last day of the month") > 0]
        for kind in ("weekday", "working day")
    }
    assert [day.day for day in marked["weekday"].tolist()] == [29, 31, 29, 29, 30, 31]
    assert [day.day for day in marked["working day"].tolist()] == [29, 31, 29, 28, 30, 31]


@pytest.mark.parametrize("name", ["ets", "linear"])
@pytest.mark.parametrize("column", ["event__feast", "event__other_events", "plan__is_holiday"])
def test_naming_a_shut_day_keeps_it_shut(name, column):
    is_named = IS_CHRISTMAS | (DAYS.day_of_year % 40 == 0)
    history = shops(100 * ~IS_CHRISTMAS, count=3)
    flags = np.tile(is_named.astype(np.float32), (3, 1))
    history = replace(
        history,
        target=Features((column,), flags[..., None]),
        is_planned=(flags[:, :-HORIZON] > 0) & column.startswith("plan"),
    )
    truth = 100 * ~IS_CHRISTMAS[-HORIZON:]
    assert mean_by(name, history).mean(0) == pytest.approx(truth, abs=8)


def test_a_peak_moves_with_the_event_that_made_it():
    fairs = [date(2018, 12, 15), date(2019, 12, 15), date(2020, 12, 15), date(2021, 12, 20)]
    truth = 100 + 200 * DAYS.isin(pd.to_datetime(fairs))
    history = shops(truth)
    named = recurring_days(history.dates, history.dates[-1] + 1, {}, "day", {"Fair": fairs}, [])
    found = mean_by("ets", replace(history, recurring_days=named))[0]
    assert found == pytest.approx(truth[-HORIZON:], abs=25)


@pytest.mark.parametrize("name", ENTRIES)
@pytest.mark.parametrize(
    ("newest", "expected"),
    [([2] * 6, 1.0), ([0.4] * 8, 0.2), ([0, 0, 0, 0, 0, 0, 1, 1], 0.5)],
    ids=["doubled", "fallen", "reopened"],
)
def test_a_store_speaks_for_its_slow_sellers(name, newest, expected):
    rates = np.full((3, 156), 0.5)
    rates[0, -len(newest) :] *= newest
    changed, *others = mean_by(name, slow_sellers(rates, "week", 4)).reshape(3, -1).mean(1)
    assert changed == pytest.approx(expected, rel=0.2, abs=0.06)
    assert others == pytest.approx([0.5, 0.5], abs=0.06)


@pytest.mark.parametrize("name", ENTRIES)
def test_slow_sellers_are_shut_when_their_store_is(name):
    is_open = ~(IS_CHRISTMAS | (DAYS.day_of_week == 6) & (WEEKS_AGO <= 8))
    rates = 0.6 * np.array([is_open, np.ones(len(DAYS))])[:, :-HORIZON]
    found = mean_by(name, slow_sellers(rates, "day", HORIZON, products=150)).reshape(2, -1, HORIZON)
    assert found[0].mean(0) == pytest.approx(0.6 * is_open[-HORIZON:], abs=0.07)
    assert found[1].mean(0) == pytest.approx(0.6, abs=0.07)


def test_one_product_does_not_speak_for_its_store():
    history = slow_sellers(np.full((2, 156), 0.5), "week", 4)
    history.demand[0, -8:] = [300, 0, 200, 400, 0, 300, 200, 300]
    assert not [each for each in shape_of(history).changes if each.subject == "store"]


@pytest.mark.parametrize(("grain", "periods"), [("week", 156), ("day", 800)])
def test_noise_makes_no_change(grain, periods):
    history = slow_sellers(np.geomspace(0.05, 20, 8)[:, None] * np.ones(periods), grain, 4, 25)
    assert shape_of(history).changes == []


def test_a_store_that_rose_from_no_sales_is_told_of():
    rates = np.full((2, 120), 0.2)
    rates[0, 1:105] = 0
    data = training_set_of(slow_sellers(rates, "week", 4), [119])
    reasons = {each.reason for each in judgements(data, data) if each.series_index < 60}
    assert any("its whole store rose from no sales" in reason for reason in reasons)
