import numpy as np
import polars as pl
import pytest

from shelfcast.analysis.comparisons import compare_forecasters, compare_with_outside
from shelfcast.core.outcomes import Outcomes


def test_each_pair_is_tested_once_with_the_ensemble_first():
    sales = 100 + np.random.default_rng(0).normal(size=(20, 80))
    outcomes = Outcomes(sales, list(range(39, 78, 2)), 2, 52, 1)
    levels = {"biased": 103.0, "ensemble": 100.0, "twin": 100.0}
    predicted = {name: np.full(outcomes.actual.shape, level) for name, level in levels.items()}
    rows = compare_forecasters(predicted, outcomes)
    assert [
        (r.forecaster, r.other_forecaster, r.verdict) for r in rows if r.test == "paired_t"
    ] == [
        ("ensemble", "biased", "ensemble is better"),
        ("ensemble", "twin", "no clear difference"),
        ("biased", "twin", "twin is better"),
    ]


def test_an_outside_forecast_is_compared_on_errors_scaled_by_each_series():
    """The gaps are (1 - 5) / 2 and (1 - 5) / 4. The series with no scale does not count."""
    shared = pl.DataFrame({"series_index": [0, 1, 2], "naive_error": [2.0, 4, 0]}).with_columns(
        forecaster=pl.lit("theirs"), period_index=7, actual=10, ensemble_forecast=11, forecast=5
    )
    [row] = compare_with_outside(shared, 1)
    assert (row.points, row.estimate) == (1, pytest.approx(-1.5))


def test_renaming_a_forecaster_changes_no_verdict():
    random = np.random.default_rng(1)
    outcomes = Outcomes(100 + random.normal(size=(5, 80)), list(range(39, 78, 2)), 2, 52, 1)
    forecasts = {name: 100 + random.normal(size=outcomes.actual.shape) * spread
        for name, spread in {"a": 0.1, "b": 0.4, "c": 0.6, "d": 0.7, "ensemble": 0.2}.items()}  # fmt: skip

    def adjusted(names):
        rows = compare_forecasters({name: forecasts[name] for name in names}, outcomes)
        return {
            (r.test, frozenset([r.forecaster, r.other_forecaster])): r.adjusted_p_value
            for r in rows
        }

    assert adjusted(forecasts) == pytest.approx(adjusted(reversed(forecasts)))
