import numpy as np
import polars as pl
import pytest

from shelfcast.core import Calendar, Forecast, Hierarchy


@pytest.mark.parametrize(
    ("grain", "spans", "windows"),
    [
        ("day", (7, 7, 28, 91, 182, 364), (7, 28, 91)),
        ("week", (1, 52, 4, 13, 26, 52), (2, 4, 13)),
        ("month", (1, 12, 1, 3, 6, 12), (2, 3, 6)),
    ],
)
def test_spans_and_windows(grain, spans, windows):
    own = Calendar.of(grain)
    assert (own.cycle, own.season, own.month, own.quarter, own.half_year, own.year) == spans
    assert tuple(map(own.window, ("short", "month", "quarter"))) == windows


def test_a_hierarchy_groups_by_the_keys_that_it_has():
    keys = pl.DataFrame({"store_id": ["b", "a", "b"], "category": ["x", "x", "y"]})
    lacking = (pl.lit(None, pl.String).alias(key) for key in ("region", "channel", "product_id"))
    groupings = Hierarchy(keys.with_columns(lacking)).groupings()
    assert [(name, list(members), list(of)) for name, members, of in groupings] == [
        ("total", ["All"], [0, 0, 0]),
        ("store_id", ["a", "b"], [1, 0, 1]),
        ("category", ["x", "y"], [0, 0, 1]),
    ]


def test_every_amount_of_a_forecast_moves_with_it():
    ones = np.ones((2, 3))
    forecast = Forecast(ones, 2 * ones, 3 * np.ones((2, 3, 4)), quantiles=4 * np.ones((2, 3, 11)))
    found = forecast.times(np.array([[1, 2, 3], [9, 9, 9]])).only(np.array([True, False])).first(2)
    for times, amounts in enumerate(found.amounts().values(), start=1):
        assert np.equal(amounts[0].T, [times, 2 * times]).all()
        assert np.isnan(amounts[1]).all()
    assert found.has_quantiles.tolist() == [True, False]


def test_an_update_fills_what_it_covers_and_changes_no_earlier_forecast():
    blank, one = Forecast.unknown(2, 3), np.ones((1, 2))
    found = blank.updated(np.array([1]), Forecast(one, 5 * one))
    np.testing.assert_array_equal(found.median, [[np.nan] * 3, [5, 5, np.nan]])
    np.testing.assert_array_equal(found.mean, [[np.nan] * 3, [1, 1, np.nan]])
    assert np.isnan(blank.mean).all()
