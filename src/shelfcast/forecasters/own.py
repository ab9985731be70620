"""A forecaster of the user's own, which `own_forecasters` names. Nothing is assumed of its code."""

import sys
import traceback
from copy import deepcopy
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from shelfcast.core import EFFECTS, LEVELS, Forecast, Panel
from shelfcast.core.families import about
from shelfcast.forecasters.code_digest import digest_of_code
from shelfcast.forecasters.entry import Entry
from shelfcast.forecasters.protocol import Forecaster, Params
from shelfcast.settings import Parallelism


class OwnForecasterError(Exception):
    """What went wrong in it, and where."""


@dataclass(frozen=True)
class OwnEntry(Entry):
    """Its `path` is "module:function", from the project's folder or wherever Python looks."""

    #: It may not be safe to run twice at once.
    parallelism: Parallelism = "none"
    #: That of the other forecasters that are not run by default.
    prior_weight: float = 0.1
    reads_blanks: bool = True

    @property
    def module(self) -> str:
        return self.path.partition(":")[0]

    def revision(self) -> str:
        _search_project_folder()
        return digest_of_code(self.module)

    def absence(self) -> str | None:
        """Why its path leads nowhere, if it does. A module that is there but broken fails in its fits."""
        _search_project_folder()
        function = self.path.partition(":")[2]
        try:
            module = import_module(self.module)
        except (Exception, SystemExit) as failure:
            missing = failure.name if isinstance(failure, ModuleNotFoundError) else None
            is_absent = missing is not None and f"{self.module}.".startswith(f"{missing}.")
            return (
                f"there is no module {self.module} in {Path.cwd()} or on Python's path"
                if is_absent
                else None
            )
        if not callable(getattr(module, function, None)):
            return f"{module.__file__ or self.module} has no function {function}"
        return None

    def load(self) -> Forecaster:
        _search_project_folder()
        forecaster: Forecaster = getattr(import_module(self.module), self.path.partition(":")[2])
        return forecaster

    def forecast(self, params: Params, history: Panel, explain: bool) -> Forecast:
        try:
            given = self.load()(_copy_of(history), deepcopy(params), explain)
        except (Exception, SystemExit) as failure:
            raise OwnForecasterError(self._described(failure)) from None
        return _checked(given, len(history), history.horizon)

    def _described(self, failure: BaseException) -> str:
        """With the last line that ran in the user's own package."""
        package = self.module.partition(".")[0]
        places = [
            f" ({Path(frame.f_code.co_filename).name}, line {line})"
            for frame, line in traceback.walk_tb(failure.__traceback__)
            if frame.f_globals.get("__name__", "").partition(".")[0] == package
        ]
        return f"{type(failure).__name__}: {failure}{places[-1] if places else ''}"


def _search_project_folder() -> None:
    """dbt, unlike Python itself, does not look in the folder that it runs from."""
    if (folder := str(Path.cwd())) not in sys.path:
        sys.path.append(folder)


def _copy_of(history: Panel) -> Panel:
    """It may change its copy, and harm no other fit."""
    own = deepcopy(history)
    for name in own.target.names:
        # Plans need reach no further than the horizon, so no fit may depend on the period after it.
        if about(name).reads_next_period:
            own.target.column(name)[:, -1] = np.nan
    return own


def _checked(given: object, series: int, horizon: int) -> Forecast:
    if not isinstance(given, Forecast):
        raise OwnForecasterError(f"it returned {type(given).__name__}, and not Forecast")
    last_axes = {"mean": (), "median": (), "effects": (len(EFFECTS),), "quantiles": (len(LEVELS),)}
    arrays: dict[str, Any] = {}
    for name, last_axis in last_axes.items():
        values, wanted = getattr(given, name), (series, horizon, *last_axis)
        if values is None and last_axis:
            continue
        if np.shape(values) != wanted:
            raise OwnForecasterError(
                f"the shape of its {name} is {np.shape(values)}, and not {wanted}"
            )
        arrays[name] = np.asarray(values, np.float32)
    return Forecast(**arrays)
