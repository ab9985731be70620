"""The one type for a forecast: what a forecaster gives, and what each stage takes and returns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints

#: What a forecast is split into, besides its base.
EFFECTS = ("season", "events", "plans", "signals")
#: The quantiles: each one's column, and its probability.
LEVELS = {f"p{percent:02}": percent / 100 for percent in (5, *range(10, 100, 10), 95)}
PROBABILITIES = np.array(list(LEVELS.values()))
MEDIAN = list(LEVELS).index("p50")
#: The fields that are amounts of sales, by node and step.
AMOUNTS = ("mean", "median", "effects", "quantiles")


class Statistic(NamedTuple):
    """A figure about a fitted model: one value, or one for each node."""

    topic: str
    term: str
    measure: str
    value: Floats | float


class Blend(NamedTuple):
    """The weights that a segment of the series gave to the members."""

    segment: str
    series: Ints
    members: list[str]
    #: [members, the segment's series], each column adding up to 1.
    for_mean: Floats
    for_median: Floats


class Calibration(NamedTuple):
    """What the errors of earlier forecasts said, besides the quantiles."""

    #: [steps] the correlation of errors that are 0, 1, 2... periods apart.
    persistence: Floats
    #: The number of independent errors that were known by the real forecast.
    evidence: float


@dataclass(frozen=True)
class Forecast:
    """What is expected of some nodes from one origin. Arrays are [nodes, steps], NaN where there is none.

    A forecaster need give only `mean` and `median`.
    """

    mean: Floats
    median: Floats
    #: [nodes, horizon, EFFECTS]: how much of the mean each effect adds.
    effects: Floats | None = None
    statistics: list[Statistic] = field(default_factory=list)
    #: [rows, horizon]: what each of the history's what-ifs multiplies the mean by.
    what_ifs: Floats | None = None
    #: [nodes, steps, LEVELS]. Calibration gives them to each node that has none of its own.
    quantiles: Floats | None = None
    #: Of an ensemble: its members' weights.
    blends: Sequence[Blend] = ()
    calibration: Calibration | None = None

    @classmethod
    def unknown(cls, nodes: int, steps: int) -> Self:
        return cls(*np.full((2, nodes, steps), np.nan, np.float32))

    @classmethod
    def joined(cls, forecasts: Sequence["Forecast"]) -> Self:
        """Their nodes one after another, with the amounts that all of them have.

        Quantiles are kept if any has them, so that one failed fit costs the others nothing.
        """
        amounts = [each.amounts() for each in forecasts]
        if any("quantiles" in each for each in amounts):
            for each in amounts:
                unknown = np.full((*each["mean"].shape, len(LEVELS)), np.nan, np.float32)
                each.setdefault("quantiles", unknown)
        shared = (name for name in AMOUNTS if all(name in each for each in amounts))
        joined: dict[str, Any] = {
            name: np.concatenate([each[name] for each in amounts]) for name in shared
        }
        return cls(**joined)

    @property
    def steps(self) -> int:
        return int(self.mean.shape[1])

    @property
    def has_quantiles(self) -> Bools:
        """[nodes]"""
        if self.quantiles is None:
            return np.zeros(len(self.mean), bool)
        return np.isfinite(self.quantiles[:, 0, 0])

    def take(self, nodes: Ints | Bools) -> Self:
        return self._with_amounts(lambda amounts: amounts[nodes])

    def first(self, steps: int) -> Self:
        return self._with_amounts(lambda amounts: amounts[:, :steps])

    def times(self, factors: Floats | Bools) -> Self:
        """`factors` is [nodes, steps]."""
        return self._with_amounts(lambda amounts: amounts * _aligned(factors, amounts))

    def only(self, is_kept: Bools) -> Self:
        """With NaN for the other nodes."""
        return self._with_amounts(
            lambda amounts: np.where(_aligned(is_kept, amounts), amounts, np.nan)
        )

    def updated(self, nodes: Ints | Bools | slice, theirs: "Forecast") -> Self:
        """With whatever amounts `theirs` has, for these nodes and as many steps as it covers."""
        changes: dict[str, Any] = {}
        for name, new in theirs.amounts().items():
            old = getattr(self, name)
            steps = new.shape[1] if name == "effects" else self.steps
            shape = (len(self.mean), steps, *new.shape[2:])
            changes[name] = np.full(shape, np.nan, np.float32) if old is None else old.copy()
            covered = min(new.shape[1], changes[name].shape[1])
            changes[name][nodes, :covered] = new[:, :covered]
        return replace(self, **changes)

    def amounts(self) -> dict[str, Floats]:
        """Those of AMOUNTS that it has, by name."""
        return {name: each for name in AMOUNTS if (each := getattr(self, name)) is not None}

    def _with_amounts(self, change: Callable[[Floats], Floats]) -> Self:
        changes: dict[str, Any] = {name: change(each) for name, each in self.amounts().items()}
        return replace(self, **changes)


def _aligned(values: Floats | Bools, amounts: Floats) -> Any:
    """With further axes at the end, so that it broadcasts over `amounts`."""
    return values.reshape(values.shape + (1,) * (amounts.ndim - values.ndim))
