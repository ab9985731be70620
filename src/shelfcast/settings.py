"""What each setting may be. The defaults live in macros/settings/setting.sql."""

import os
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from shelfcast.errors import UserError

Grain = Literal["day", "week", "month"]
Key = Literal["store_id", "region", "channel", "category", "product_id"]
InputName = Literal[
    "sales", "stores", "products", "plans", "signals", "events", "stock", "overrides",
    "outside_forecasts",
]  # fmt: skip
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
Count = Annotated[int, Field(strict=True, ge=0)]
Positive = Annotated[int, Field(strict=True, ge=1)]
Amount = Annotated[float, Field(strict=True, ge=0, allow_inf_nan=False)]
Share = Annotated[float, Field(strict=True, ge=0, le=1)]
Flag = Annotated[bool, Field(strict=True)]
Params = dict[str, Any]


class Checked(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)


class Formats(Checked):
    """How to read what a file leaves ambiguous."""

    date_format: str | None = None
    decimal_mark: Literal[".", ","] | None = None
    encoding: str | None = None


class InputSource(Formats):
    path: str | None = None
    sheet: str | None = None
    model: str | None = None
    table: str | None = None
    database: str | None = None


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


class Settings(Formats):
    is_demo: bool
    input_models: dict[str, str]

    data_dir: str | None
    inputs: dict[InputName, InputSource | str]
    columns: dict[InputName, dict[str, str | float | None]]
    max_rejected_share: Share
    max_data_age_days: Count | None
    as_of: date | None

    series_keys: Annotated[list[Key], Field(min_length=1)]
    measure: Literal["units", "revenue", "orders"]
    grain: Grain
    sales_grain: Grain | None
    week_start: Weekday
    missing_periods: Literal["zero", "unknown"]

    exclude_statuses: list[str]
    exclude_channels: list[str]
    max_order_value: Amount | None
    min_history: Positive
    still_trading_only: Flag
    smooth_spikes: Flag
    spike_deviations: Amount

    country: str | None
    event_rules_seed: str | None
    plan_options: dict[str, DriverOptions]
    signal_options: dict[str, SignalOptions]
    max_parts: Count

    horizon: Annotated[Positive, Field(le=366)]
    backtest_folds: Count
    backtest_step: Positive | None
    backtest_window: Literal["expanding"] | Positive
    warmup_folds: Count
    forecasters: Annotated[list[str], Field(min_length=1)] | str
    forecaster_params: dict[str, Params]
    max_series_per_forecaster: Positive
    store_clusters: Positive | None
    tuning_trials: Count
    tuning_search: Literal["tpe", "random", "grid"]
    tune_by: str
    studies: list[Literal["drivers", "grouping", "smoothing"]]

    review_period: Positive
    lead_time: Count
    service_level: Annotated[float, Field(strict=True, gt=0, lt=1)]
    inventory_scenarios: list[Scenario]
    shortage_cost: Amount
    holding_cost: Amount
    one_off_cost: Amount
    capacity: Amount | None
    unit_price: Amount
    max_cost_share: Share

    workers: Positive | None
    dask_scheduler: str | None
    memory_limit: Annotated[str, Field(pattern=r"^\d+(\.\d+)? ?[MGT]i?B$")] | None
    publish_dir: Annotated[str, Field(min_length=1)]
    marts_schema: str

    @property
    def worker_count(self) -> int:
        usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
        return self.workers or (len(usable) if usable else os.cpu_count() or 1)

    @property
    def window(self) -> int | None:
        """Periods that a fit may train on; None for all of them."""
        return None if self.backtest_window == "expanding" else self.backtest_window


def parse_settings(declared: dict[str, Any]) -> Settings:
    try:
        return Settings.model_validate(declared)
    except ValidationError as error:
        # A union reports once for each of its members; the first says enough.
        problems: dict[object, str] = {}
        for detail in error.errors():
            problems.setdefault(detail["loc"][0], _plain(detail))
        raise UserError("\n".join(problems.values())) from None


def _plain(detail: ErrorDetails) -> str:
    path = [str(part) for part in detail["loc"] if isinstance(part, str)]
    name = ".".join(part for part in path if "[" not in part and part != "InputSource")
    if detail["type"] == "extra_forbidden":
        return f"Setting {name} does not exist. docs/settings.md lists those that do."
    if detail["type"] == "missing":
        return f"Setting {name} is missing. Add it."
    allowed = detail["msg"].replace("Input should", "it should")
    if name == "backtest_window":
        allowed = "it should be 'expanding' or a number of periods"
    if name == "memory_limit":
        allowed = "it should be a size such as 3GB"
    return f"Setting {name} is {detail['input']!r}, but {allowed[0].lower()}{allowed[1:]}."
