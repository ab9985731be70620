"""The few accuracy figures that lead the report and the closing summary."""

from shelfcast.publishing.marts import Marts, Row


def headline_scores(marts: Marts) -> Row | None:
    """Over every series that the ensemble forecast; None if no backtest had sales.

    fct_leaderboard will not do, as it covers only the series that all forecasters share.
    """
    rows = marts.rows("""
        select forecaster, sum(abs(forecast - actual)) / nullif(sum(abs(actual)), 0) as wape,
            avg((actual between p10 and p90)::integer) as coverage_80
        from {fct_backtests} where forecaster in ('ensemble', 'naive') and actual is not null
        group by forecaster having wape is not null order by forecaster
    """)
    if len(rows) < 2:
        return None
    ours, naive = rows
    gain = 1 - ours["wape"] / naive["wape"] if naive["wape"] else None
    return ours | {"naive_wape": naive["wape"], "gain_over_naive": gain}
