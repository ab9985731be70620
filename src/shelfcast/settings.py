"""Every setting: its type, its default and its meaning.

`make generate` copies these to the dbt macros and to docs/settings.md.
"""

import json
from contextlib import suppress
from datetime import date
from typing import Annotated, Any, Literal, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
)
from pydantic_core import ErrorDetails

from shelfcast.errors import UserError

Grain = Literal["day", "week", "month"]
Key = Literal["store_id", "region", "channel", "category", "product_id"]
InputName = Literal[
    "sales", "stores", "products", "plans", "scenarios", "signals", "events", "stock",
    "deliveries", "overrides", "outside_forecasts", "suppliers", "receipts", "sent_orders",
    "units_of_measure", "components", "price_breaks", "supplier_closures",
]  # fmt: skip
INPUT_NAMES: tuple[InputName, ...] = get_args(InputName)
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
WEEKDAYS: tuple[str, ...] = get_args(Weekday)
Count = Annotated[int, Field(strict=True, ge=0)]
Positive = Annotated[int, Field(strict=True, ge=1)]
Amount = Annotated[float, Field(strict=True, ge=0, allow_inf_nan=False)]
Share = Annotated[float, Field(strict=True, ge=0, le=1)]
Chance = Annotated[float, Field(strict=True, gt=0, lt=1)]
Flag = Annotated[bool, Field(strict=True)]
Variable = Annotated[str, Field(pattern=r"^[A-Za-z_]\w*$")]
Size = Annotated[str, Field(pattern=r"^\d+(\.\d+)? ?[MGT]i?B$")]
FunctionPath = Annotated[str, Field(pattern=r"^\w+(\.\w+)*:\w+$")]
Params = dict[str, Any]
#: Values of one column. True and false stand for any way of writing yes and no.
Choices = Annotated[list[Flag | str], Field(min_length=1)] | Flag | str
#: How a forecaster's fits are best spread over one machine's cores.
Parallelism = Literal["threads", "processes", "none"]


def setting(default: Any, meaning: str, *, unset: str = "") -> Any:
    """`unset` tells the manual what a default of None amounts to."""
    return Field(default, description=meaning, json_schema_extra={"unset": unset})


def _listed(given: object) -> object:
    return given if isinstance(given, list) else [given]


class Checked(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)

    @field_validator("*", mode="wrap")
    @classmethod
    def _as_meant(cls, given: object, check: ValidatorFunctionWrapHandler) -> Any:
        """A value that does not fit as it stands is taken by its plain meaning, if it has one."""
        readings = [given, _plain_meaning(given)]
        # With a comma it could be one item or several.
        if isinstance(given, str) and "," not in given:
            readings += [[each] for each in readings]
        for reading in readings:
            with suppress(ValidationError):
                return check(reading)
        return check(given)


def _plain_meaning(given: object) -> object:
    """Whatever its case and quotes. dbt's env_var gives every value as text."""
    match given:
        case list():
            return list(map(_plain_meaning, given))
        case dict():
            return {key: _plain_meaning(each) for key, each in given.items()}
        case float() if given.is_integer():
            return int(given)
        case str():
            text = given.strip().lower()
            with suppress(ValueError):
                if text.endswith("%"):
                    return float(text[:-1]) / 100
                if isinstance(value := json.loads(text), int | float):
                    return _plain_meaning(value)
            return text
    return given


class Formats(Checked):
    """How to read what a file leaves ambiguous."""

    date_format: str | None = setting(None, 'Such as `"%d/%m/%Y"`', unset="detected")
    decimal_mark: Literal[".", ","] | None = setting(None, '`"."` or `","`', unset="detected")
    encoding: str | None = setting(
        None, "Of text files, such as `cp1252`. A byte-order mark wins over it.", unset="UTF-8"
    )
    time_zone: str | None = setting(
        None, "The shops' clock, such as `America/Chicago`, for stamps in UTC"
    )


class InputSource(Formats):
    path: str | list[str] | None = None
    sheet: str | None = None
    model: str | None = None
    table: str | None = None
    database: str | None = None
    #: For `table` in an Iceberg catalog.
    catalog: str | None = None
    #: For `table` or `query` in a database.
    connection: Variable | None = None
    query: str | None = None
    #: By the file's own column: the values of the rows that count, and of those that do not.
    keep: dict[str, Choices] = {}
    drop: dict[str, Choices] = {}
    #: The keys that headings above the rows stand for, the outermost first.
    headings: list[Literal[Key, "ignore"]] = []
    #: The file leaves a quantity of zero blank.
    blank_is_zero: Flag = False

    @property
    def paths(self) -> list[str]:
        return [self.path] if isinstance(self.path, str) else self.path or []


class DriverOptions(Checked):
    """How a plan or signal column, or every column of a file, is to be taken."""

    aggregate: Literal["mean", "sum", "min", "max"] | None = None
    grain: Literal["day", "week", "month", "quarter"] | None = None
    ignore: Flag = False
    store_id: str | None = None
    region: str | None = None
    channel: str | None = None
    category: str | None = None
    product_id: str | None = None


class SignalOptions(DriverOptions):
    delay_days: Count | None = None


class Scenario(Checked):
    review_period: Positive
    lead_time: Count


class StoreTransfers(Checked):
    #: An attribute of the stores, which both must share.
    within: str | None = None
    days: Annotated[Count, Field(le=90)] = 2
    cost_per_unit: Amount = 0


class FiscalCalendar(Checked):
    pattern: Literal["4-4-5", "4-5-4", "5-4-4", "13x4"]
    year_end_month: Annotated[Positive, Field(le=12)]
    #: The year ends with the week that ends nearest to that month's end, or last in it.
    year_end: Literal["nearest", "last"]


#: The National Retail Federation's, whose weeks start on Sunday.
NRF = FiscalCalendar(pattern="4-5-4", year_end_month=1, year_end="nearest")


class Reading(Formats):
    data_dir: str | None = setting(None, "The folder of inputs, or an `s3://` address")
    inputs: dict[InputName, InputSource | str] = setting(
        {},
        "Another source for an input: a path, glob, list of those, sheet, dbt model, table or database query; "
        "and [which of its rows count](inputs.md#which-rows-count)",
    )
    columns: dict[InputName, dict[str, str | float | None]] = setting(
        {}, "Your names for our columns: `{sales: {date: Sold At}}`"
    )
    sales_grain: Grain | None = setting(
        None,
        "What one sales row covers: `day` (till lines too), `week` or `month`",
        unset="detected",
    )
    as_of: date | None = setting(
        None, "The last day that the sales cover. Later sales are excluded.", unset="from the data"
    )
    max_data_age_days: Count | None = setting(
        None, "Stop if the newest sale is older than this today"
    )
    max_rejected_share: Share = setting(0.01, "Stop if more of an input's rows cannot be read")
    plan_options: dict[str, DriverOptions] = setting(
        {}, "The scope, aggregation and grain of a plan, by column or file"
    )
    signal_options: dict[str, SignalOptions] = setting({}, "The same for a signal, and its delay")
    country: str | None = setting(
        None,
        "Public holidays: an ISO code such as `US`, or `DE-BY` with a subdivision. A store's own `country` wins.",
    )
    event_rules_seed: str | None = setting(None, "The name of your own seed of retail event rules")


class Subject(Checked):
    series_keys: Annotated[list[Key], Field(min_length=1)] = setting(
        ["store_id", "category"], "Any of `store_id`, `region`, `channel`, `category`, `product_id`"
    )
    measure: Literal["units", "revenue", "orders"] = setting(
        "units",
        "`units`, `revenue` or `orders`. An order counts once in each series that it touches.",
    )
    grain: Grain = setting(
        "week", "`day`, `week` or `month`, which is the fiscal period if there is one"
    )
    week_start: Weekday = setting(
        "monday", "Weeks are keyed by their first day, so week 53 is like any other"
    )
    fiscal_calendar: FiscalCalendar | Literal["nrf"] | None = setting(
        None,
        "A [retail calendar](calendars.md): `nrf`, or `{pattern: 4-4-5, year_end_month: 12, year_end: nearest}`",
        unset="the usual months",
    )
    total_levels: list[Annotated[str, Field(min_length=1)]] = setting(
        [],
        "Attributes of products or stores to give totals by, such as `[department, banner]`",
    )
    horizon: Annotated[Positive, Field(le=366)] = setting(4, "Periods ahead, up to 366")
    missing_periods: Literal["zero", "unknown"] = setting(
        "zero", "A period with no lines, after a series' first: `zero` or `unknown`"
    )
    exclude_statuses: list[str] = setting(
        ["cancelled", "canceled", "void", "voided"], "Leave out lines with these, in any case"
    )
    exclude_channels: list[str] = setting([], "Leave out these channels, in any case")
    max_order_value: Amount | None = setting(
        None, "Leave out whole orders whose revenue is above this"
    )
    min_history: Positive = setting(1, "Forecast only series with this many periods")
    still_trading_only: Flag = setting(
        False, "Leave out inactive series instead of forecasting zero"
    )
    cap_freak_values: Flag = setting(
        True, "Cap typos and one-off bursts in what is learned from. They still count as sold."
    )
    smooth_spikes: Flag = setting(
        False, "Cap every spike in what the forecasters train on. Scores always use real sales."
    )
    spike_deviations: Amount = setting(
        3,
        "The cap, in standard deviations above the mean of the 28 days, 8 weeks or 8 months before",
    )


class Forecasting(Checked):
    forecasters: Annotated[list[str], Field(min_length=1)] | str = setting(
        "standard",
        "`standard`, a list, or `all` that are installed but `chronos`. `naive` and `mean` always run, as baselines.",
    )
    own_forecasters: dict[str, FunctionPath] = setting(
        {},
        'Forecasters of [your own](python.md), which always run: `{name: "module:function"}`',
    )
    forecaster_params: dict[str, Params] = setting(
        {}, "Fixed parameters: `{xgboost: {max_depth: 4}}`. The others keep their defaults."
    )
    backtest_folds: Count = setting(4, "Scored folds. The last ends on the last whole period.")
    backtest_step: Positive | None = setting(
        None, "Periods between their origins", unset="the horizon"
    )
    backtest_window: Literal["expanding"] | Positive = setting(
        "expanding", "Or the number of periods that each fit trains on"
    )
    warmup_folds: Count = setting(
        3, "Unscored folds that give the first scored one its weights and intervals"
    )
    max_series_per_forecaster: Positive = setting(
        200, "`sarimax`, `prophet` and `chronos` take only this many of the biggest series"
    )
    min_learned_series: Positive = setting(
        10_000,
        "Every forecaster runs on this many of the biggest series, and on all that sell at least every other "
        "week or month. The rest are slow movers.",
    )
    max_parts: Count = setting(
        50_000, "Forecast by product, where the plans are that fine, up to this many parts"
    )
    tuning_trials: Count = setting(0, "Trials for each forecaster and group")
    tuning_search: Literal["tpe", "random", "grid"] = setting("tpe", "`tpe`, `random` or `grid`")
    tune_by: str = setting("all", "`all`, `cluster` or a store attribute with up to 30 values")
    store_clusters: Positive | None = setting(
        None, "The number of store clusters", unset="by silhouette"
    )
    full_evidence: bool = setting(
        False,
        "Whether every forecaster gets quantiles in its backtests, and is replayed",
    )
    studies: list[Literal["drivers", "grouping", "smoothing"]] = setting(
        [], "Any of `drivers`, `grouping`, `smoothing`"
    )


class Replenishment(Checked):
    review_period: Positive = setting(2, "Periods from one order to the next")
    lead_time: Count = setting(2, "Periods from an order to its arrival")
    lead_time_days: Count | None = setting(None, "The same in days, in its place")
    service_level: Chance | dict[Literal["A", "B", "C"], Chance] | Literal["cost"] | None = setting(
        None,
        "The share of review cycles that should see no stock-out; or one for each ABC class, as "
        "`{A: 0.98, B: 0.95, C: 0.9}`; or `cost`, for the least expected cost",
        unset="0.95, or `cost` for fresh goods with a margin",
    )
    order_budget: Amount | None = setting(
        None, "The most that today's orders to suppliers may cost", unset="no limit"
    )
    store_transfers: StoreTransfers | None = setting(
        None,
        "Move surplus between stores before buying: "
        "`{within: region, days: 2, cost_per_unit: 0.1}`",
        unset="none",
    )
    order_only: dict[
        Literal["supplier", "store_id"], Annotated[list[str], BeforeValidator(_listed)]
    ] = setting(
        {},
        "Plan only these anew, and leave other lines as they were published: "
        "`{supplier: [Northwind], store_id: [S01]}`",
    )
    inventory_scenarios: list[Scenario] = setting(
        [], "More to simulate the textbook policies with: `[{review_period: 1, lead_time: 3}]`"
    )
    shortage_cost: Amount | None = setting(
        None, "For each lost unit that has no margin of its own", unset="not known"
    )
    holding_rate: Amount = setting(0.25, "A year's holding, as a share of `unit_cost`")
    holding_cost: Amount | None = setting(
        None, "In its place: for each unit above capacity, each period"
    )
    capacity: Amount | None = setting(
        None, "Units that a series can hold without a `holding_cost`", unset="mean demand"
    )
    one_off_cost: Amount = setting(0, "The cost of forecasting at all")
    unit_price: Amount | None = setting(
        None, "Used where neither the products nor the sales give a price"
    )
    max_cost_share: Share = setting(
        0.05, "Forecasting pays if the cost is within this share of revenue"
    )


class Running(Checked):
    workers: Positive | None = setting(
        None,
        "Fits that run at once. The forecasts do not depend on it.",
        unset="all cores, or a container's share",
    )
    dask_scheduler: str | None = setting(
        None, "The address of a Dask scheduler, for its workers to take the pools"
    )
    memory_budget: Size | None = setting(
        None,
        "What the whole build may use, Python included. The forecasts do not depend on it.",
        unset="80% of the machine's or container's",
    )
    memory_limit: Size | None = setting(
        None,
        "DuckDB's part of that. It spills to disk past this.",
        unset="the profile's 2GB, or a third of the budget if that is less",
    )
    work_dir: Annotated[str, Field(min_length=1)] | None = setting(
        None,
        "A folder for kept fits, and for what Dask's workers read and write. It is safe to delete.",
        unset="beside the warehouse, as `shelfcast.work`",
    )
    publish_dir: Annotated[str, Field(min_length=1)] = setting(
        "published", "Where a green build publishes: a folder, or an `s3://` address"
    )
    publish_connection: Variable | None = setting(
        None,
        "The environment variable with the address of a database to publish to as well",
    )
    hold_on: list[str] | None = setting(
        None,
        "The findings that [hold a publication](guides/operations.md#deal-with-a-held-build). `[]` holds none.",
        unset="a `plan_jump`, or a fault in over a fifth of the forecast",
    )
    kept_sets: Annotated[Positive, Field(ge=2)] = setting(
        4, "How many published sets to keep, the current one included, for rolling back"
    )
    marts_schema: Annotated[str, Field(min_length=1)] = setting(
        "marts", "The other schemas start with `shelfcast_`"
    )
    define_metrics: Flag | Literal["without_time_spine"] | None = setting(
        None,
        "Whether to define the [metrics](guides/analyst.md#use-the-metrics). "
        "A project with its own time spine sets `without_time_spine`.",
        unset="true in a checkout, and false as a package",
    )


#: The sections of docs/settings.md.
SECTIONS = (Reading, Subject, Forecasting, Replenishment, Running)


class Settings(Running, Replenishment, Forecasting, Subject, Reading):
    # The dbt project works these two out; they are not vars.
    is_demo: bool = False
    input_models: dict[str, str] = Field(default_factory=dict)

    @property
    def worker_count(self) -> int:
        import joblib  # unlike os, it knows a container's share of the processors

        return self.workers or int(joblib.cpu_count())

    @property
    def period_word(self) -> str:
        """What a period is called in a message."""
        return "fiscal period" if self.fiscal_calendar and self.grain == "month" else self.grain

    @property
    def window(self) -> int | None:
        """Periods that a fit may train on; None for all of them."""
        return None if self.backtest_window == "expanding" else self.backtest_window


#: Pydantic puts these in the path of an error.
_TYPE_NAMES = (InputSource.__name__, FiscalCalendar.__name__, StoreTransfers.__name__)


DEMO_DEFAULTS = {
    "forecasters": "all",
    "country": "US",
    "store_transfers": {"within": "region", "days": 2, "cost_per_unit": 0.5},
    "inventory_scenarios": [
        {"review_period": 1, "lead_time": 1},
        {"review_period": 4, "lead_time": 0},
    ],
}


def parse_settings(given: dict[str, Any]) -> Settings:
    defaults = DEMO_DEFAULTS if given.get("is_demo") else {}
    if _plain_meaning(given.get("fiscal_calendar")) == "nrf":
        defaults = defaults | {"week_start": "sunday"}
    try:
        return Settings.model_validate(defaults | given)
    except ValidationError as error:
        # A union reports once for each of its members; the first says enough.
        problems: dict[object, str] = {}
        for detail in error.errors():
            problems.setdefault(detail["loc"][0], _plain(detail))
        raise UserError("\n".join(problems.values())) from None


def _plain(detail: ErrorDetails) -> str:
    path = [str(part) for part in detail["loc"] if isinstance(part, str)]
    name = ".".join(part for part in path if "[" not in part and part not in _TYPE_NAMES)
    if detail["type"] == "extra_forbidden":
        return f"Setting {name} does not exist. docs/settings.md lists those that do."
    if detail["type"] == "missing":
        return f"Setting {name} is missing. Add it."
    if path[:1] == ["service_level"]:
        return (
            f"Setting service_level has {detail['input']!r}, but it should be a number between 0 and 1, "
            "such a number for each of the classes A, B and C, or 'cost'."
        )
    allowed = detail["msg"].replace("Input should", "it should")
    if name == "backtest_window":
        allowed = "it should be 'expanding' or a number of periods"
    if path[:1] == ["own_forecasters"]:
        allowed = 'it should give each name a function, as in {flat: "our_models:flat"}'
    if name == "fiscal_calendar":
        allowed = "it should be nrf, or give a pattern, a year_end_month and a year_end"
    if name in ("memory_budget", "memory_limit"):
        allowed = "it should be a size such as 3GB"
    return f"Setting {name} is {detail['input']!r}, but {allowed[0].lower()}{allowed[1:]}."
