"""Carries the ensemble on past the horizon, as far as the orders have to look.

`linear` is the guide, as it knows each series' season, events and plans and needs no features that
stop at the horizon. Its forecast is brought to the ensemble's level. Nothing published changes.
"""

import numpy as np

from shelfcast.arrays import Floats, ratio
from shelfcast.families import family_of
from shelfcast.forecasting.assembly import Ensemble
from shelfcast.forecasting.backtest import Backtester

GUIDE = "linear"
#: The guide is moved by at most this factor. A wider gap is more likely a peak than a level.
MOST_CORRECTION = 1.5


def guide_of(backtester: Backtester) -> Backtester:
    """`backtester` is the guide's, with the longer horizon."""
    return backtester.with_panel(target=backtester.data.panel.target.where(_is_known_further))


def extended(near: Ensemble, guide_mean: Floats, guide_median: Floats) -> Ensemble:
    """The guide's arrays are [origins, series, reach], and NaN at origins where it was not run."""
    mean = _continued(near.mean, guide_mean, least_correction=1 / MOST_CORRECTION)
    # A slow mover's median is often zero, where the guide's never quite is.
    median = _continued(near.median, guide_median, least_correction=0)
    share = ratio(near.disagreement.sum(2), near.mean.sum(2), 0)[..., None]
    far_disagreement = share * mean[..., near.mean.shape[2] :]
    disagreement = np.concatenate([near.disagreement, far_disagreement], axis=2, dtype=np.float32)
    return near._replace(mean=mean, median=median, disagreement=disagreement)


def _is_known_further(feature: str) -> bool:
    """Which products are neighbours is known only a horizon ahead."""
    return family_of(feature) not in ("rivals", "chain") and feature != "plan__log_relative_price"


def _continued(near: Floats, guide: Floats, least_correction: float) -> Floats:
    shared, far = np.split(guide, [near.shape[2]], axis=2)
    # One far period is added to both sides, so that a horizon out of season corrects little.
    usual = far.mean(2)
    correction = ratio(near.sum(2) + usual, shared.sum(2) + usual, 1)
    corrected = far * correction.clip(least_correction, MOST_CORRECTION)[..., None]
    return np.concatenate([near, corrected], axis=2, dtype=np.float32)
