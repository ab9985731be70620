import numpy as np

from shelfcast.core.outcomes import Outcomes
from shelfcast.forecast.ensemble.totals import sums_of, totals_of


def test_a_total_is_scored_on_the_series_that_have_both_a_forecast_and_an_actual():
    sales = np.array([[1.0, 2, 10], [1, 3, np.nan], [5, 6, 7], [1, 1, 9]])
    forecasts = np.array([12.0, 4, 7, np.nan]).reshape(1, 4, 1)
    outcomes = Outcomes(sales, [1], 1, 52, 1)
    members = np.array([0, 0, 1, 1])
    first, second = (
        sums_of(
            forecasts[:, partition],
            outcomes.take(partition),
            outcomes.take(partition),
            members[partition],
            2,
        )
        for partition in ([0], [1, 2, 3])
    )
    found = totals_of(first.plus(second), outcomes, range(1))
    assert found.forecast.ravel().tolist() == [16, 7]
    assert found.actual.ravel().tolist() == [10, 7]
    assert found.error.ravel().tolist() == [2, 0]
