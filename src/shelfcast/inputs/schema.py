"""The columns of each input, and the limits on what is read."""

from dataclasses import dataclass, field
from typing import Literal

from shelfcast.core.hierarchy import KEYS
from shelfcast.settings import InputName

Kind = Literal["text", "date", "number"]

SUFFIXES = (".csv", ".tsv", ".txt", ".psv", ".tab", ".gz", ".xlsx", ".xlsm", ".xls", ".parquet")
MAX_COLUMNS = 1_000
MAX_LINE_BYTES = 1_000_000
MAX_WORKBOOK_BYTES = 100_000_000
MAX_WORKBOOK_UNPACKED_BYTES = 1_000_000_000
MAX_WORKBOOK_CELLS = 50_000_000
MAX_UNPACKED_BYTES = 20_000_000_000
MAX_UNPACK_RATIO = 200
MAX_SPAN_YEARS = 40
HEADER_SEARCH_ROWS = 50


@dataclass(frozen=True)
class InputSpec:
    """`rest` is what the file's other columns are: attributes, drivers, or (None) ignored."""

    columns: dict[str, Kind]
    required: tuple[str, ...]
    rest: Literal["attributes", "drivers"] | None = None
    #: A cell in these that cannot be read is reported and left blank, and its row is kept.
    dispensable: tuple[str, ...] = ()
    #: Other names that a column is known by without any mapping, as `plain_name` gives them.
    aliases: dict[str, tuple[str, ...]] = field(default_factory=dict)
    #: It may have a column for each of the `total_levels`, and those are then its attributes.
    names_levels: bool = False
    #: A blank in these says that there are none.
    blank_is_zero: tuple[str, ...] = ()

    @property
    def extras(self) -> tuple[str, ...]:
        """The further columns that its rows are given, if they are not drivers."""
        if self.names_levels and "date" in self.columns:
            return ("attributes", "row_grain")
        return ("attributes",) if self.names_levels or self.rest == "attributes" else ()


def _columns(text: tuple[str, ...], dates: str = "", numbers: str = "") -> dict[str, Kind]:
    columns: dict[str, Kind] = dict.fromkeys(text, "text")
    columns.update(dict.fromkeys(dates.split(), "date"))
    columns.update(dict.fromkeys(numbers.split(), "number"))
    return columns


#: The terms of an order. A service level is text, as it may be `cost` or `95%`.
_TERMS = _columns(
    ("supplier", "service_level"),
    numbers="lead_time lead_time_days pack_size min_order min_stock max_stock",
)
_TRANSIT = ("transit_time", "transit_time_days")
_SUPPLIER_TERMS = _columns(
    ("order_days", "currency"),
    numbers="lead_time lead_time_days review_period min_order_value exchange_rate",
)
_FISCAL_DATES = ("fiscalweek", "fiscalperiod")
#: What Open-Meteo, FRED and Google Trends call the date.
DRIVER_DATE_NAMES = ("time", "observationdate", "week", "month", "day", *_FISCAL_DATES)
_DRIVERS = InputSpec(
    _columns(KEYS, "date"), ("date",), "drivers", aliases={"date": DRIVER_DATE_NAMES}
)
_COUNT_DATES = ("countdate", "stockdate", "inventorydate", "snapshotdate", "asof", "date")
_ORDER_NUMBERS = ("ponumber", "pono", "po", "purchaseorder", "orderno")

INPUTS: dict[str, InputSpec] = {
    "sales": InputSpec(
        _columns(
            (*KEYS, "order_id", "line_id", "status", "unit", "product_name", "store_name"),
            "date release_date cancelled_on",
            "units revenue price line_discount order_discount",
        ),
        ("date",),
        aliases={"date": _FISCAL_DATES},
    ),
    "stores": InputSpec(
        _columns(
            (
                "store_id",
                "region",
                "store_type",
                "like_store_id",
                "replaces_store_id",
                "supplied_by",
                "store_name",
                "address",
            ),
            "opened_on closed_on",
            " ".join(_TRANSIT),
        ),
        ("store_id",),
        "attributes",
        dispensable=_TRANSIT,
        aliases={"store_name": ("name",)},
    ),
    "products": InputSpec(
        _columns(
            ("product_id", "category", "brand", "like_product_id", "replaces_product_id"),
            "launched_on discontinued_on",
            "unit_cost unit_price shortage_cost holding_cost shelf_life_days",
        )
        | _columns(("product_name", "supplier_product_id", "buying_unit"), numbers="reorder")
        | _TERMS,
        ("product_id",),
        "attributes",
        dispensable=("discontinued_on", "shelf_life_days", "reorder", *_TERMS),
        aliases={"product_name": ("name",)},
    ),
    "plans": _DRIVERS,
    "scenarios": InputSpec(
        _columns(("scenario", *KEYS), "date"),
        ("scenario", "date"),
        "drivers",
        aliases={"date": DRIVER_DATE_NAMES},
    ),
    "signals": _DRIVERS,
    "events": InputSpec(
        _columns(("name", *KEYS), "start_date end_date"), ("name", "start_date"), names_levels=True
    ),
    "stock": InputSpec(
        _columns((*KEYS, "unit"), "counted_on expires_on", "on_hand on_order reserved") | _TERMS,
        ("on_hand",),
        dispensable=("counted_on", "expires_on", *_TERMS),
        aliases={"counted_on": _COUNT_DATES},
    ),
    "deliveries": InputSpec(
        _columns(
            (*KEYS, "order_number", "status", "unit"),
            "date cancelled_on",
            "units received_units cancelled_units",
        ),
        ("date", "units"),
    ),
    "suppliers": InputSpec(
        _columns(("supplier",)) | _SUPPLIER_TERMS,
        ("supplier",),
        dispensable=tuple(_SUPPLIER_TERMS),
    ),
    "receipts": InputSpec(
        _columns(
            ("supplier", "product_id", "store_id", "order_number", "unit"),
            "ordered_on received_on",
            "units",
        ),
        ("received_on",),
        # An order that is still open has no day of receipt.
        dispensable=("received_on",),
        aliases={"order_number": _ORDER_NUMBERS},
    ),
    "sent_orders": InputSpec(
        _columns(
            ("order_number", *KEYS, "supplier", "status", "unit"),
            "ordered_on expected_on",
            "units received_units",
        ),
        ("order_number", "ordered_on", "units"),
        # Those of order_lines.csv and purchase_orders.xlsx, and then those that ERPs use.
        aliases={
            "order_number": (*_ORDER_NUMBERS, "number"),
            "ordered_on": ("orderdate", "podate", "date"),
            "expected_on": ("arriveson", "expecteddate", "duedate", "deliverydate", "eta"),
            "supplier": ("source", "vendor"),
            "store_id": ("destination", "deliverto"),
            "units": ("quantity", "orderquantity", "qty", "qtyordered", "orderedqty"),
            "received_units": ("received", "qtyreceived", "receivedqty", "receivedquantity"),
        },
        blank_is_zero=("units",),
    ),
    "units_of_measure": InputSpec(
        _columns(("unit", "product_id"), numbers="base_units"), ("unit", "base_units")
    ),
    "components": InputSpec(
        _columns(("product_id", "component_id"), numbers="quantity"),
        ("product_id", "component_id", "quantity"),
    ),
    "price_breaks": InputSpec(
        _columns(("product_id",), numbers="min_units unit_cost"),
        ("product_id", "min_units", "unit_cost"),
    ),
    "supplier_closures": InputSpec(
        _columns(("supplier",), "start_date end_date"), ("supplier", "start_date", "end_date")
    ),
    "overrides": InputSpec(
        _columns((*KEYS, "reason"), "date made_on", "forecast"),
        ("date", "forecast", "made_on"),
        aliases={"date": _FISCAL_DATES},
        names_levels=True,
    ),
    "outside_forecasts": InputSpec(
        _columns(("forecaster", *KEYS), "date made_on", "forecast"),
        ("forecaster", "date", "forecast", "made_on"),
    ),
}


def plain_name(name: str) -> str:
    """A column name without the case, spaces and separators that never need mapping."""
    return "".join(
        character
        for character in name.casefold()
        if character not in "_-" and not character.isspace()
    )


#: `shelfcast order` reads these again.
ORDER_INPUTS: tuple[InputName, ...] = (
    "stores", "products", "stock", "deliveries", "suppliers", "sent_orders", "receipts", "overrides",
    "components", "price_breaks", "supplier_closures",
)  # fmt: skip
#: The model that reads each input, in the order in which they are read.
READ_BY: dict[InputName, str] = {
    **dict.fromkeys(("sales", "units_of_measure"), "raw_sales"),
    **dict.fromkeys(ORDER_INPUTS, "raw_terms"),
    **dict.fromkeys(
        ("plans", "scenarios", "signals", "events", "outside_forecasts"), "raw_drivers"
    ),
}
RAW_SCHEMA = "shelfcast_raw"
