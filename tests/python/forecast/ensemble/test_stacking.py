import numpy as np
import pytest
from support import noisy_outcomes

from shelfcast.core import Forecast
from shelfcast.core.outcomes import Outcomes
from shelfcast.forecast.ensemble.stacking import Member, stack
from shelfcast.forecast.ensemble.states import State
from shelfcast.forecast.ensemble.weights import FOR_MEAN, Judge
from shelfcast.forecasters.catalogue import CATALOGUE


def ensemble_of(outcomes, state=State.regular, **levels):
    """Each member forecasts its level, which may differ by series."""
    folds, *shape = outcomes.actual.shape
    members = []
    for name, level in levels.items():
        units = np.broadcast_to(np.reshape(level, (-1, 1)), shape)
        members.append(Member(name, CATALOGUE[name], [Forecast(units, units)] * folds))
    states, blank = np.full((folds, shape[0]), state), [Forecast.unknown(*shape)] * folds
    return stack(blank, members, states, np.zeros(states.shape, bool), outcomes)


def test_weights_move_from_the_prior_to_the_better_member():
    found = ensemble_of(noisy_outcomes(), mean=100.0, linear=150.0)
    assert found[0].mean.min() > 149
    assert found[-1].mean.max() < 103
    [blend] = found[-1].blends
    assert blend.for_median.sum(0) == pytest.approx(np.ones(200))


def test_each_series_leans_to_the_member_that_suits_it():
    is_odd = np.arange(200) % 2 == 1
    found = ensemble_of(noisy_outcomes(), ets=100.0 + 60 * is_odd, linear=160.0 - 60 * is_odd)
    assert np.abs(found[-1].mean - 100).mean() < 5  # one set of weights would miss by 30


def test_where_a_season_turns_the_members_that_look_for_it_lead():
    levels = {"ets": 100.0, "xgboost": 0.0}
    outcomes = noisy_outcomes(first_origin=107)
    assert ensemble_of(outcomes, **levels)[0].mean.max() < 60
    assert ensemble_of(outcomes, State.turning, **levels)[0].mean.min() > 98


def test_one_huge_wild_series_does_not_choose_the_weights_of_the_rest():
    outcomes, linear, ets = noisy_outcomes(20), np.full(20, 100.0), np.full(20, 130.0)
    outcomes.sales[0] *= 1e6
    linear[0], ets[0] = 0, 1e8
    assert ensemble_of(outcomes, ets=ets, linear=linear)[-1].mean[1:].max() < 108


def test_a_member_that_skipped_a_series_has_no_weight_there():
    found = ensemble_of(
        noisy_outcomes(), ets=100.0, prophet=np.where(np.arange(200) < 50, 100, np.nan)
    )
    np.testing.assert_allclose([each.mean for each in found], 100, rtol=1e-5)
    assert {each.segment for each in found[-1].blends} == {"regular", "regular, 1 members"}


def test_last_years_accident_is_not_replayed_beside_a_member_that_finds_seasons():
    assert ensemble_of(noisy_outcomes(), ets=110.0, seasonal_naive=100.0)[-1].mean == pytest.approx(
        110
    )
    assert ensemble_of(noisy_outcomes(), naive=110.0, seasonal_naive=100.0)[-1].mean.max() < 105


def test_a_closed_period_is_no_evidence_though_a_member_skipped_the_series():
    outcomes = Outcomes(np.array([[9.0, 11, 10, 0, 10]]), [2], 2, 52, 1)
    forecasts = np.array([[0, 12.0], [np.nan, np.nan]]).reshape(2, 1, 1, 2)
    errors = Judge(forecasts, outcomes, np.zeros((1, 1), int), FOR_MEAN).errors
    np.testing.assert_allclose(errors[0, 0, 0], [np.nan, 2 / 1.5])


def test_a_member_that_was_flawless_for_a_while_does_not_take_all_the_weight():
    """Before a season starts, naive's zeros are exactly right."""
    sales = np.tile(np.r_[np.arange(20) % 2, np.zeros(12)], (2, 1))
    found = ensemble_of(Outcomes(sales, [23, 27, 31], 4, 52, 1), State.turning, naive=0.0, ets=1.0)
    assert found[-1].mean.min() > 0.95
