"""Products that sell 10 a week until they go quiet, each at a time of its own."""

from dataclasses import replace

import numpy as np
import pytest
from support import panel_of, training_set_of

from shelfcast.core import LEVELS, Features, Forecast
from shelfcast.core.families import PROMOTION
from shelfcast.core.outcomes import Outcomes
from shelfcast.forecast.ensemble.silences import after_silences
from shelfcast.forecast.ensemble.states import State

WEEKS = np.arange(100)


def sales_of(count, chance_of_return):
    """The first has been silent for 15 weeks. While quiet, each of the rest has that chance of selling in a week."""
    random = np.random.default_rng(0)
    ends = np.r_[85, random.integers(50, 100, count - 1)][:, None]
    returns = random.random((count, 100)) < chance_of_return
    returns[0] = False
    return np.where(ends > WEEKS, 10.0, 10 * returns)


def forecast_of(sales, origin=99, state=State.regular, expected=(4, 4, 4, 4), is_promoted=None):
    """The members have `expected` the same of each. The horizon is 4 weeks."""
    panel = panel_of(sales, "week", len(expected))
    if is_promoted is not None:
        panel = replace(panel, target=Features((PROMOTION,), is_promoted[..., None] * 1.0))
    data = training_set_of(panel, [origin])
    level = np.tile(np.float32(expected), (len(sales), 1))
    states = np.full((1, len(sales)), state)
    [found] = after_silences(
        [Forecast(level, level)], data, states, Outcomes(sales, [origin], 4, 52, 1)
    )
    return found


def test_it_is_forecast_as_others_went_on_after_such_a_silence():
    seldom, often = (forecast_of(sales_of(3000, chance)) for chance in (0.01, 0.08))
    assert seldom.mean[0] == pytest.approx([0.01 * 10] * 4, rel=0.3)
    assert not seldom.quantiles[0].any()
    assert often.quantiles[0, 0, list(LEVELS).index("p95")] == pytest.approx(10)
    assert not often.median[0].any()


def test_the_members_say_which_weeks_are_better_but_do_not_raise_it_past_the_horizon():
    sales = sales_of(3000, 0.05)
    flat = forecast_of(sales, expected=[1] * 7).mean[0]
    found = forecast_of(sales, expected=[0.01, 0.03, 0, 0.04, 5, 0, 0.01]).mean[0]
    assert found / flat == pytest.approx([0.5, 1.5, 0, 2, 2, 0, 0.5])


def test_a_promotion_over_the_whole_horizon_lifts_it_as_it_does_the_rest():
    """A tenth of all weeks were promoted, and sold three times as much."""
    is_promoted = np.random.default_rng(1).random((3000, 104)) < 0.1
    sales = sales_of(3000, 0.05) * np.where(is_promoted[:, :100], 3, 1)
    means = []
    for is_planned in (False, True):
        is_promoted[:, 100:] = is_planned
        means.append(forecast_of(sales, is_promoted=is_promoted).mean[sales[:, -15:].sum(1) == 0])
    assert [each.mean() for each in means] == pytest.approx([0.05 * 10, 0.05 * 30], rel=0.2)


def test_a_seller_a_season_and_a_small_chain_are_left_to_the_members():
    sales = sales_of(3000, 0.01)
    assert (forecast_of(sales).mean[sales[:, -1] > 0] == 4).all()
    assert (forecast_of(sales, state=State.seasonal).mean == 4).all()
    assert (forecast_of(sales[:30]).mean == 4).all()


def test_no_later_sale_is_seen():
    sales = sales_of(3000, 0.05)
    changed = np.where(WEEKS > 94, 50, sales)
    np.testing.assert_array_equal(
        forecast_of(sales, 94).quantiles, forecast_of(changed, 94).quantiles
    )
