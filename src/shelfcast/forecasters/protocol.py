"""What every forecaster takes and gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

from shelfcast.arrays import Floats
from shelfcast.panel import Panel

Params = Mapping[str, Any]
#: How a forecaster's fits are best spread over one machine's cores.
Parallelism = Literal["threads", "processes", "none"]
SEED = 20


class Statistic(NamedTuple):
    """A figure about a fitted model: one value, or one for each node."""

    topic: str
    term: str
    measure: str
    value: Floats | float


@dataclass(frozen=True)
class Forecast:
    """Arrays of [nodes, horizon]. NaN means that the fit failed for that node."""

    mean: Floats
    median: Floats
    #: [nodes, horizon, EFFECTS]: how much of the mean each effect adds.
    effects: Floats | None = None
    statistics: list[Statistic] = field(default_factory=list)
    #: [rows, horizon]: what each of the history's what-ifs multiplies the mean by.
    what_ifs: Floats | None = None


class Fitted(Protocol):
    def __call__(self, history: Panel, explain: bool) -> Forecast:
        """A trained learner's forecast for any nodes, which it need not have been trained on."""


class Forecaster(Protocol):
    def __call__(self, history: Panel, params: Params, explain: bool) -> Forecast:
        """Forecast demand for the periods after `history`.

        Every node in it has sold something.
        Effects, statistics and what-ifs are wanted only when `explain` is set.
        """
