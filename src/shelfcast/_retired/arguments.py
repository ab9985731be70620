"""Functions that differ from today's only in the name of an argument."""

from collections.abc import Callable
from functools import wraps
from inspect import Parameter, signature
from typing import Any

from shelfcast._retired import backtester
from shelfcast.backtesting import _tuning_groups
from shelfcast.forecasters.linear import model


def also_taking(function: Callable[..., Any], old: str, today: str) -> Callable[..., Any]:
    @wraps(function)
    def renaming(*given: Any, **named: Any) -> Any:
        if old in named:
            named[today] = named.pop(old)
        return function(*given, **named)

    taken = [
        *signature(function).parameters.values(),
        Parameter(old, Parameter.KEYWORD_ONLY, default=None),
    ]
    vars(renaming)["__signature__"] = signature(function).replace(parameters=taken)
    return renaming


linear_forecast = also_taking(model.forecast, "everything", "history")
backtester_for = also_taking(backtester.backtester_for, "warehouse", "source")
tune_groups = also_taking(backtester.tune_groups, "warehouse", "source")
group_labels = also_taking(_tuning_groups.group_labels, "warehouse", "source")
groups_of = also_taking(_tuning_groups.groups_of, "warehouse", "source")
