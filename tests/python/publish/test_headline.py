import duckdb
import pytest

from shelfcast.publish.headline import headline_scores
from shelfcast.publish.marts import Marts


def scores_of(*rows):
    with duckdb.connect() as session:
        session.execute(f"""
            create table backtests as select *, forecast - 5 as p10, forecast + 5 as p90
            from (values {", ".join(map(str, rows))}) as rows (series_id, forecaster, forecast, actual)
        """)
        return headline_scores(Marts(session, {"fct_backtests": "backtests"}))


def test_the_headline_covers_series_that_some_forecasters_skipped():
    scores = scores_of(
        ("a", "ensemble", 100, 100), ("a", "naive", 120, 100), ("a", "prophet", 100, 100),
        ("b", "ensemble", 60, 50), ("b", "naive", 90, 50), ("c", "ensemble", 70, 50), ("c", "naive", 50, 50),
    )  # fmt: skip
    names = ("wape", "median_wape", "naive_wape", "gain_over_naive", "coverage_80")
    assert [scores[name] for name in names] == pytest.approx([0.15, 0.2, 0.3, 0.5, 1 / 3])
    assert scores["swamping"] is None


def test_it_says_when_one_series_swamps_the_rest():
    sweets = [(f"sweet {number}", "ensemble", 0, 10) for number in range(10)]
    scores = scores_of(("fuel", "ensemble", 9000, 9900), ("fuel", "naive", 8000, 9900), *sweets)
    assert scores["swamping"] == (
        "Only 1 of the 11 series makes 99% of the sales, so the overall miss of 10.0% says little about the rest. "
        "The median series missed by 100.0%."
    )
