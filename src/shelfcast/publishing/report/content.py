"""What the report shows, read from the marts."""

from shelfcast.publishing.headline import headline_scores
from shelfcast.publishing.marts import Marts, Row
from shelfcast.settings import Settings

#: The picker holds the biggest series, as many as fit in this many plotted numbers.
MOST_NUMBERS = 900_000
HISTORY_PERIODS = {"day": 182, "week": 104, "month": 60}
TABLE_ROWS = 15
LABEL = "left(concat_ws(' / ', store_id, region, channel, category, product_id), 120)"


def page_content(marts: Marts, settings: Settings) -> dict[str, object]:
    [headline] = marts.rows("""
        select sum(forecast) as total, sum(final_forecast) as final_total, min(period_start) as first,
            count(distinct series_id) as series
        from {fct_forecasts}
    """)
    board = marts.rows("from {fct_leaderboard} order by wape, forecaster")
    return {
        "headline": headline,
        "board": board,
        "scores": headline_scores(marts),
        "chain": marts.rows("from {fct_accuracy_by_level} where level = 'total'"),
        "effects": marts.rows(f"""
            select label, median(uplift) as uplift, median(elasticity) as elasticity
            from {{fct_plan_effects}} where feature != 'plan__log_base_price'
            group by label having count(uplift) + count(elasticity) > 0 order by label limit {TABLE_ROWS}
        """),
        **_orders(marts),
        **_plans_ahead(marts),
        "costs": marts.rows(f"""
            from {{fct_inventory_costs}}
            where forecaster in ('ensemble', 'naive') and review_period = {settings.review_period}
                and (lead_time = {settings.lead_time} or policy = 'top_up')
            order by policy != 'recommended', policy, forecaster
        """),
        "alerts": marts.rows(f"""
            select {LABEL} as label, *, count(*) over () as total from {{fct_alerts}}
            order by abs(live_value) - allowed_value desc limit {TABLE_ROWS}
        """),
        "findings": marts.rows("from {fct_data_health} order by severity desc, finding"),
        "judgements": marts.rows(f"""
            with sizes as (
                select series_id, avg(actual) as size from {{fct_sales}}
                semi join {{fct_series_findings}} using (series_id) group by series_id
            )
            select {LABEL} as label, *, count(*) over () as total
            from {{fct_series_findings}} join sizes using (series_id)
            -- A few of every kind, the newest and biggest first.
            order by
                severity desc,
                row_number() over (partition by finding order by last_period desc, size desc, series_id),
                finding
            limit {TABLE_ROWS}
        """),
    }


def _orders(marts: Marts) -> dict[str, object]:
    orders = (
        f"select {LABEL} as label, *, count(*) over () as total from {{fct_order_recommendations}}"
    )
    [buying] = marts.rows("""
        select count(*) as series, count(on_hand) as counted, count_if(order_quantity > 0) as lines,
            sum(order_quantity) as units,
            if(count(order_value) = count(order_quantity), sum(order_value), null) as value
        from {fct_order_recommendations}
    """)
    return {
        "buying": buying,
        "orders": marts.rows(f"""
            {orders} where coalesce(order_quantity > 0, {not buying["counted"]})
            order by order_value desc, order_quantity desc, order_up_to desc, series_id limit {TABLE_ROWS}
        """),
        "running_out": marts.rows(f"""
            {orders} where runs_out_in < arrives_on
            order by runs_out_in, expected_demand desc, series_id limit {TABLE_ROWS}
        """),
        "overstocked": marts.rows(f"""
            {orders} where excess_units >= 1
            order by excess_units * coalesce(unit_cost, 1) desc, series_id limit {TABLE_ROWS}
        """),
    }


def _plans_ahead(marts: Marts) -> dict[str, object]:
    return {
        "launches": marts.rows(f"""
            with planned as (
                select series_id, {LABEL} as label, sum(forecast) as forecast,
                    min(period_start) filter (forecast > 0) as first,
                    arg_max(columns(['forecast', 'p10', 'p90']), forecast) as "best_\\0"
                from {{fct_forecasts}}
                where series_id in (select series_id from {{dim_series}} where status = 'planned')
                group by all
            )
            select planned.*, order_quantity, count(*) over () as total
            from planned left join {{fct_order_recommendations}} using (series_id)
            order by forecast desc, series_id limit {TABLE_ROWS}
        """),
        "scenarios": marts.rows(f"""
            with by_series as (
                select scenario, series_id, bool_or(is_named) as is_named,
                    bool_or(is_outside_history) as is_outside_history, sum(plan_forecast) as plan_forecast,
                    sum(forecast - plan_forecast) as change, sum(revenue_change) as revenue_change,
                    if(count(margin_change) = count(*), sum(margin_change), null) as margin_change
                from {{fct_scenario_forecasts}} group by all
            )
            select scenario, coalesce(shelf_category, 'All') as category,
                coalesce(sum(change) filter (is_named), 0) as named,
                coalesce(sum(change) filter (not is_named), 0) as neighbours,
                sum(change) as net, sum(change) / nullif(sum(plan_forecast), 0) as share,
                sum(revenue_change) as revenue,
                if(count(margin_change) = count(*), sum(margin_change), null) as margin,
                bool_or(is_outside_history) as is_outside_history
            from by_series join {{dim_series}} using (series_id)
            group by scenario, shelf_category
            having bool_or(is_named)
            qualify row_number() over (partition by scenario order by abs(net) desc, shelf_category) <= {TABLE_ROWS}
            order by scenario, abs(net) desc, shelf_category limit {10 * TABLE_ROWS}
        """),
    }


def chart_data(marts: Marts, settings: Settings) -> dict[str, object]:
    shown = HISTORY_PERIODS[settings.grain]
    past = marts.rows(
        f"select distinct period_start from {{fct_sales}} order by 1 desc limit {shown}"
    )
    future = marts.rows("select distinct period_start from {fct_forecasts} order by 1")
    projected = marts.rows("select distinct period_start from {fct_stock_projection} order by 1")
    dates = [row["period_start"] for row in past[::-1]]
    most = MOST_NUMBERS // (3 * len(dates) + 9 * settings.horizon + 40)
    return {
        "measure": settings.measure,
        "grain": settings.grain,
        "past": dates,
        "future": [row["period_start"] for row in future],
        "projected": [row["period_start"] for row in projected],
        "total": _series(
            marts,
            "(select 'All series' as label, '' as series_id)",
            *_total_sources(),
            str(dates[0]),
        )[0],
        "series": _series(
            marts,
            _biggest(most),
            "{fct_sales}",
            "{fct_backtests}",
            "{fct_forecasts}",
            str(dates[0]),
        ),
        "horizons": marts.rows("""
            select forecaster, list(horizon order by horizon) as x, list(wape order by horizon) as y
            from {fct_accuracy_by_horizon} group by forecaster order by forecaster
        """),
        "clusters": marts.rows("""
            select cluster_id, store_count, list(period_start order by period_start) as x,
                list(round(barycentre, 2) order by period_start) as y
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


def _biggest(most: int) -> str:
    return f"""(
        select series_id, {LABEL} as label, sum(forecast) as size from {{fct_forecasts}}
        group by all order by size desc, series_id limit {most}
    )"""


def _total_sources() -> tuple[str, str, str]:
    """The chain's sales, backtests and forecasts, in the shape of one series'."""
    return (
        """(select '' as series_id, period_start, sum(actual) as actual,
            avg(is_promotion::integer) > 0.5 as is_promotion from {fct_sales} group by all)""",
        """(select '' as series_id, forecaster, origin, period_start, sum(forecast) as forecast
            from {fct_backtests} where forecaster = 'ensemble' group by all)""",
        "(select '' as series_id, * from {fct_forecast_totals} where level = 'total')",
    )


def _series(
    marts: Marts, chosen: str, sales: str, backtests: str, forecasts: str, since: str
) -> list[Row]:
    """Lists that end on the last past period, or cover the future ones."""

    def short(column: str) -> str:
        return f"list(round({column}, if(abs({column}) < 100, 2, 0)) order by period_start)"

    ahead = ("forecast", "final_forecast", "p05", "p10", "p90", "p95")
    return marts.rows(f"""
        with chosen as (select *, row_number() over () as place from {chosen}),
        tested as (
            select series_id, period_start, arg_max(forecast, origin) as backtest
            from {backtests} semi join chosen using (series_id) where forecaster = 'ensemble' group by all
        ),
        past as (
            select series_id, {short("actual")} as actual, {short("backtest")} as backtest,
                list(is_promotion::integer order by period_start) as promotion
            from {sales} semi join chosen using (series_id) left join tested using (series_id, period_start)
            where period_start >= '{since}' group by series_id
        ),
        future as (
            select series_id, {", ".join(f"{short(column)} as {column}" for column in ahead)}
            from {forecasts} semi join chosen using (series_id) group by series_id
        ),
        notes as (
            select series_id, list(reason || ' ' || fix order by severity desc, finding) as notes
            from {{fct_series_findings}} semi join chosen using (series_id) group by series_id
        ),
        stocks as (
            select series_id, struct_pack(
                opening := arg_min(opening_stock, period_start),
                closing := {short("closing_stock")},
                arriving := {short("arriving_units")},
                lost := {short("expected_lost_units")}
            ) as stock
            from {{fct_stock_projection}} semi join chosen using (series_id) group by series_id
        )
        select label, past.* exclude (series_id), future.* exclude (series_id), notes, stock
        from chosen left join past using (series_id) left join future using (series_id)
        left join notes using (series_id) left join stocks using (series_id) order by place
    """)
