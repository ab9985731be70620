"""What a series' own page says beside its charts."""

from shelfcast.core.hierarchy import KEYS
from shelfcast.publish.marts import Marts, Row
from shelfcast.publish.report.labels import LINES, SUPPLIED, without_folders
from shelfcast.publish.report.stock import HOLDINGS, RUNNING_OUT

ALERT_ADVICE = (
    "Look for a change that the plans do not show, and override the forecast if it will last."
)


def with_details(marts: Marts, series: list[Row], chosen: str) -> list[Row]:
    """With each one's order, its reasons, and what has been said of it."""
    same_keys = " and ".join(f"coalesce(overrides.{key} = forecasts.{key}, true)" for key in KEYS)
    # A series that is Mixed may hold some of what the override names.
    same_levels = """not exists (
        from json_each(overrides.levels) as named join {dim_series_levels} as own on named.key = own.level
        where own.series_id = forecasts.series_id and own.member not in (named.value ->> '$', 'Mixed'))"""
    queries = {
        "order": f"""
            select series_id, struct_pack(
                quantity := order_quantity, value := order_value, date := order_date, arrives := arrives_on,
                supplier, warehouse := supplied_by, sent := transfer_quantity, waste := expected_waste_units,
                risk := stockout_risk, target := order_up_to, withheld := withheld_reason, isMade := is_made,
                number := if(order_quantity > 0, order_number, null)
            ) as detail
            from {LINES} semi join chosen using (series_id)""",
        "toDo": f"""
            select series_id, list(text order by place, text) as detail
            from (
                select series_id, 1 as place,
                    concat('It will probably run out', ' from ' || runs_out_in, ', ', lower(urgency), '. ')
                    || advice as text
                from {RUNNING_OUT}
                union all
                select series_id, 2, format('It has {{{{:,.0f}}}} units too many. {{{{}}}}.', units_at_stake, to_do)
                from {HOLDINGS} where stock_status in ('excess', 'dead') and to_do is not null
                union all
                select series_id, 3, message || ' {ALERT_ADVICE}' from {{fct_alerts}}
            )
            semi join chosen using (series_id) where text is not null group by series_id""",
        "stores": f"""
            select warehouse_series_id as series_id, list(
                struct_pack(series_id, label, on_hand, expected_demand, order_quantity, transfer_quantity)
                order by expected_demand desc, label
            ) as detail
            from {SUPPLIED} where warehouse_series_id in (select series_id from chosen) group by all""",
        "outlook": """
            select series_id, list(
                struct_pack(period_start, closing_stock, bought_units) order by period_start
            ) as detail
            from {fct_stock_outlook} semi join chosen using (series_id) where is_warehouse group by series_id""",
        "reasons": """
            select series_id, list(
                struct_pack(reason, bundle, units := units) order by place, bundle nulls first
            ) as detail
            from {fct_order_reasons} semi join chosen using (series_id)
            left join (select series_id as for_series_id, label as bundle from {dim_series_groups})
                using (for_series_id)
            group by series_id""",
        "schedule": """
            select series_id, list(
                struct_pack(date := order_date, arrives := arrives_on, units := order_quantity) order by order_date
            ) as detail
            from {fct_order_schedule} semi join chosen using (series_id) group by series_id""",
        "notes": """
            select series_id,
                list(concat_ws(' ', reason, advice) order by severity != 'error', severity desc, finding) as detail
            from {fct_series_findings} semi join chosen using (series_id) group by series_id""",
        "overrides": f"""
            select series_id, list(
                'The forecast from ' || forecasts.period_start || ' was overridden on ' || made_on
                || coalesce(': ' || nullif(reason, ''), ', with no reason given')
                order by forecasts.period_start, override_id
            ) as detail
            from (from {{fct_forecasts}} where final_forecast != forecast) as forecasts
            semi join chosen using (series_id)
            join (from {{fct_overrides}} where status = 'applied') as overrides
                on forecasts.period_start between overrides.period_start and overrides.last_day
            where {same_keys} and {same_levels} group by series_id""",
    }
    by_id = {each["id"]: each for each in series}
    for name, query in queries.items():
        for row in marts.rows(f"with chosen as {chosen} {query}"):
            by_id[row["series_id"]][name] = _for_readers(row["detail"])
    return series


def _for_readers(detail: object) -> object:
    if isinstance(detail, dict):
        return detail | {"withheld": detail["withheld"] and without_folders(detail["withheld"])}
    if isinstance(detail, list):
        return [without_folders(each) if isinstance(each, str) else each for each in detail]
    return detail
