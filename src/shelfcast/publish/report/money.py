"""What the stock is worth, will be worth, and has saved. With no costs given, it is in units."""

from shelfcast.publish.marts import Marts, Row
from shelfcast.publish.report.tables import Kind, Table, table

_GROUPS = {"shelf_category": "Category", "supplier": "Supplier", "store_id": "Store"}
_HAS_COSTS = "(select count(unit_cost) > 0 from {fct_stock_health})"
#: With no costs at all it is in units. Otherwise a holding with no cost counts for nothing.
_OUTLOOK = f"""(
    select *, if({_HAS_COSTS}, stock_value, closing_stock) as stock, if({_HAS_COSTS}, cash_due, bought_units) as cash,
        if({_HAS_COSTS}, write_off, expired_units) as waste
    from {{fct_stock_outlook}}
)"""
#: What is held now, and the empty shelves that the schedule will fill. What has no outlook stays as it is.
_HOLDINGS = f"""(
    with health as (select *, if({_HAS_COSTS}, unit_cost, 1) as worth from {{fct_stock_health}}),
    ahead as (
        select series_id, store_id, supplier, arg_max(stock, period_start) as at_end, sum(cash) as cash
        from {_OUTLOOK} group by all
    )
    select coalesce(health.store_id, ahead.store_id) as store_id, coalesce(health.supplier, ahead.supplier) as supplier,
        coalesce(shelf_category, groups.category) as shelf_category, ahead.series_id is null as is_standing,
        on_hand > 0 and unit_cost is null as lacks_cost,
        if(health.on_hand is null, 0, on_hand * worth) as held, if(is_standing, held, at_end) as held_at_end,
        if(is_standing, 0, cash) as due,
        if(health.is_warehouse is false, daily_demand * worth, 0) as sold_a_day,
        if(health.is_warehouse is false, if({_HAS_COSTS}, sales_at_risk, units_at_risk), 0) as lost,
        if(health.on_hand is null, 0, if(stock_status = 'dead', on_hand, leftover_units) * worth) as written_off
    from health full join ahead using (series_id) left join {{dim_series_groups}} as groups using (series_id)
)"""
_SUMS = """
    sum(held) as now, sum(held_at_end) as at_end, 365 * sum(sold_a_day) / nullif(sum(held), 0) as turns,
    sum(due) as cash, sum(lost) as at_risk, sum(written_off) as write_offs
"""


def money_figures(marts: Marts) -> Row:
    [figures] = marts.rows(f"""
        select {_SUMS}, {_HAS_COSTS} as has_costs, count_if(lacks_cost) as without_cost
        from {_HOLDINGS}
    """)
    [replayed] = marts.rows("""
        select
            max(moving_average_stock - average_stock) as stock_saved,
            max(moving_average_stock_value - average_stock_value) as value_saved,
            max(total_cost) filter (policy = 'recommended') - max(total_cost) filter (policy = 'with_transfers')
                as saved_by_transfers,
            max(moved_units) as moved_units
        from {fct_inventory_costs} where forecaster = 'ensemble'
    """)
    return figures | replayed


def money_tables(marts: Marts) -> dict[str, Table]:
    [costs] = marts.rows(f"select {_HAS_COSTS} as are_known")
    amount: Kind = "money" if costs["are_known"] else "units"
    cash = "Cash falling due" if costs["are_known"] else "To be delivered"
    tables = {
        f"money_by_{key}": table(
            marts, f"select coalesce({key}, 'None given') as name, {_SUMS} from {_HOLDINGS} group by name",
            "now desc, name",
            {
                "name": (title, "text"), "now": ("Stock now", amount), "at_end": ("At the horizon's end", amount),
                "turns": ("Turns a year", "level"), "cash": (cash, amount), "at_risk": ("Sales at risk", amount),
                "write_offs": ("Write-offs to come", amount),
            },
        )
        for key, title in _GROUPS.items()
    }  # fmt: skip
    by_period = f"""
        select period_start, sum(stock) + (select coalesce(sum(held), 0) from {_HOLDINGS} where is_standing) as stock,
            sum(cash) as cash, sum(waste) as waste
        from {_OUTLOOK} group by period_start"""
    columns: dict[str, tuple[str, Kind]] = {
        "period_start": ("From", "date"), "stock": ("Stock at its end", "level"), "cash": (cash, amount),
        "waste": ("Expires", amount),
    }  # fmt: skip
    return tables | {"money_by_period": table(marts, by_period, "period_start", columns)}
