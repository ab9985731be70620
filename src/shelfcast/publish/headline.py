"""The few accuracy figures that lead the report and the closing summary."""

from shelfcast.publish.marts import Marts, Row

#: WAPE is swamped if at most this share of the series make half of the sales, and the median series misses by
#: this many times as much.
FEW_SHARE, MEDIAN_TIMES = 0.05, 1.5


def headline_scores(marts: Marts) -> Row | None:
    """Over every series that the ensemble forecast; None if no backtest had sales.

    fct_leaderboard will not do, as it covers only the series that all forecasters share.
    """
    rows = marts.rows("""
        with by_series as (
            select forecaster, sum(abs(forecast - actual)) as missed, sum(abs(actual)) as sold,
                count_if(actual between p10 and p90) as inside, count(p10) as ranges
            from {fct_backtests} where forecaster in ('ensemble', 'naive') and actual is not null
            group by forecaster, series_id
        ),
        ranked as (
            select *, sum(sold) over bigger_first - sold < sum(sold) over (partition by forecaster) / 2 as is_top
            from by_series window bigger_first as (partition by forecaster order by sold desc rows unbounded preceding)
        )
        select forecaster, sum(missed) / nullif(sum(sold), 0) as wape, sum(inside) / sum(ranges) as coverage_80,
            median(missed / nullif(sold, 0)) as median_wape, count(*) as series_count,
            count_if(is_top) as top_count, sum(sold) filter (is_top) / sum(sold) as top_share
        from ranked group by forecaster having wape is not null order by forecaster
    """)
    if len(rows) < 2:
        return None
    ours, naive = rows
    gain = 1 - ours["wape"] / naive["wape"] if naive["wape"] else None
    return ours | {
        "naive_wape": naive["wape"],
        "gain_over_naive": gain,
        "swamping": _swamping(ours),
    }


def _swamping(scores: Row) -> str | None:
    top, count = scores["top_count"], scores["series_count"]
    if top > max(FEW_SHARE * count, 1) or scores["median_wape"] <= MEDIAN_TIMES * scores["wape"]:
        return None
    return (
        f"Only {top:,} of the {count:,} series {'makes' if top == 1 else 'make'} {scores['top_share']:.0%} of the "
        f"sales, so the overall miss of {scores['wape']:.1%} says little about the rest. The median series "
        f"missed by {scores['median_wape']:.1%}."
    )
