"""Each what-if scenario beside the real plan: what it changes, and what that does."""

from shelfcast.publish.marts import Marts, Row
from shelfcast.publish.report.labels import LABEL
from shelfcast.publish.report.tables import Kind, Table, table

#: A sum that left out an unknown price or cost would pass for the whole.
_SUMS = """
    sum(plan_forecast) as planned, sum(forecast) as tried, sum(change) as net,
    sum(change) / nullif(sum(plan_forecast), 0) as growth,
    if(count(revenue_change) = count(*), sum(revenue_change), null) as revenue,
    if(count(margin_change) = count(*), sum(margin_change), null) as margin
"""
_FIGURES: dict[str, tuple[str, Kind]] = {
    "planned": ("As planned", "units"), "tried": ("In this scenario", "units"), "net": ("Change", "change"),
    "growth": ("In percent", "growth"), "revenue": ("Change in revenue", "gain"),
    "margin": ("Change in margin", "gain"),
}  # fmt: skip


def what_ifs(marts: Marts) -> list[Row]:
    names = marts.rows("select distinct scenario from {fct_scenario_forecasts} order by 1")
    return [name | _what_if(marts, place) for place, name in enumerate(names, 1)]


def _what_if(marts: Marts, place: int) -> Row:
    """Over the periods in which anything moves. `own` is what it changes, and `whole` adds the neighbours."""
    rows = f"""(
        select *, coalesce(shelf_category, 'All') as shelf, forecast - plan_forecast as change,
            is_named or change != 0 as is_moved
        from (from {{fct_scenario_forecasts}} qualify dense_rank() over (order by scenario) = {place})
        join (select series_id, shelf_category from {{dim_series}}) using (series_id)
        qualify bool_or(is_moved) over (partition by period_start)
    )"""
    [own] = marts.rows(f"""
        select {_SUMS}, count(distinct series_id) as series, bool_or(is_outside_history) as is_outside_history
        from {rows} where is_named
    """)
    [whole] = marts.rows(f"select {_SUMS} from {rows}")
    changes = f"""
        select plan_changes, min(period_start) as first, max(period_start) as last,
            count(distinct series_id) as series,
            if(count(distinct store_id) = 1, min(store_id), null) as store,
            if(count(distinct shelf) = 1, nullif(min(shelf), 'All'), null) as category
        from {rows} where is_named group by plan_changes"""

    def by(key: str, title: str, kind: Kind, order: str = "abs(net) desc") -> Table:
        name = LABEL if kind == "series" else key
        sums = f"select {key}, {name} as name, {_SUMS} from {rows} group by {key} having bool_or(is_moved)"
        return table(marts, sums, f"{order}, name", {"name": (title, kind)} | _FIGURES)

    tables = {
        "changes": table(
            marts, changes, "first, series desc, plan_changes",
            {
                "plan_changes": ("Change", "text"), "store": ("Store", "text"), "category": ("Category", "text"),
                "series": ("Series", "level"), "first": ("First period", "date"), "last": ("Last period", "date"),
            },
        ),
        "periods": by("period_start", "From", "date", order="name"),
        "stores": by("store_id", "Store", "text"),
        "categories": by("shelf", "Category", "text"),
        "series": by("series_id", "Series", "series"),
    }  # fmt: skip
    return {"own": own, "whole": whole, "tables": tables}
