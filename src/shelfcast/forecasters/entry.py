"""What a forecaster says about itself, for the backtest and the ensemble."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from shelfcast.core import Forecast, Panel
from shelfcast.core.families import GROUPS
from shelfcast.forecasters.protocol import Fitted, Forecaster, Params
from shelfcast.forecasters.shared.parameters import Parameter
from shelfcast.settings import Parallelism

PACKAGE = "shelfcast.forecasters"
DRIVERS = ("plans", "events", "signals")


@dataclass(frozen=True)
class Text:
    """A parameter that names something. It is never tuned."""

    default: str

    def unmet_need(self, value: object) -> str | None:
        return None if isinstance(value, str) and value.strip() else "a name"


@dataclass(frozen=True)
class Entry:
    #: "module:function" within this package. It is a name, so that it can be sent to a worker.
    path: str
    parameters: Mapping[str, Parameter | Text] = field(default_factory=dict)
    library: str | None = None
    #: The groups of features that it is given. The rest are never loaded.
    feature_groups: Collection[str] = GROUPS
    #: Forecast a series' sub-series and add them up, where the plans are that fine. These are also the
    #: forecasters that try the scenarios.
    on_subseries: bool = False
    #: Fit one series at a time, and only the biggest.
    per_series: bool = False
    parallelism: Parallelism = "threads"
    #: Its weight in the ensemble before there is any evidence.
    prior_weight: float = 0.0
    #: "module:function" that settles further parameters once for each tuning group.
    prepare_path: str | None = None
    #: It finds a series' own season, peaks, steps and growth, so it leads where there are any.
    adapts: bool = False
    #: It repeats one year's accidents, so the ensemble leaves it out beside any that `adapts`.
    replays_last_year: bool = False
    #: "module:function" that trains it and gives a `Fitted`. It is then trained once, on a sample,
    #: and not on each partition.
    learn_path: str | None = None
    #: It also forecasts the slow movers.
    on_slow_movers: bool = False
    #: Without this, `Panel.level` is not loaded.
    uses_level: bool = True
    #: Even a feature that is zero throughout sways it, as it does a network's first weights.
    reads_blanks: bool = False
    #: It runs unless the `forecasters` setting says otherwise.
    is_standard: bool = False
    #: Without this, it runs only when it is named.
    is_in_all: bool = True
    #: What pip calls its library, if that differs.
    distribution: str | None = None
    #: "module:function" that finds the files that it needs, or raises a `UserError`. What it returns
    #: joins the parameters, and so the fingerprint of each fit.
    resources_path: str | None = None
    #: The full names of the classes that its `Fitted` is made of. With them, it is kept between builds.
    model_classes: Collection[str] = ()

    @property
    def defaults(self) -> Params:
        return {name: parameter.default for name, parameter in self.parameters.items()}

    @property
    def is_installed(self) -> bool:
        return self.library is None or find_spec(self.library) is not None

    def revision(self) -> str | None:
        """What its numbers depend on, besides Shelfcast's own code and libraries."""
        return None

    def load(self) -> Forecaster:
        forecaster: Forecaster = _imported(self.path)
        return forecaster

    def forecast(self, params: Params, history: Panel, explain: bool) -> Forecast:
        return self.load()(history, params, explain)

    def learn(self, history: Panel, params: Params) -> Fitted:
        assert self.learn_path is not None
        fitted: Fitted = _imported(self.learn_path)(history, params)
        return fitted

    def with_resources(self, params: Params) -> Params:
        if self.resources_path is None:
            return params
        return {**params, **_imported(self.resources_path)(params)}

    def prepare(self, history: Panel, params: Params) -> Params:
        if self.prepare_path is None:
            return params
        return {**params, **_imported(self.prepare_path)(history, params)}


def _imported(path: str) -> Callable[..., Any]:
    module, _, name = path.partition(":")
    function: Callable[..., Any] = getattr(import_module(f"{PACKAGE}.{module}"), name)
    return function
