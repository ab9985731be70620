"""What the stock is worth, will be worth, and has saved. With no costs given, it is in units."""

from shelfcast.publish.marts import Marts, Row
from shelfcast.publish.report.tables import Kind, Table, table

_GROUPS = {"shelf_category": "Category", "supplier": "Supplier", "store_id": "Store"}
_HAS_COSTS = "(select count(unit_cost) > 0 from {fct_stock_health})"
#: A holding with no cost counts for nothing beside those that have one.
_HOLDINGS = f"""(
    select *, if({_HAS_COSTS}, unit_cost, 1) as worth,
        if({_HAS_COSTS}, sales_at_risk, units_at_risk) * (not is_warehouse)::integer as at_risk
    from {{fct_stock_health}}
    left join (
        select series_id, arg_max(closing_stock, period_start) as at_end, sum(bought_units) as bought
        from {{fct_stock_outlook}} group by series_id
    ) using (series_id)
)"""
_SUMS = """
    sum(on_hand * worth) as now, sum(coalesce(at_end, on_hand) * worth) as at_end,
    365 * sum(daily_demand * worth) filter (not is_warehouse) / nullif(sum(on_hand * worth), 0) as turns,
    sum(bought * worth) as cash, sum(at_risk) as at_risk,
    sum(if(stock_status = 'dead', on_hand, leftover_units) * worth) as write_offs
"""


def money_figures(marts: Marts) -> Row:
    [figures] = marts.rows(f"""
        select {_SUMS}, {_HAS_COSTS} as has_costs, count_if(unit_cost is null and on_hand > 0) as without_cost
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
    # What has no order, such as stock that never sold, stays as it is.
    by_period = f"""
        with standing as (
            select coalesce(sum(on_hand * worth), 0) as value from {_HOLDINGS} where at_end is null
        )
        select period_start, sum(if({_HAS_COSTS}, stock_value, closing_stock)) + (from standing) as stock,
            sum(if({_HAS_COSTS}, cash_due, bought_units)) as cash,
            sum(if({_HAS_COSTS}, write_off, expired_units)) as waste
        from {{fct_stock_outlook}} group by period_start"""
    columns: dict[str, tuple[str, Kind]] = {
        "period_start": ("From", "date"), "stock": ("Stock at its end", "level"), "cash": (cash, amount),
        "waste": ("Expires", amount),
    }  # fmt: skip
    return tables | {"money_by_period": table(marts, by_period, "period_start", columns)}
