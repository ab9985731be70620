"""The tables and figures of the report, read from the marts."""

from shelfcast.publishing._age import age_of_sales
from shelfcast.publishing.headline import headline_scores
from shelfcast.publishing.marts import Marts
from shelfcast.settings import Settings

TABLE_ROWS = 15
#: How many of its series each warning links to.
LINKED_SERIES = 4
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
        "age": age_of_sales(marts),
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
        **_findings(marts),
    }


def named_series(content: object) -> set[str]:
    """The ids of the series that `page_content` names anywhere."""
    if isinstance(content, dict):
        own = {content["series_id"]} if "series_id" in content else set()
        return own | named_series(list(content.values()))
    return set().union(*map(named_series, content)) if isinstance(content, list) else set()


def _findings(marts: Marts) -> dict[str, object]:
    """Of each kind, the series that matter most: those of class A, and then the newest."""
    ranked = marts.rows(f"""
        select {LABEL} as label, series_id, finding, severity, reason, fix, last_period,
            count(*) over () as total,
            row_number() over (partition by finding order by abc_class, last_period desc, series_id) as place
        from {{fct_series_findings}} join (select series_id, abc_class from {{dim_series}}) using (series_id)
        qualify place <= {TABLE_ROWS} order by severity != 'error', severity desc, place, finding
    """)
    findings = marts.rows("from {fct_data_health} order by count desc, finding")
    for finding in findings:
        own = [row for row in ranked if row["finding"] == finding["finding"]]
        finding["series"] = own[:LINKED_SERIES]
    # A fault in the inputs may spoil every series, so those come first. What may need nothing is last.
    findings.sort(
        key=lambda each: (
            not each["is_fault"],
            each["fix"].startswith("Nothing"),
            bool(each["series"]),
        )
    )
    return {
        "errors": [finding for finding in findings if finding["severity"] == "error"],
        "warnings": [finding for finding in findings if finding["severity"] == "warning"],
        "notices": [finding for finding in findings if finding["severity"] == "info"],
        "judgements": ranked[:TABLE_ROWS],
        "linked_series": LINKED_SERIES,
    }


def _orders(marts: Marts) -> dict[str, object]:
    orders = (
        f"select {LABEL} as label, *, count(*) over () as total from {{fct_order_recommendations}}"
    )
    [buying] = marts.rows("""
        select count(*) as series, count(on_hand) as counted, count_if(order_quantity > 0) as lines,
            sum(order_quantity) as units, count(withheld_for) as withheld,
            if(count(order_value) = count(order_quantity), sum(order_value), null) as value
        from {fct_order_recommendations}
    """)
    return {
        "buying": buying,
        "orders": marts.rows(f"""
            {orders} where coalesce(order_quantity > 0, {not buying["counted"]}) and withheld_for is null
            order by order_value desc, order_quantity desc, order_up_to desc, series_id limit {TABLE_ROWS}
        """),
        "withheld": marts.rows(f"""
            select withheld_reason as reason, count(*) as series, min({LABEL}) as label,
                arg_min(series_id, {LABEL}) as series_id
            from {{fct_order_recommendations}} where withheld_for is not null
            group by reason order by series desc, reason limit {TABLE_ROWS}
        """),
        "running_out": marts.rows(f"""
            {orders} where stockout_risk > 0.5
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
