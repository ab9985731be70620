"""Where stock is short or spare, and what to do about it."""

from shelfcast.publish.marts import Marts
from shelfcast.publish.report.labels import LABEL, LINES, in_words
from shelfcast.publish.report.tables import Table, table

_ACTIONS = {
    "chase": "Chase", "move": "Move", "stop_ordering": "Stop ordering", "mark_down": "Mark down",
    "write_off": "Write off",
}  # fmt: skip
#: What has never sold has no series, and so no page and no name.
HOLDINGS = f"""(
    select *, coalesce({LABEL}, concat_ws(' / ', store_id, region, channel, category, product_id)) as label,
        {in_words("action", _ACTIONS)} as to_do
    from {{fct_stock_health}}
)"""
TOO_LATE = "Before an order can come"
#: The lines whose stock, with what is on its way, will probably not last.
RUNNING_OUT = f"""(
    select *, if(stockout_risk > 0.5, '{TOO_LATE}', 'If nothing is bought') as urgency,
        case
            when withheld_for is not null then 'Its order is withheld, so have the cause corrected.'
            when stockout_risk <= 0.5 and order_quantity > 0 then 'Send the order that is recommended now.'
            when stockout_risk <= 0.5 then 'Nothing yet. It is for a later order.'
            when moved_in_units > 0 then 'Have the stock that other stores can spare sent today.'
            when on_order > 0 then 'Ask for what is on order to come sooner.'
            when supplied_by is not null
                then 'Its warehouse cannot keep it supplied. Ask the supplier for an early delivery.'
            else 'Nothing is on its way. Ask the supplier for a quick delivery.'
        end as advice
    from {LINES} where is_reordered and (stockout_risk > 0.5 or runs_out_in is not null)
)"""


def stock_tables(marts: Marts) -> dict[str, Table]:
    moves = f"""
        select *, {LABEL} as label, null as path
        from (select *, to_series_id as series_id from {{fct_store_transfers}})"""
    return {
        "running_out": table(
            marts, f"from {RUNNING_OUT}", "stockout_risk <= 0.5, runs_out_in, expected_demand desc, series_id",
            {
                "label": ("Series", "series"), "supplier": ("Supplier", "text"),
                "runs_out_in": ("Runs out from", "date"), "urgency": ("When", "text"),
                "stockout_risk": ("Risk before an order can come", "percent"),
                "on_hand": ("On hand", "units"), "on_order": ("On order", "units"), "advice": ("What to do", "words"),
            },
            ("urgency", "supplier"),
        ),
        "moves": table(
            marts, moves, "from_store_id, to_store_id, units desc, series_id",
            {
                "order_number": ("Pick list", "file"), "from_store_id": ("From", "text"), "label": ("To", "series"),
                "units": ("Units", "exact"), "arrives_on": ("Arrives", "date"), "saving": ("Saves", "money"),
            },
            ("from_store_id",),
        ),
        "overstocked": table(
            marts, f"from {HOLDINGS} where stock_status in ('excess', 'dead')", "place",
            {
                "label": ("Series", "series"), "stock_status": ("Verdict", "text"), "on_hand": ("On hand", "units"),
                "cover_days": ("Days of cover", "level"), "last_sold_on": ("Last sold", "date"),
                "units_at_stake": ("Too much", "units"), "money_at_stake": ("Worth", "money"),
                "to_do": ("What to do", "text"),
            },
            ("stock_status", "to_do"),
        ),
        "waste": table(
            marts, f"from {HOLDINGS} where leftover_units >= 1", "leftover_value desc, leftover_units desc, place",
            {
                "label": ("Series", "series"), "on_hand": ("On hand", "units"),
                "days_to_clear": ("Days left", "level"), "leftover_units": ("Left over", "units"),
                "leftover_value": ("Its cost", "money"), "markdown": ("Best markdown", "percent"),
                "markdown_gain": ("Would earn", "money"), "markdown_note": ("Note", "words"),
            },
        ),
    }  # fmt: skip
