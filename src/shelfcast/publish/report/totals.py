"""The totals by the chain's own levels, and by fiscal period."""

from collections.abc import Collection

from shelfcast.publish.marts import Marts, Row
from shelfcast.publish.report.labels import in_words
from shelfcast.publish.report.tables import Table, table

#: A level with more totals than this has pages for its biggest alone.
MOST_TOTALS = 200
#: A total has a page as a series does, under this id.
TOTAL_ID = "md5(to_json([level, member])::varchar)"
OWN_TOTALS = f"""(
    select {TOTAL_ID} as series_id, left(level || ': ' || member, 120) as label, level, member,
        sum(forecast) as forecast, sum(final_forecast) as final_forecast
    from {{fct_forecast_totals}} where level in (select level from {{dim_series_levels}})
    group by level, member
    qualify row_number() over (partition by level order by sum(forecast) desc, member) <= {MOST_TOTALS}
)"""
_KEYS = {"total": "All series", "store_id": "store", "product_id": "product"}


def totals_tables(marts: Marts) -> dict[str, Table]:
    landing = """
        select fiscal_period_name, fiscal_period_start, sum(sold) as sold, sum(final_forecast) as ahead,
            sum(landing) as landing,
            if(count(landing) = 0, 'The forecast stops before its end.', null) as note
        from {fct_fiscal_periods} group by all having max(days_forecast) > 0"""
    return {
        "totals": table(
            marts, f"from {OWN_TOTALS}", "level, forecast desc, member",
            {
                "label": ("Total", "series"), "level": ("Level", "text"), "forecast": ("Forecast", "level"),
                "final_forecast": ("After overrides", "level"),
            },
            ("level",),
        ),
        "landing": table(
            marts, landing, "fiscal_period_start",
            {
                "fiscal_period_name": ("Period", "text"), "fiscal_period_start": ("From", "date"),
                "sold": ("Sold so far", "level"), "ahead": ("Still forecast", "level"),
                "landing": ("Expected in all", "level"), "note": ("Note", "words"),
            },
        ),
        "by_level": table(
            marts, f"select *, {in_words('level', _KEYS)} as name from {{fct_accuracy_by_level}}",
            "member_count, level",
            {
                "name": ("Totals by", "text"), "member_count": ("How many", "level"), "wape": ("Miss", "percent"),
                "bias": ("Lean", "percent"), "coverage_80": ("Inside the 80% range", "percent"),
            },
        ),
    }  # fmt: skip


def members_of(marts: Marts, series_ids: Collection[str]) -> list[Row]:
    """For each level, the member that each of these series belongs to."""
    marts.session.execute(
        "create or replace temp table listed_series as select unnest(?::varchar[]) as series_id",
        [sorted(series_ids)],
    )
    levels = marts.rows("""
        select level as name, list(series_id order by series_id) as ids, list(member order by series_id) as members
        from {dim_series_levels} semi join listed_series using (series_id) group by level, place order by place
    """)
    return [
        {"name": each["name"], "memberOf": dict(zip(each["ids"], each["members"], strict=True))}
        for each in levels
    ]
