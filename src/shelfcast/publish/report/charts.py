"""What the report's charts plot, read from the marts."""

from collections.abc import Collection
from datetime import UTC, datetime, timedelta

from shelfcast.publish.marts import Marts, Row
from shelfcast.publish.report.details import with_details
from shelfcast.publish.report.labels import LABEL, LINES, SUPPLIED
from shelfcast.publish.report.tables import DECIMALS
from shelfcast.publish.report.totals import OWN_TOTALS, TOTAL_ID
from shelfcast.runtime.sql import literal
from shelfcast.settings import Settings

#: The biggest series have a page, as many as fit in this many plotted numbers.
MOST_NUMBERS = 1_600_000
#: A report is out of date this long after it was made, as the next build should have replaced it.
FRESH_DAYS = {"day": 9, "week": 9, "month": 35}
HISTORY_PERIODS = {"day": 182, "week": 104, "month": 60}
_WHOLE = "'total' as level, 'All' as member"
_CHAIN = f"(select 'All series' as label, {TOTAL_ID} as series_id from (select {_WHOLE}))"
_IN_CHAIN = f"(select series_id, {_WHOLE} from {{dim_series}})"
_IN_OWN_TOTALS = "{dim_series_levels}"


def chart_data(marts: Marts, settings: Settings, named: Collection[str]) -> dict[str, object]:
    """`named` are the ids of the series that the page links to."""
    shown = HISTORY_PERIODS[settings.grain]
    past = marts.rows(
        f"select distinct period_start from {{fct_sales}} order by 1 desc limit {shown}"
    )
    future = marts.rows("select distinct period_start from {fct_forecasts} order by 1")
    projected = marts.rows("select distinct period_start from {fct_stock_projection} order by 1")
    dates = [row["period_start"] for row in past[::-1]]
    most = MOST_NUMBERS // (3 * len(dates) + 9 * settings.horizon + 40)
    chosen = _biggest(most, named)
    series = _series(marts, chosen, *_with_warehouses(), str(dates[0]))
    own_totals = f"(from {OWN_TOTALS} order by forecast desc, series_id)"
    totals = _series(marts, own_totals, *_total_sources(_IN_OWN_TOTALS), str(dates[0]))
    return {
        "measure": settings.measure,
        "grain": settings.period_word,
        "past": dates,
        "future": [row["period_start"] for row in future],
        "projected": [row["period_start"] for row in projected],
        "total": _series(marts, _CHAIN, *_total_sources(_IN_CHAIN), str(dates[0]))[0],
        "series": with_details(marts, series, chosen) + totals,
        "periodNames": {
            str(row["date_day"]): row["name"] for row in _period_names(marts, settings)
        },
        "is_partial": len(marts.rows(f"from {{dim_series_groups}} limit {most + 1}")) > most,
        "expires": (datetime.now(UTC) + timedelta(FRESH_DAYS[settings.grain])).isoformat(),
        "horizons": marts.rows("""
            select forecaster, list(horizon order by horizon) as x, list(wape order by horizon) as y
            from {fct_accuracy_by_horizon} group by forecaster order by forecaster
        """),
        "clusters": marts.rows("""
            select cluster_id, store_count, list(period_start order by period_start) as x,
                list(barycentre order by period_start) as y
            from {fct_cluster_barycentres} join {dim_store_clusters} using (cluster_id)
            group by all order by cluster_id
        """),
        "parts": marts.rows("""
            select period_start, sum(season) as season, sum(events) as events,
                sum(price_and_promotion) as price_and_promotion, sum(signals) as signals
            from {fct_forecast_components} group by 1 order by 1
        """),
        "importance": marts.rows("""
            select feature_group, sum(importance) / sum(sum(importance)) over () as share
            from {fct_feature_group_importance} where forecaster != 'lstm_rf' group by 1 order by 2
        """),
    }


def _biggest(most: int, named: Collection[str]) -> str:
    ids = ", ".join(map(literal, sorted(named))) or "null"
    return f"""(
        with sizes as (
            select series_id, sum(forecast) as size from {{fct_forecasts}} group by all
            union all
            select series_id, expected_demand from {LINES} anti join {{dim_series}} using (series_id)
        ),
        labels as (
            select series_id, {LABEL} as label from {{dim_series}}
            union all
            select series_id, label from {LINES} anti join {{dim_series}} using (series_id)
        )
        select series_id, label from labels left join sizes using (series_id)
        where series_id in ({ids})
            or series_id in (select series_id from sizes order by size desc, series_id limit {most})
        order by size desc, series_id
    )"""


def _summed(members: str) -> tuple[str, str, str]:
    """The sales, backtests and forecasts of groups, in the shape of series'. `members` has each group's own."""
    joined = f"join ({members}) as members (own_id, group_id) on series_id = own_id"
    return (
        f"""(select group_id as series_id, period_start, sum(actual) as actual,
            avg(is_promotion::integer) > 0.5 as is_promotion from {{fct_sales}} {joined} group by all)""",
        f"""(select group_id as series_id, forecaster, origin, period_start, sum(forecast) as forecast
            from {{fct_backtests}} {joined} where forecaster = 'ensemble' group by all)""",
        f"""(select group_id as series_id, period_start, sum(forecast) as forecast,
            sum(final_forecast) as final_forecast from {{fct_forecasts}} {joined} group by all)""",
    )


def _total_sources(members: str) -> tuple[str, str, str]:
    """Totals have ranges of their own, which are not sums."""
    sales, backtests, _ = _summed(f"select series_id, {TOTAL_ID} from {members}")
    return sales, backtests, f"(select {TOTAL_ID} as series_id, * from {{fct_forecast_totals}})"


def _with_warehouses() -> tuple[str, str, str]:
    """A warehouse's sales and forecast are those of the stores that it supplies."""
    sales, backtests, forecasts = _summed(f"select series_id, warehouse_series_id from {SUPPLIED}")
    return (
        f"(from {{fct_sales}} union all by name {sales})",
        f"(from {{fct_backtests}} union all by name {backtests})",
        f"(from {{fct_forecasts}} union all by name {forecasts})",
    )


def _period_names(marts: Marts, settings: Settings) -> list[Row]:
    """The fiscal period of each one that is forecast."""
    return marts.rows(f"""
        select date_day, fiscal_period_name as name from {{dim_calendar}}
        where {settings.fiscal_calendar is not None} and date_day in (select period_start from {{fct_forecasts}})
    """)


def _series(
    marts: Marts, chosen: str, sales: str, backtests: str, forecasts: str, since: str
) -> list[Row]:
    """Lists that end on the last past period, or cover the future ones."""

    def listed(column: str) -> str:
        return f"list(round({column}, {DECIMALS}) order by period_start)"

    ahead = ("forecast", "final_forecast", "p05", "p10", "p90", "p95")
    return marts.rows(f"""
        with chosen as (select *, row_number() over () as place from {chosen}),
        tested as (
            select series_id, period_start, arg_max(forecast, origin) as backtest
            from {backtests} semi join chosen using (series_id) where forecaster = 'ensemble' group by all
        ),
        past as (
            select series_id, {listed("actual")} as actual, {listed("backtest")} as backtest,
                list(is_promotion::integer order by period_start) as promotion
            from {sales} semi join chosen using (series_id) left join tested using (series_id, period_start)
            where period_start >= '{since}' group by series_id
        ),
        future as (
            select series_id, {", ".join(f"{listed(column)} as {column}" for column in ahead)}
            from {forecasts} semi join chosen using (series_id) group by series_id
        ),
        stocks as (
            select series_id, struct_pack(
                opening := arg_min(opening_stock, period_start),
                closing := {listed("closing_stock")},
                arriving := {listed("arriving_units")},
                lost := {listed("expected_lost_units")},
                expired := {listed("expected_expired_units")}
            ) as stock
            from {{fct_stock_projection}} semi join chosen using (series_id) group by series_id
        )
        select series_id as id, label, past.* exclude (series_id), future.* exclude (series_id), stock
        from chosen left join past using (series_id) left join future using (series_id)
        left join stocks using (series_id) order by place
    """)
