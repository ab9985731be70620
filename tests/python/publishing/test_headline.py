import duckdb
import pytest

from shelfcast.publishing.headline import headline_scores
from shelfcast.publishing.marts import Marts


def test_the_headline_covers_series_that_some_forecasters_skipped():
    with duckdb.connect() as session:
        session.execute("""
            create table backtests as select *, forecast - 5 as p10, forecast + 5 as p90 from (values
                ('ensemble', 100, 100), ('naive', 120, 100), ('prophet', 100, 100),
                ('ensemble', 80, 50), ('naive', 90, 50)
            ) as rows (forecaster, forecast, actual)
        """)
        scores = headline_scores(Marts(session, {"fct_backtests": "backtests"}))
    figures = [scores[name] for name in ("wape", "naive_wape", "gain_over_naive", "coverage_80")]
    assert figures == pytest.approx([0.2, 0.4, 0.5, 0.5])
