"""Every forecaster, with what the backtest needs to know about it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from shelfcast.families import GROUPS
from shelfcast.forecasters.protocol import Fitted, Forecaster, Parallelism, Params
from shelfcast.forecasters.shared.parameters import Parameter, count, positive
from shelfcast.panel import Panel
from shelfcast.settings import Settings


@dataclass(frozen=True)
class Entry:
    #: "module:function" within this package, imported only when it is used.
    path: str
    parameters: dict[str, Parameter] = field(default_factory=dict)
    library: str | None = None
    #: The groups of features that it is given. The rest are never loaded.
    feature_groups: Collection[str] = GROUPS
    #: Forecast a series' parts and add them up, where the plans are that fine. These are also the
    #: forecasters that try the scenarios.
    on_parts: bool = False
    #: Fit one series at a time, and only the biggest.
    per_series: bool = False
    parallelism: Parallelism = "threads"
    #: Its weight in the ensemble before there is any evidence.
    prior_weight: float = 0.0
    #: "module:function" that settles further parameters once for each tuning group.
    prepare_path: str | None = None
    #: It finds a series' own season, peaks, steps and growth, so it leads where there are any.
    adapts: bool = False
    #: "module:function" that trains it and gives a `Fitted`. It is then trained once, on a sample,
    #: and not on each pool.
    learn_path: str | None = None
    #: It also forecasts the slow movers.
    on_slow_movers: bool = False
    #: Without this, `Panel.level` is not loaded.
    uses_level: bool = True
    #: Even a feature that is zero throughout sways it, as it does a network's first weights.
    reads_blanks: bool = False

    @property
    def defaults(self) -> Params:
        return {name: parameter.default for name, parameter in self.parameters.items()}

    @property
    def is_installed(self) -> bool:
        return self.library is None or find_spec(self.library) is not None

    def load(self) -> Forecaster:
        forecaster: Forecaster = _imported(self.path)
        return forecaster

    def learn(self, history: Panel, params: Params) -> Fitted:
        assert self.learn_path is not None
        fitted: Fitted = _imported(self.learn_path)(history, params)
        return fitted

    def prepare(self, history: Panel, params: Params) -> Params:
        return (
            {**params, **_imported(self.prepare_path)(history, params)}
            if self.prepare_path
            else params
        )


def _imported(path: str) -> Callable[..., Any]:
    module, _, name = path.partition(":")
    function: Callable[..., Any] = getattr(import_module(f"shelfcast.forecasters.{module}"), name)
    return function


DRIVERS = ("plans", "events", "signals")
FOREST = {
    "trees": count(40),
    "min_samples_leaf": count(5, 2, 50),
    "max_features": positive(0.2, 0.1, 0.7, most=1),
    "rows": count(10_000),
}
NETWORK = {
    "layers": count(1, 1, 3, most=3),
    "units": count(24, 8, 64),
    "dropout": Parameter(0.1, (0.0, 0.4), (0, 0.9)),
    "learning_rate": positive(0.01, 0.002, 0.02),
    "epochs": count(20),
    "windows": count(8_000),
}

CATALOGUE = {
    "naive": Entry("baselines:naive", feature_groups=(), uses_level=False, on_slow_movers=True),
    "seasonal_naive": Entry("baselines:seasonal_naive", feature_groups=(), uses_level=False),
    "mean": Entry("baselines:mean", feature_groups=(), uses_level=False),
    "ets": Entry(
        "ets:forecast",
        {
            "damping": positive(0.85, 0.6, 0.98, most=1),
            "max_smoothing": positive(0.8, 0.15, 0.95, most=1),
        },
        feature_groups=(),
        uses_level=False,
        prior_weight=0.7,
        adapts=True,
    ),
    "linear": Entry(
        "linear:forecast",
        {
            "shrinkage": positive(1.0, 0.2, 5.0),
            "half_life_years": positive(2.0, 0.5, 6.0),
        },
        feature_groups=DRIVERS,
        on_parts=True,
        prior_weight=2.0,
        uses_level=False,
        adapts=True,
    ),
    "random_forest": Entry(
        "forest:forecast", FOREST, on_parts=True, prior_weight=0.05, learn_path="forest:learn"
    ),
    "xgboost": Entry(
        "boosting:forecast",
        {
            "trees": count(150, 100, 500),
            "learning_rate": positive(0.095, 0.02, 0.15, most=1),
            "max_depth": count(6, 3, 10),
            "min_child_weight": positive(8.0, 2.0, 100.0),
            "colsample": positive(0.5, 0.2, 1.0, most=1),
            "features": count(44),
            "rows": count(150_000),
        },
        library="xgboost",
        on_parts=True,
        prior_weight=0.65,
        learn_path="boosting:learn",
    ),
    "sarimax": Entry(
        "sarimax:forecast",
        {"harmonics": Parameter(3, (1, 5), (0, 5)), "max_order": count(2, 1, 3, most=5)},
        library="statsmodels",
        feature_groups=DRIVERS,
        per_series=True,
        parallelism="processes",
        prior_weight=0.1,
        prepare_path="sarimax:choose_order",
    ),
    "prophet": Entry(
        "prophet:forecast",
        {
            "changepoint_prior_scale": positive(0.05, 0.002, 0.5),
            "seasonality_prior_scale": positive(1.0, 0.02, 10.0),
            "holidays_prior_scale": positive(0.3, 0.02, 10.0),
        },
        library="prophet",
        feature_groups=DRIVERS,
        per_series=True,
        parallelism="processes",
        prior_weight=0.1,
    ),
    "mlp": Entry(
        "mlp:forecast",
        {
            "layers": count(2, 1, 3, most=5),
            "units": count(64, 16, 128),
            "alpha": positive(0.1, 0.001, 3.0),
            "learning_rate": positive(0.002, 0.0005, 0.01),
            "epochs": count(12),
            "rows": count(100_000),
        },
        on_parts=True,
        prior_weight=0.3,
        learn_path="mlp:learn",
    ),
    "lstm": Entry(
        "lstm:forecast",
        NETWORK,
        "tensorflow",
        parallelism="none",
        reads_blanks=True,
        prior_weight=0.1,
    ),
    "lstm_rf": Entry(
        "lstm_rf:forecast",
        NETWORK | FOREST,
        "tensorflow",
        parallelism="none",
        reads_blanks=True,
        prior_weight=0.1,
    ),
}
PRESETS = {
    "standard": ["naive", "seasonal_naive", "mean", "ets", "linear", "random_forest", "xgboost"],
    "all": list(CATALOGUE),
}
YARDSTICKS = ("naive", "mean")


def chosen_forecasters(settings: Settings) -> list[str]:
    """Those asked for, without the yardsticks. The ensemble is implied."""
    installed = [name for name in PRESETS["all"] if CATALOGUE[name].is_installed]
    presets = PRESETS | {"all": installed}
    names = (name for item in _asked_for(settings) for name in presets.get(item, [item]))
    return [name for name in dict.fromkeys(names) if name != "ensemble"] or ["naive"]


def left_out_of_all(settings: Settings) -> list[str]:
    """Those that `all` stands for, but that are not installed."""
    if "all" not in _asked_for(settings):
        return []
    return [name for name in PRESETS["all"] if not CATALOGUE[name].is_installed]


def _asked_for(settings: Settings) -> list[str]:
    asked = settings.forecasters
    return [asked] if isinstance(asked, str) else asked


def running_forecasters(settings: Settings) -> list[str]:
    wanted = {*YARDSTICKS, *chosen_forecasters(settings)}
    return [name for name in CATALOGUE if name in wanted]
