"""The buyer's tables: what to send to whom, and what is to come."""

from shelfcast.orders.sent.states import ON_ITS_WAY
from shelfcast.publish.documents import paths_of_documents
from shelfcast.publish.marts import Marts
from shelfcast.publish.report.labels import LABEL, LINE_LABEL, LINES, in_words, without_folders
from shelfcast.publish.report.stock import stock_tables
from shelfcast.publish.report.tables import Kind, Table, table

_NOT_SENT = {
    "withheld": "All of it is withheld.",
    "over_budget": "The budget left it out.",
    "below_minimum": "It waits, as it is too far below the minimum.",
}


def buying_tables(marts: Marts, *, has_files: bool) -> dict[str, Table]:
    tables = _to_send(marts) | _edits(marts) | _to_come(marts) | stock_tables(marts)
    paths = paths_of_documents(marts) if has_files else {}
    for name in ("purchases", "pick_lists", "moves"):
        for row in tables[name]["rows"]:
            row["path"] = paths.get(row["order_number"])
    for row in tables["withheld"]["rows"]:
        row["withheld_reason"] = without_folders(row["withheld_reason"])
    return tables


def _to_send(marts: Marts) -> dict[str, Table]:
    purchases = f"""
        select *, coalesce(supplier, 'No supplier') as source, null as path,
            case
                when status != 'to_send' then {in_words("status", _NOT_SENT)}
                when withheld_line_count > 0 then 'Some of its lines are withheld.'
                when left_out_value > 0 then format('The budget cut it by {{{{:,.0f}}}}.', left_out_value)
                when added_value > 0 then format('Raised by {{{{:,.0f}}}} to meet the minimum.', added_value)
            end as note,
            if(status = 'to_send', 'To send', 'Not to send') as state
        from {{fct_supplier_orders}}"""
    sent = f"""
        select order_number, coalesce(min(supplier), 'No supplier') as source, store_id as destination,
            min(ordered_on) as order_date, max(expected_on) as arrives_on, count_if(sent_quantity > 0) as line_count,
            if(count(sent_value) = count(*), sum(sent_value), null) as order_value,
            case
                when bool_or(lines.state = 'overdue') then 'Overdue'
                when bool_or(lines.state = 'due') then 'Due'
                else 'Sent'
            end as state,
            case
                when bool_or(lines.state = 'overdue') then 'Chase it.'
                when bool_or(sent_quantity != recommended_quantity) then 'You changed it.'
            end as note
        from {{fct_sent_orders}} as lines group by order_number, store_id
        having bool_or(lines.state in {ON_ITS_WAY})"""
    pick_lists = f"""
        select supplied_by as source, store_id as destination, max(order_number) as order_number, null as path,
            max(arrives_on) as arrives_on, count_if(transfer_quantity > 0) as line_count,
            sum(order_quantity) as asked, sum(transfer_quantity) as sent
        from {LINES} where supplied_by is not null and order_quantity > 0 group by all"""
    return {
        "suppliers": table(
            marts,
            f"""select source, count(order_number) as orders, sum(line_count) as line_count, sum(order_units) as units,
                if(count(order_value) = count(*), sum(order_value), null) as value
            from ({purchases}) where status = 'to_send' group by source""",
            "value desc, units desc, source",
            {
                "source": ("Supplier", "text"), "orders": ("Orders", "units"), "line_count": ("Lines", "units"),
                "units": ("Units", "units"), "value": ("Value", "money"),
            },
        ),
        "purchases": table(
            marts, f"{purchases} union all by name {sent}",
            "state not like '%o send', state != 'Overdue', order_date, source, destination, order_number",
            {
                "order_number": ("Order", "file"), "state": ("State", "text"), "source": ("Supplier", "text"),
                "destination": ("Deliver to", "text"),
                "order_date": ("Date", "date"), "arrives_on": ("Arrives", "date"), "line_count": ("Lines", "units"),
                "order_value": ("Value", "money"), "note": ("Note", "words"),
            },
            ("state", "source", "destination"),
        ),
        "lines": table(
            marts, f"from {LINES} where is_bought", "order_value desc, order_quantity desc, series_id",
            {
                "label": ("Series", "series"), "supplier_name": ("Supplier", "text"),
                "order_number": ("In order", "code"),
                "order_quantity": ("Order", "exact"), "order_value": ("Value", "money"),
                "arrives_on": ("Arrives", "date"), "on_hand": ("On hand", "units"), "on_order": ("On order", "units"),
                "stockout_risk": ("Risk before it arrives", "percent"),
            },
            ("supplier_name",),
        ),
        "pick_lists": table(
            marts, pick_lists, "source, destination",
            {
                "order_number": ("Pick list", "file"), "source": ("Warehouse", "text"),
                "destination": ("Store", "text"),
                "arrives_on": ("Arrives", "date"), "line_count": ("Lines", "units"), "asked": ("Needs", "exact"),
                "sent": ("Gets", "exact"),
            },
            ("source",),
        ),
        "transfers": table(
            marts,
            f"""select *, order_quantity - transfer_quantity as short
            from {LINES} where supplied_by is not null and order_quantity > 0""",
            "short desc, order_quantity desc, series_id",
            {
                "label": ("Series", "series"), "supplied_by": ("Warehouse", "text"),
                "order_number": ("In pick list", "code"),
                "order_quantity": ("Needs", "exact"), "transfer_quantity": ("Gets", "exact"),
                "short": ("Short by", "exact"), "arrives_on": ("Arrives", "date"),
            },
            ("supplied_by",),
        ),
        "withheld": table(
            marts, f"from {LINES} where withheld_for is not null", "expected_demand desc, series_id",
            {
                "label": ("Series", "series"), "supplier_name": ("Supplier", "text"),
                "withheld_quantity": ("Would have been", "exact"), "withheld_reason": ("Why", "words"),
            },
            ("supplier_name",),
        ),
        "targets": table(
            marts, f"from {LINES} where on_hand is null and withheld_for is null and order_up_to > 0 and is_reordered",
            "order_up_to desc, series_id",
            {
                "label": ("Series", "series"), "supplier": ("Supplier", "text"),
                "order_up_to": ("Stock to aim for", "units"), "service_level": ("Service level", "percent"),
            },
        ),
    }  # fmt: skip


def _edits(marts: Marts) -> dict[str, Table]:
    edits = f"""
        select *, {LABEL} as label, sent_quantity - recommended_quantity as difference
        from {{fct_sent_orders}} where difference != 0 and state != 'cancelled' and series_id is not null"""
    columns: dict[str, tuple[str, Kind]] = {
        "label": ("Series", "series"), "ordered_on": ("Sent on", "date"),
        "recommended_quantity": ("Recommended", "exact"), "sent_quantity": ("Sent", "exact"),
        "sales_saved": ("Sales saved", "change"), "stock_added": ("Stock added", "change"),
        "value_added": ("Worth", "money"),
    }  # fmt: skip
    return {
        "edits": table(marts, edits, "ordered_on desc, abs(difference) desc, series_id", columns)
    }


def _to_come(marts: Marts) -> dict[str, Table]:
    bought = f"""
        select *, {LINE_LABEL} as label, coalesce(supplier, 'No supplier') as source
        from {{fct_order_schedule}} where supplied_by is null"""
    return {
        "spending": table(
            marts,
            f"""select order_date, source, max(arrives_on) as arrives_on, sum(order_quantity) as units,
                if(count(order_value) = count(*), sum(order_value), null) as value
            from ({bought}) group by order_date, source""",
            "order_date, source",
            {
                "order_date": ("Order on", "date"), "source": ("Supplier", "text"),
                "arrives_on": ("Arrives by", "date"),
                "units": ("Units", "units"), "value": ("Value", "money"),
            },
            ("source",),
        ),
        "schedule": table(
            marts, bought, "order_date, order_value desc, order_quantity desc, series_id",
            {
                "label": ("Series", "series"), "source": ("Supplier", "text"), "order_date": ("Order on", "date"),
                "arrives_on": ("Arrives", "date"), "order_quantity": ("Units", "exact"),
                "order_value": ("Value", "money"),
            },
            ("source", "order_date"),
        ),
    }  # fmt: skip
