"""The calendar, steps and growth, on daily sales whose truth is known, added up to each grain."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from dateutil.easter import easter
from support import panel_of

from shelfcast.core import Features
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasters.shared.shape import shape_of
from shelfcast.forecasters.shared.shifts import shifts_in
from shelfcast.forecasters.slow_movers import SLOW_MOVERS

EASTERS = [easter(year) for year in range(2018, 2026)]


def from_easter(days, first, last):
    season = [day + timedelta(n) for day in EASTERS for n in range(first, last + 1)]
    return days.isin(pd.to_datetime(season))


def forecast_and_truth(name, grain, today, horizon, lift):
    frequency = {"day": "D", "week": "W-MON", "month": "MS"}[grain]
    days = pd.date_range(
        "2018-01-01",
        pd.date_range(today, periods=horizon + 1, freq=frequency)[-1],
        inclusive="left",
    )
    truth = pd.Series(100.0 * lift(days), days)
    sold = truth * np.random.default_rng(0).normal(1, 0.05, len(days))
    truth, sold = (
        each.resample(frequency, closed="left", label="left").sum() for each in (truth, sold)
    )
    history = panel_of(sold.to_numpy()[None, :-horizon], grain, horizon, {"Easter": EASTERS})
    return CATALOGUE[name].forecast(CATALOGUE[name].defaults, history, False).mean[0], truth[
        -horizon:
    ].to_numpy()


@pytest.mark.parametrize("name", ["ets", "linear"])
@pytest.mark.parametrize(
    ("grain", "today", "horizon", "lift"),
    [
        ("day", date(2024, 3, 11), 35, lambda d: 1 + 2 * from_easter(d, -10, -1) - 0.6 * from_easter(d, 1, 7)),
        ("week", date(2024, 3, 11), 6, lambda d: 1 + 2 * from_easter(d, -14, -1)),
        ("month", date(2024, 1, 1), 6, lambda d: 1 + 9 * from_easter(d, -7, -1)),
        ("week", date(2020, 12, 7), 6, lambda d: 1 + 15 * ((d.month == 12) & (d.day == 31))),
        ("day", date(2024, 3, 11), 14, lambda d: 1 + 3 * (d.day == 17)),
        ("week", date(2024, 3, 4), 6, lambda d: 1 + 7 * (d.day == 17)),
        ("month", date(2024, 1, 1), 6, lambda d: 1 + 9 * (d.day_of_week == 5)),
        ("month", date(2024, 1, 1), 6, lambda d: np.ones(len(d))),
    ],
    ids=[
        "around Easter by day", "before Easter by week", "Easter moves to March", "week 53",
        "the 17th by day", "the 17th by week", "five Saturdays", "a leap February",
    ],
)  # fmt: skip
def test_the_calendar_is_finer_than_the_grain(name, grain, today, horizon, lift):
    found, truth = forecast_and_truth(name, grain, today, horizon, lift)
    assert found == pytest.approx(truth, rel=0.04 if grain == "month" else 0.12)


def test_noise_and_frequent_promotions_have_no_shape():
    random = np.random.default_rng(0)
    demand = random.normal(100, 10, (200, 156)) * np.where(random.random((200, 156)) < 0.15, 3, 1)
    history = panel_of(demand, "week", 13, {"Easter": EASTERS})
    shape = shape_of(history)
    assert len(shape.named_peaks) <= 2
    assert not shape.season.is_strong.any()
    assert (shape.growth != 1).any(1).sum() <= 2
    assert np.count_nonzero(shifts_in(history.demand, history).size) <= 2


def test_growth_carries_on_and_a_step_does_not():
    weeks, noise = np.arange(156), np.random.default_rng(0).normal(1, 0.05, (2, 156))
    demand = 100 * np.array([np.exp(0.01 * weeks), 1 + (weeks > 120)]) * noise
    growing, stepped = shape_of(panel_of(demand, "week", 26)).growth[:, -1]
    assert 1.15 < growing < np.exp(0.26)
    assert stepped == 1


def test_a_step_is_dated_across_a_closure():
    demand = np.random.default_rng(0).normal(100, 5, (1, 100))
    demand[0, 92:] *= 0.5
    demand[0, 94:96] = np.nan
    shifts = shifts_in(demand, panel_of(demand, "week", 4))
    assert shifts.start.tolist() == [92]
    assert shifts.size[0] < -0.4


def test_one_high_week_hardly_moves_the_level():
    demand = np.random.default_rng(0).normal(100, 5, (1, 156))
    demand[0, -1] = 190
    found = CATALOGUE["linear"].forecast(
        CATALOGUE["linear"].defaults, panel_of(demand, "week", 4), False
    )
    assert found.mean == pytest.approx(100, abs=7)


def test_one_years_accident_in_a_holiday_week_is_not_its_effect():
    days = pd.date_range("2018-01-01", "2022-01-10")
    sold = np.random.default_rng(0).normal(100, 7, (8, len(days))) * (days.day_of_year != 1)
    sold[:, days.isin(pd.to_datetime(["2021-01-03", "2021-01-04"]))] *= 0.01
    plain = panel_of(sold[:, :-21], "day", 21)
    values = np.column_stack([plain.calendar.values, days.day_of_year <= 6]).astype(np.float32)
    history = replace(
        plain, calendar=Features((*plain.calendar.names, "holiday__new_year"), values)
    )
    found = CATALOGUE["linear"].forecast(CATALOGUE["linear"].defaults, history, False).mean.mean(0)
    assert found[-10:-6] == pytest.approx([0, 100, 100, 100], abs=6)


@pytest.mark.parametrize(("first", "most"), [(150, 70), (40, 50)])
def test_a_peak_is_believed_as_far_as_its_years_agree(first, most):
    fairs = [date(year, 3, 7) for year in (2018, 2019, 2020)]
    sold = np.random.default_rng(0).normal(10, 0.5, (1, 112))
    sold[0, [9, 61]] = first, 40
    found = CATALOGUE["ets"].forecast(
        CATALOGUE["ets"].defaults, panel_of(sold, "week", 4, {"Fair": fairs}), False
    )
    assert 30 < found.mean.max() < most


def sparse_chain(rates):
    """Three years of five stores, with 150 products each. `rates` is [750, 160], and runs four weeks further."""
    demand = np.random.default_rng(0).poisson(rates)[:, :156]
    nodes = np.arange(750)
    keys = np.column_stack([0 * nodes, nodes % 150, nodes // 150])
    return replace(panel_of(demand, "week", 4), keys=keys)


@pytest.mark.parametrize("entry", [CATALOGUE["linear"], CATALOGUE["ets"], SLOW_MOVERS])
def test_a_resort_s_season_moves_products_that_sell_too_seldom_to_show_it(entry):
    """The first store sells four times as much in the first quarter, which is about to begin."""
    rates = np.full((750, 160), 0.15)
    rates[:150, np.arange(160) % 52 < 13] = 0.6
    mean = entry.forecast(entry.defaults, sparse_chain(rates), False).mean
    assert mean[:150].mean() == pytest.approx(0.6, rel=0.2)
    assert mean[150:].mean() == pytest.approx(0.15, rel=0.2)


def test_one_big_seasonal_product_is_not_taken_for_its_store_s_season():
    rates = np.full((750, 160), 0.15)
    rates[0] = np.where(np.arange(160) % 52 < 13, 500, 0)
    season = shape_of(sparse_chain(rates)).season
    assert season.is_strong[0]
    assert not season.is_strong[1:].any()
