"""Decorators that let a `Warehouse` load each thing once: for all its pools, or for one of them."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

Value = TypeVar("Value")


def _loaded_once(store: str) -> Callable[[Callable[[Any], Value]], Callable[[Any], Value]]:
    """Like cached_property, which in Python 3.11 makes every thread wait for the others."""

    def decorate(load: Callable[[Any], Value]) -> Callable[[Any], Value]:
        @wraps(load)
        def once(self: Any) -> Value:
            loaded: dict[str, Value] = getattr(self, store)
            if load.__name__ not in loaded:
                loaded[load.__name__] = load(self)
            return loaded[load.__name__]

        return once

    return decorate


for_all_series, for_these_series = _loaded_once("_common"), _loaded_once("_own")
