"""The stage that carries the ensemble on past the horizon, as far as the orders have to look.

`linear` is the extension, as it knows each series' season, events and plans and needs no features that
stop at the horizon. Its forecast is brought to the ensemble's level. Nothing published changes.
"""

from collections.abc import Sequence

import numpy as np

from shelfcast.core import Forecast
from shelfcast.core.arrays import Floats, ratio
from shelfcast.core.families import family_of
from shelfcast.core.training import TrainingSet

EXTENDER = "linear"
#: The extension is moved by at most this factor. A wider gap is more likely a peak than a level.
MOST_CORRECTION = 1.5


def as_extension(data: TrainingSet) -> TrainingSet:
    """Without the features that stop at the horizon."""
    return data.with_panel(target=data.panel.target.where(_is_known_further))


def extend(
    forecasts: list[Forecast], extensions: Sequence[Forecast | None], horizon: int
) -> list[Forecast]:
    """Fills in the steps past the horizon, at each origin that has an extension."""
    return [
        each
        if extension is None
        else each.updated(slice(None), _extended(each.first(horizon), extension))
        for each, extension in zip(forecasts, extensions, strict=True)
    ]


def _extended(near: Forecast, extension: Forecast) -> Forecast:
    mean = _continued(near.mean, extension.mean, least_correction=1 / MOST_CORRECTION)
    # A slow mover's median is often zero, where the extension's never quite is.
    median = _continued(near.median, extension.median, least_correction=0)
    return Forecast(mean, median)


def _is_known_further(feature: str) -> bool:
    """Which products are neighbours is known only a horizon ahead."""
    return family_of(feature) not in ("rivals", "chain") and feature != "plan__log_relative_price"


def _continued(near: Floats, extension: Floats, least_correction: float) -> Floats:
    shared, far = np.split(extension, [near.shape[1]], axis=1)
    # One far period is added to both sides, so that a horizon out of season corrects little.
    usual = far.mean(1)
    correction = ratio(near.sum(1) + usual, shared.sum(1) + usual, 1)
    corrected = far * correction.clip(least_correction, MOST_CORRECTION)[:, None]
    return np.hstack([near, corrected], dtype=np.float32)
