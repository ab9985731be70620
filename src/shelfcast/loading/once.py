"""Decorators that let a `Loader` load each thing once: for all its partitions, or for one of them."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Load = TypeVar("Load", bound=Callable[..., Any])


def _loaded_once(store: str) -> Callable[[Load], Load]:
    """Once for each set of arguments. Python 3.11's cached_property makes every thread wait for the others."""

    def decorate(load: Load) -> Load:
        @wraps(load)
        def once(self: Any, *arguments: Any) -> Any:
            loaded, key = getattr(self, store), (load.__name__, *arguments)
            if key not in loaded:
                loaded[key] = load(self, *arguments)
            return loaded[key]

        return cast(Load, once)

    return decorate


for_all_series, for_these_series = _loaded_once("_common"), _loaded_once("_own")
