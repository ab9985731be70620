"""A parameter's default, its valid values, and the values that tuning tries."""

from dataclasses import dataclass
from math import inf
from typing import cast


@dataclass(frozen=True)
class Parameter:
    """Its type is that of `default`. With no `search` range it is never tuned."""

    default: float
    search: tuple[float, float] | None = None
    valid: tuple[float, float] = (0, inf)

    @property
    def is_whole(self) -> bool:
        return isinstance(self.default, int)

    @property
    def is_logarithmic(self) -> bool:
        return self.search is not None and 0 < self.search[0] * 5 <= self.search[1]

    def unmet_need(self, value: object) -> str | None:
        """What `value` would have to be, if it is not valid."""
        least, most = self.valid
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if (
            is_number
            and least <= cast(float, value) <= most
            and (isinstance(value, int) or not self.is_whole)
        ):
            return None
        span = f"of at least {least}" if most == inf else f"from {least} to {most}"
        return f"a {'whole ' if self.is_whole else ''}number {span}"


def count(default: int, low: int | None = None, high: int = 0, most: float = inf) -> Parameter:
    return Parameter(default, (low, high) if low else None, (1, most))


def positive(default: float, low: float, high: float, most: float = inf) -> Parameter:
    return Parameter(default, (low, high), (1e-6, most))
