"""Keeps the import paths of earlier releases working."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

#: A released path, and where that module is today. Add a line whenever a module moves.
MOVED = {
    "shelfcast.backtest": "shelfcast.forecasting.backtest",
    "shelfcast.clusters": "shelfcast.forecasting.clusters",
    "shelfcast.demo": "shelfcast.ingest.demo",
    "shelfcast.ensemble": "shelfcast.forecasting.ensemble",
    "shelfcast.events": "shelfcast.forecasting.events",
    "shelfcast.executor": "shelfcast.forecasting.executor",
    "shelfcast.forecasters.explain": "shelfcast.forecasters.shared.explain",
    "shelfcast.forecasters.linear_terms": "shelfcast.forecasters.linear.terms",
    "shelfcast.forecasters.network": "shelfcast.forecasters.shared.network",
    "shelfcast.forecasters.parameters": "shelfcast.forecasters.shared.parameters",
    "shelfcast.forecasters.regressors": "shelfcast.forecasters.shared.regressors",
    "shelfcast.forecasters.ridge": "shelfcast.forecasters.linear.ridge",
    "shelfcast.forecasters.rows": "shelfcast.forecasters.shared.rows",
    "shelfcast.forecasters.tabular": "shelfcast.forecasters.shared.tabular",
    "shelfcast.forecasters.transform": "shelfcast.forecasters.shared.transform",
    "shelfcast.inspection": "shelfcast.cli.inspection",
    "shelfcast.intervals": "shelfcast.forecasting.intervals",
    "shelfcast.inventory": "shelfcast.planning.inventory",
    "shelfcast.marts": "shelfcast.publishing.marts",
    "shelfcast.preflight": "shelfcast.steps.preflight",
    "shelfcast.replenishment": "shelfcast.planning.replenishment",
    "shelfcast.report": "shelfcast.publishing.report",
    "shelfcast.report.content": "shelfcast.publishing.report.content",
    "shelfcast.scaffold": "shelfcast.cli.scaffold",
    "shelfcast.screening": "shelfcast.forecasting.screening",
    "shelfcast.significance": "shelfcast.evidence.significance",
    "shelfcast.steps.groups": "shelfcast.forecasting.groups",
    "shelfcast.summary": "shelfcast.publishing.summary",
    "shelfcast.track_record": "shelfcast.forecasting.track_record",
    "shelfcast.training": "shelfcast.forecasting.training",
    "shelfcast.tuning": "shelfcast.forecasting.tuning",
}


class MovedModules(MetaPathFinder, Loader):
    """Answers an import of an old path with the very module at the new one, never a copy."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(fullname, self) if fullname in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        # An import returns whatever is in sys.modules once this has run.
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
