"""Keeps the import paths and names of earlier releases working. Paths here are within `shelfcast`."""

import sys
import warnings
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

#: A released module, and where it went. That may have moved on in its turn.
MOVED = {
    # Released in 446fbad
    "backtest": "forecasting.backtest",
    "clusters": "forecasting.clusters",
    "demo": "ingest.demo",
    "ensemble": "forecasting.ensemble",
    "events": "forecasting.events",
    "executor": "forecasting.executor",
    "forecasters.explain": "forecasters.shared.explain",
    "forecasters.linear_terms": "forecasters.linear.terms",
    "forecasters.network": "forecasters.shared.network",
    "forecasters.parameters": "forecasters.shared.parameters",
    "forecasters.regressors": "forecasters.shared.regressors",
    "forecasters.ridge": "forecasters.linear.ridge",
    "forecasters.rows": "forecasters.shared.rows",
    "forecasters.tabular": "forecasters.shared.tabular",
    "forecasters.transform": "forecasters.shared.transform",
    "inspection": "cli.inspection",
    "intervals": "forecasting.intervals",
    "inventory": "planning.inventory",
    "marts": "publishing.marts",
    "preflight": "steps.preflight",
    "replenishment": "planning.replenishment",
    "report": "publishing.report",
    "report.content": "publishing.report.content",
    "scaffold": "cli.scaffold",
    "screening": "forecasting.screening",
    "significance": "evidence.significance",
    "steps.groups": "forecasting.groups",
    "summary": "publishing.summary",
    "track_record": "forecasting.track_record",
    "training": "forecasting.training",
    "tuning": "forecasting.tuning",
    # Released in 10f7d41
    "forecasters.shared.shape.recall": "runtime._memo",
    "forecasting": "combining",
    "forecasting.assembly": "combining._stacking",
    "forecasting.backtest": "backtesting._backtester",
    "forecasting.choices": "backtesting._choices",
    "forecasting.clusters": "preparing._clusters",
    "forecasting.dispersion": "combining._dispersion",
    "forecasting.ensemble": "combining._weights",
    "forecasting.events": "preparing._events",
    "forecasting.executor": "runtime._executor",
    "forecasting.extension": "combining._extension",
    "forecasting.figures": "backtesting._statistics",
    "forecasting.fingerprints": "runtime._fingerprints",
    "forecasting.fits": "backtesting._fits",
    "forecasting.freaks": "preparing._freaks",
    "forecasting.groups": "backtesting._tuning_groups",
    "forecasting.intervals": "combining._intervals",
    "forecasting.judgements": "combining._judgements",
    "forecasting.kept": "runtime._cache",
    "forecasting.kernels": "preparing._clusters",
    "forecasting.launches": "combining._launches",
    "forecasting.launches.analogues": "combining._launches.analogues",
    "forecasting.launches.context": "combining._launches.context",
    "forecasting.launches.facts": "combining._launches.facts",
    "forecasting.launches.openings": "combining._launches.openings",
    "forecasting.launches.outlets": "combining._launches.outlets",
    "forecasting.launches.overlay": "combining._launches.overlay",
    "forecasting.launches.products": "combining._launches.products",
    "forecasting.occasions": "preparing._recurring_days",
    "forecasting.parcels": "runtime._transport",
    "forecasting.parts": "backtesting._parts",
    "forecasting.pools": "runtime._pools",
    "forecasting.public_holidays": "preparing._public_holidays",
    "forecasting.sampled": "steps._fitting.sampled",
    "forecasting.screening": "preparing._screening",
    "forecasting.slow_movers": "forecasters._slow_movers",
    "forecasting.states": "combining._states",
    "forecasting.stores": "preparing._store_attributes",
    "forecasting.suspects": "preparing._freak_screen",
    "forecasting.threads": "runtime._threads",
    "forecasting.totals": "combining._totals",
    "forecasting.track_record": "core._outcomes",
    "forecasting.training": "backtesting._training",
    "forecasting.tuning": "backtesting._tuning",
    "forecasting.what_ifs": "backtesting._what_ifs",
    "ingest.sales": "ingest._sales",
    "ingest.text_files": "ingest._text_files",
    "ingest.workbooks": "ingest._workbooks",
    "panel": "core._panel",
    "planning.economics": "planning._needs",
    "planning.orders": "planning._needs",
    "planning.projection": "planning._projection",
    "planning.recommended": "planning._chain_replay",
    "planning.simulation": "planning._replay",
    "planning.stock": "planning._stock",
    "steps.grids": "steps._warehouse.grids",
    "steps.heartbeat": "runtime._heartbeat",
    "steps.judgements": "steps._fitting.members",
    "steps.launches": "steps._warehouse.launches",
    "steps.memory": "runtime._memory",
    "steps.once": "steps._warehouse.once",
    "steps.order_inputs": "steps._warehouse.order_inputs",
    "steps.orders": "steps._ordering",
    "steps.pools": "steps._warehouse.pools",
    "steps.query": "steps._warehouse.query",
    "steps.tables": "steps._warehouse.tables",
    "steps.training_set": "steps._warehouse.source",
    "steps.turns": "runtime._turns",
    "steps.what_ifs": "steps._warehouse.what_ifs",
    "steps.work": "runtime._work_folder",
}


def _in(module: str, names: str = "", **renamed: str) -> dict[str, str]:
    todays = {name: name for name in names.split()} | renamed
    return {name: f"{module}:{today}" for name, today in todays.items()}


_LAUNCHES = _in("_retired.launches", "Launches Planned with_launches")
#: A released module, and where each name is that did not stay or go with it.
NAMES = {
    "backtest": _in("backtesting._parts", "add_up"),
    "cli.guessing": _in("_retired.reading", "guess_mapping", ALIASES="GUESSED_ALIASES")
    | _in("cli._samples", "LEAST_FILLED SAMPLE_ROWS samples_of"),
    "cli.proposal": _in("cli._sorting", "FILE_WORDS"),
    "ensemble": _in("_retired.blends", "Blend blends combine"),
    "forecasters.catalogue": _in("forecasters._entry", "DRIVERS")
    | _in("forecasters.forest", FOREST="PARAMETERS")
    | _in("forecasters.lstm", NETWORK="PARAMETERS"),
    "forecasters.linear": _in("_retired.arguments", forecast="linear_forecast"),
    "forecasting.assembly": _in("_retired.ensemble", "Ensemble Members assemble assemble_learned")
    | _in("steps._warehouse.ensemble_rows", "Weight"),
    "forecasting.backtest": _in("_retired.backtester", "Backtester FoldForecast backtester_for")
    | _in("steps._fitting.fitter", "SERIES_PER_JOB"),
    "forecasting.choices": _in("_retired.backtester", "tune_groups"),
    "forecasting.extension": _in("_retired.backtester", "guide_of")
    | _in("_retired.ensemble", "extended"),
    "forecasting.fits": _in("_retired.fits", "Fit Job packed run_job unpacked"),
    "forecasting.kernels": _in("_retired.numerics", "keep_compiled_kernels"),
    "forecasting.launches": _LAUNCHES
    | _in("combining._launches.context", "PlanEffects")
    | _in("combining._launches.facts", "Facts"),
    "forecasting.launches.overlay": _LAUNCHES | _in("combining._launches.facts", "TYPO_TIMES"),
    "forecasting.slow_movers": _in("_retired.ensemble", "with_slow_movers"),
    "forecasting.states": _in("_retired.ensemble", "states_at"),
    "forecasting.tuning": _in("_retired.backtester", "tune"),
    "forecasting.what_ifs": _in("_retired.launches", "of_planned"),
    "ingest.sales": _in("_retired.reading", "compact") | _in("ingest._stray_dates", "main_span"),
    "forecasting.launches.products": _in("combining._launches.sizes", "SHRINKAGE"),
    "ingest.calendars": _in("_retired.reading", "check_not_retail_periods")
    | _in("ingest._retail_periods", "RETAIL_PERIOD_DAYS"),
    "ingest.text_files": _in("_retired.reading", "open_text"),
    "ingest.workbooks": _in("_retired.reading", "open_workbook"),
    "inspection": _in("_retired.reading", "suggest_mapping"),
    "panel": _in("_retired.numerics", "CYCLE PERIODS_PER_YEAR SEASON_LENGTH mean_of_known")
    | _in("arrays", "carried_forward sum_by")
    | _in("core", "EFFECTS"),
    "planning.economics": _in("_retired.stock", "Shortfall cheapest larger_lot_pays"),
    "planning.orders": _in("_retired.stock", "Order decide leftover_periods"),
    "planning.projection": _in("_retired.stock", "Plan Projection plan_today project"),
    "planning.recommended": _in("_retired.stock", "recommended"),
    "planning.simulation": _in("_retired.stock", "Replay"),
    "planning.stock": _in("_retired.stock", "Played Supply play"),
    "publishing.report.content": _in("publishing.report.charts", "chart_data"),
    "replenishment": _in("_retired.numerics", "stockout_risk"),
    "screening": _in("_retired.numerics", "redundant"),
    "steps.ensemble": _in("_retired.steps", "ensemble")
    | _in("steps._warehouse.ensemble_rows", "Weight"),
    "steps.forecast": _in("_retired.steps", "forecast forecast_further")
    | _in("backtesting._statistics", "Figure"),
    "steps.grids": _in("_retired.steps", "held_cube release_cubes"),
    "steps.groups": _in("_retired.arguments", "backtester_for group_labels groups_of tune_groups"),
    "steps.judgements": _in("_retired.steps", "series_judgements"),
    "steps.launches": _in("_retired.launches", "launched planned_rows planned_what_ifs"),
    "steps.order_inputs": _in("_retired.stock", "batches supply_in"),
    "steps.orders": _in("_retired.steps", "order_plan"),
    "steps.pools": _in("steps._warehouse.tasks", "through"),
    "steps.significance": _in("evidence.comparisons", TestRow="Comparison"),
    "steps.studies": _in("evidence.studies", "Variant"),
    "steps.totals": _in("combining._tally", "MOST_WAITING"),
    "steps.training_set": _in("_retired.steps", "Warehouse")
    | _in("runtime._turns", "one_heavy_step"),
    "steps.tuning": _in("_retired.steps", "Member"),
    "training": _in("_retired.numerics", "Trading"),
}
#: These were packages, so they stay apart from where they went: importing a module changes its package.
PACKAGES = ("forecasting", "forecasting.launches")


class MovedModules(MetaPathFinder, Loader):
    """Answers an import of an old path with the very module at the new one, never a copy.

    If some of its names went elsewhere, the answer is a stand-in that looks each one up.
    """

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, old = fullname.partition(".")
        if package != "shelfcast":
            return None
        if old in MOVED:
            return ModuleSpec(fullname, self, is_package=old in PACKAGES)
        spec = PathFinder.find_spec(fullname, path) if old in NAMES else None
        if spec and spec.origin:
            spec.loader = _WithMovedNames(fullname, spec.origin)
        return spec

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("shelfcast.")
        today = import_module(f"shelfcast.{MOVED[old]}")
        if old in NAMES or old in PACKAGES:
            names = {
                name for name in (*dir(today), *NAMES.get(old, ())) if not name.startswith("_")
            }
            vars(module).update(
                __doc__=today.__doc__,
                __all__=sorted(names),
                __dir__=lambda: sorted(names),
                __getattr__=partial(_look_up, old, today),
            )
        else:
            # An import returns whatever is in sys.modules once this has run.
            sys.modules[module.__name__] = today


class _WithMovedNames(SourceFileLoader):
    """For a module that is still there, but has lost some names."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = partial(
            _look_up, module.__name__.removeprefix("shelfcast."), None
        )


def _look_up(old: str, today: ModuleType | None, name: str) -> object:
    if name in NAMES.get(old, ()):
        home, _, todays_name = NAMES[old][name].partition(":")
        if home.startswith("_retired."):
            message = f"shelfcast.{old}.{name} still works, but Shelfcast itself no longer uses it."
            warnings.warn(message, DeprecationWarning, stacklevel=2)
        return getattr(import_module(f"shelfcast.{home}"), todays_name)
    if today is None or name.startswith("__"):
        raise AttributeError(f"module 'shelfcast.{old}' has no attribute {name!r}")
    return getattr(today, name)
