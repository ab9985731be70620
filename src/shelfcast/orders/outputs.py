"""The tables that the `replay` and `orders` models write."""

import polars as pl

from shelfcast.loading.outputs import Layout, typed
from shelfcast.loading.tables import columns_of
from shelfcast.orders.findings import Finding
from shelfcast.orders.gate.faults import FAULT_COLUMNS
from shelfcast.orders.health import HEALTH
from shelfcast.orders.sent.lines import STORED

SCHEMA = "shelfcast_orders"


_POINT = typed(pl.Int32, "series_index")
_RUN = _POINT | typed(pl.String, "forecaster policy") | typed(pl.Int32, "review_period lead_time")
#: What is measured of each replayed policy.
FIGURES = typed(
    pl.Float64,
    "demand_units sold_units lost_units excess_units fill_rate cycle_count cycle_service_level orders_placed "
    "average_stock turnover service_level safety_stock top_up_factor expired_units average_window cover_factor",
    "moved_units",
)
REPLAY = Layout(
    SCHEMA,
    {
        "results": _RUN
        | FIGURES
        | typed(pl.Boolean, "is_warehouse")
        | typed(
            pl.Float64, "lost_sales_cost holding_cost waste_cost transfer_cost revenue stock_value"
        ),
        "ledger": _RUN
        | typed(pl.Int32, "period_index")
        | typed(pl.Float64, "received ordered demand sold closing expired"),
        "covers": _POINT
        | typed(pl.Boolean, "is_warehouse")
        | typed(pl.Float64, "cover lost_units average_stock stock_value"),
        "corrections": _POINT | typed(pl.Float64, "bias spread stretch"),
    },
)
#: fct_order_recommendations describes most of these.
LINE_COLUMNS = {
    **_POINT,
    **typed(
        pl.String,
        "supplier withheld_for withheld_reason order_number supplier_product_id buying_unit currency",
    ),
    **typed(pl.Date, "order_date arrives_on runs_out_in counted_on"),
    **typed(pl.Int32, "review_period lead_time extended_periods"),
    **typed(pl.Int64, "receipt_count"),
    **typed(
        pl.Float64,
        "expected_demand safety_stock order_up_to service_level on_hand on_order counted_units needed_units in_lots",
        "added_units left_out_units order_quantity withheld_quantity pack_size min_order transfer_quantity unit_cost",
        "order_value min_order_value lead_time_days stated_lead_time_days stockout_risk excess_units",
        "expected_waste_units lost_to_budget_units buying_unit_size exchange_rate min_stock max_stock",
        "moved_in_units moved_out_units",
    ),
    **typed(pl.Boolean, "is_reordered is_made"),
    # Only the history has these, for the next run to compare with.
    **typed(
        pl.Float64,
        "past_sales unit_price given_pack_size shelf_life_days asked_service_level list_cost",
        "recipe_usage largest_part",
    ),
    **typed(pl.String, "listed_supplier"),
    **typed(pl.Date, "planned_until moved_on"),
    **typed(pl.Boolean, "is_perishable"),
}
SENT_COLUMNS = (
    _POINT
    | STORED
    | typed(pl.Float64, "extra_units unit_cost shortage_cost holding_cost")
    | typed(pl.Boolean, "is_move")
)
ORDERS = Layout(
    SCHEMA,
    {
        "lines": LINE_COLUMNS,
        "sent": SENT_COLUMNS,
        "reasons": _POINT
        | {"reason": pl.String, "place": pl.Int32, "units": pl.Float64, "for_index": pl.Int32},
        "schedule": _POINT
        | typed(pl.Date, "order_date arrives_on")
        | typed(pl.Float64, "order_quantity transfer_quantity unit_cost"),
        "projection": _POINT
        | typed(pl.Int32, "horizon")
        | typed(
            pl.Float64,
            "opening_stock arriving_units demand_units expected_lost_units expected_expired_units closing_stock "
            "stockout_risk",
        ),
        "moves": _POINT
        | typed(pl.Int32, "giver_index")
        | typed(pl.String, "order_number")
        | typed(pl.Date, "order_date arrives_on")
        | typed(pl.Float64, "units saving"),
        "health": HEALTH,
        "course": _POINT
        | typed(pl.Int32, "horizon")
        | typed(pl.Float64, "closing_stock bought_units expired_units"),
        "faults": FAULT_COLUMNS,
        "fault_summaries": typed(pl.String, "finding severity examples")
        | typed(pl.Int64, "count")
        | typed(pl.Float64, "withheld_units withheld_value")
        | typed(pl.Boolean, "is_accepted withholds_order holds_by_default"),
        "findings": columns_of(Finding),
    },
)
