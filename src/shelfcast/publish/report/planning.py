"""The planner's tables: what changed, what is assumed, and how far to trust it."""

from shelfcast.publish.marts import Marts
from shelfcast.publish.report.labels import LABEL, LINES, in_words, without_folders
from shelfcast.publish.report.tables import Table, table
from shelfcast.settings import Settings

_CAUSES = {
    "sales": "New sales",
    "plan": "Prices or promotions",
    "override": "An override",
    "stock": "Its stock",
    "setting": "Terms or settings",
    "new_series": "It is new",
}
_POLICIES = {
    "recommended": "As recommended",
    "moving_average": "A tuned moving average",
    "order_up_to": "Textbook rule",
    "top_up": "Top up at once",
}


def planning_tables(marts: Marts, settings: Settings) -> dict[str, Table]:
    tables = _this_run(marts) | _accuracy(marts, settings)
    for row in tables["notes"]["rows"]:
        row["reason"] = without_folders(row["reason"])
    return tables


def _this_run(marts: Marts) -> dict[str, Table]:
    changes = f"""
        select *, {LABEL} as label, {in_words("main_cause", _CAUSES)} as cause,
            final_forecast - previous_final_forecast as forecast_change,
            order_quantity - previous_order_quantity as order_change
        from {{fct_changes}}
        where exists (from {{fct_changes}} where previous_run_id is not null)"""
    notes = f"""
        select *, {LABEL} as label, replace(finding, '_', ' ') as kind
        from {{fct_series_findings}} left join (select series_id, abc_class from {{dim_series}}) using (series_id)"""
    launches = f"""
        with planned as (
            select series_id, {LABEL} as label, sum(forecast) as total,
                min(period_start) filter (forecast > 0) as first,
                arg_max(columns(['forecast', 'p10', 'p90']), forecast) as "best_\\0"
            from {{fct_forecasts}}
            where series_id in (select series_id from {{dim_series}} where status = 'planned')
            group by series_id
        )
        select planned.*, order_quantity,
            if(on_hand is null and order_up_to >= 1, 'It has no stock count, and so no order.', null) as note
        from planned left join {LINES} using (series_id)"""
    return {
        "changes": table(
            marts, changes, "abs(order_change) desc, abs(forecast_change) desc, series_id",
            {
                "label": ("Series", "series"), "previous_final_forecast": ("Forecast then", "units"),
                "final_forecast": ("Forecast now", "units"), "forecast_change": ("Change", "change"),
                "previous_order_quantity": ("Order then", "units"), "order_quantity": ("Order now", "units"),
                "order_change": ("Change in order", "change"), "cause": ("Main cause", "text"),
            },
            ("cause",),
        ),
        "notes": table(
            marts, notes, "severity != 'error', severity desc, abc_class, last_period desc, series_id, finding",
            {
                "label": ("Series", "series"), "kind": ("Kind", "text"), "reason": ("What was seen", "words"),
                "advice": ("What to do", "words"),
            },
            ("kind",),
        ),
        "launches": table(
            marts, launches, "total desc, series_id",
            {
                "label": ("Series", "series"), "first": ("On sale from", "date"), "total": ("Forecast in all", "units"),
                "best_forecast": ("Best period", "level"), "best_p10": ("Low (10%)", "level"),
                "best_p90": ("High (90%)", "level"), "order_quantity": ("Order now", "exact"),
                "note": ("Note", "words"),
            },
        ),
        "alerts": table(
            marts, f"select *, {LABEL} as label from {{fct_alerts}}", "abs(live_value) - allowed_value desc, series_id",
            {
                "label": ("Series", "series"), "message": ("What happened", "words"),
                "live_value": ("Recent miss", "level"), "allowed_value": ("Expected at most", "level"),
            },
        ),
    }  # fmt: skip


def _accuracy(marts: Marts, settings: Settings) -> dict[str, Table]:
    costs = f"""
        select * replace (nullif(waste_cost, 0) as waste_cost),
            {in_words("policy", _POLICIES)} || if(forecaster = 'naive', ', from naive', '') as way
        from {{fct_inventory_costs}}
        where forecaster in ('ensemble', 'naive', 'moving_average') and review_period = {settings.review_period}
            and (lead_time = {settings.lead_time} or policy = 'top_up')"""
    effects = """
        select label, if(count(elasticity) = 0, 'On, or up by 1', 'Up by 1%') as change,
            coalesce(median(elasticity) / 100, median(uplift)) as effect
        from {fct_plan_effects} where feature != 'plan__log_base_price'
        group by label having effect is not null"""
    return {
        "board": table(
            marts, "from {fct_leaderboard}", "wape, forecaster",
            {
                "forecaster": ("Method", "text"), "wape": ("Miss", "percent"), "bias": ("Lean", "percent"),
                "coverage_80": ("Inside the 80% range", "percent"),
            },
        ),
        "costs": table(
            marts, costs, "policy != 'recommended', policy, forecaster",
            {
                "way": ("Way of ordering", "text"), "service_level": ("Service asked", "percent"),
                "cycle_service_level": ("Service reached", "percent"), "fill_rate": ("Demand met", "percent"),
                "average_stock": ("Average stock", "level"),
                "moving_average_stock": ("A moving average needs, to sell as much", "level"),
                "lost_sales_cost": ("Lost sales", "level"),
                "holding_cost": ("Holding", "level"), "waste_cost": ("Waste", "level"),
                "total_cost": ("Total cost", "level"),
            },
        ),
        "effects": table(
            marts, effects, "label", {"label": ("Plan", "text"), "change": ("Change", "text"),
            "effect": ("Sales", "percent")}
        ),
    }  # fmt: skip
