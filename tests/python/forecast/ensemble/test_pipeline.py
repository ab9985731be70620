"""The stages together, on twenty series that sell 100, twenty slow movers and one that is to come."""

from dataclasses import replace

import numpy as np
import pytest
from support import panel_of, training_set_of

from shelfcast.core import EFFECTS, LEVELS, Forecast
from shelfcast.core.forecast import PROBABILITIES
from shelfcast.core.outcomes import Outcomes
from shelfcast.forecast.ensemble.pipeline import Pipeline
from shelfcast.forecast.ensemble.stacking import Member
from shelfcast.forecast.launches.facts import Facts, Launches
from shelfcast.forecasters.catalogue import CATALOGUE

ORIGINS, HORIZON, REACH = [87, 91, 95, 99], 4, 6
STEADY, SLOW, PLANNED = slice(20), slice(20, 40), 40


@pytest.fixture(scope="module")
def pipeline():
    random = np.random.default_rng(0)
    sold = [
        random.normal(100, 10, (20, 100)).round(),
        random.poisson(0.3, (20, 100)),
        np.full((1, 100), np.nan),
    ]
    panel, series = panel_of(np.vstack(sold), "week", REACH), np.arange(41)
    data = training_set_of(panel, ORIGINS, first_scored=91, is_slow_mover=series // 20 == 1)
    outcomes = Outcomes(panel.demand, ORIGINS, HORIZON, 52, 1)

    def flat(units, steps):
        level = np.where(series[:, None] < 20, np.full(steps, units, np.float32), np.nan)
        return Forecast(level, level, np.zeros((41, HORIZON, len(EFFECTS)), np.float32))

    none, zeros = np.full(41, -1), np.zeros(41, int)
    start = np.where(series == PLANNED, 101, -1)
    like = np.where(series == PLANNED, 0, -1)
    facts = Facts(start, zeros > 0, series, zeros, zeros, none, none, zeros * np.nan, like, none)
    return Pipeline(
        data=data,
        outcomes=outcomes,
        members=[Member("ets", CATALOGUE["ets"], [flat(100, HORIZON)] * 4)],
        states=np.zeros((4, 41), int),
        is_whole=outcomes.is_whole(),
        extensions=[None, None, None, flat(80, REACH)],
        launches=Launches.of(data, facts),
    )


def test_each_kind_of_series_ends_in_one_forecast(pipeline):
    warm_up, scored, _, final = pipeline.run()
    # The extension is a fifth low. Its correction is (400 + 80) / (320 + 80).
    assert final.mean[0] == pytest.approx([100, 100, 100, 100, 96, 96])
    assert final.mean[SLOW].mean() == pytest.approx(0.3, abs=0.08)
    assert final.mean[PLANNED] == pytest.approx([0, *[100] * 5], rel=0.1)
    assert 110 < final.quantiles[STEADY, :, list(LEVELS).index("p90")].mean() < 130
    assert np.isnan(scored.mean[:PLANNED, HORIZON:]).all()
    assert warm_up.quantiles is None


@pytest.mark.parametrize(
    ("stage", "cells"),
    [
        ("stack", np.s_[STEADY, :]),
        ("extend", np.s_[STEADY, HORIZON:]),
        ("slow_movers", np.s_[SLOW, :]),
        ("launches", np.s_[PLANNED, :]),
    ],
)
def test_leaving_a_stage_out_loses_its_part_and_no_other(pipeline, stage, cells):
    expected = pipeline.run()[-1].mean
    expected[cells] = np.nan
    found = pipeline.run(without=[stage])[-1].mean
    # A launch goes as far as the others were forecast.
    np.testing.assert_array_equal(found[:PLANNED], expected[:PLANNED])
    assert np.isnan(found[cells]).all()


def test_a_stage_that_does_not_exist_cannot_be_left_out(pipeline):
    with pytest.raises(ValueError, match="Did you mean 'launches'"):
        pipeline.run(without=["launch"])


def test_quantiles_of_a_series_own_are_kept_and_its_errors_move_no_other(pipeline):
    def calibrated(level):
        mean, own = np.full((41, HORIZON), 100.0), np.full((41, HORIZON, len(LEVELS)), np.nan)
        mean[0], mean[20:], own[0] = level, np.nan, level * PROBABILITIES
        return pipeline.calibrated([Forecast(mean, mean, quantiles=own)] * 4)[-1].quantiles

    near, wild = calibrated(100), calibrated(5000)
    assert wild[0, 0] == pytest.approx(5000 * PROBABILITIES)
    np.testing.assert_array_equal(near[1:], wild[1:])


def test_a_failure_among_the_slow_movers_falls_back_and_is_logged(pipeline, monkeypatch):
    monkeypatch.setattr("shelfcast.forecasters.slow_movers.slow_rates", lambda history: 1 / 0)
    failing = replace(pipeline, log=[])
    assert failing.run(without=["silences"])[-1].mean[SLOW, 0] == pytest.approx(
        failing.data.panel.demand[SLOW, -13:].mean(1)
    )
    assert [(each.origin_index, each.status) for each in failing.log] == [
        (origin, "fallback") for origin in ORIGINS
    ]
