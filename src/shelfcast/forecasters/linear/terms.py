"""The terms of the linear model, and how large each is expected to be."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shelfcast.core import Features, Panel
from shelfcast.core.arrays import Bools, Floats, ratio
from shelfcast.core.families import about
from shelfcast.forecasters.linear.ridge import Design
from shelfcast.forecasters.shared.plans import is_price

#: Prior standard deviations of a coefficient on the log scale: for the chain, for a category or
#: product beside the chain, and for one node beside its group.
SPREADS = {
    "trend": (0.05, 0.02, 0.025),
    "harmonic": (0.07, 0.035, 0.02),
    "weekday": (0.35, 0.14, 0.1),
    "time_of_month": (0.035, 0.007, 0.007),
    "holiday": (0.4, 0.1, 0.08),
    "event": (0.7, 0.2, 0.07),
    "plan": (0.35, 0.12, 0.05),
    "neighbour": (0.07, 0.03, 0.014),
    "opening": (0.07, 0.014, 0.014),
}
YEARLY_KINDS = ("harmonic", "holiday")
#: On the log scale, the least that a price feature is divided by.
LEAST_PRICE_UNIT = 0.2


class Terms(NamedTuple):
    design: Design
    names: tuple[str, ...]
    #: [3, terms], as in SPREADS.
    spreads: Floats
    #: [terms] what each feature was divided by.
    units: Floats


def terms_of(history: Panel) -> Terms:
    shared = list(_calendar_terms(history))
    regressors = history.target.where(lambda name: bool(about(name).linear_term))
    own, units = standardised(regressors, np.isfinite(history.demand))
    for index, name in enumerate(own.names):
        if about(name).reads_next_period:  # plans need reach no further than the horizon
            own.values[:, -1, index] = 0
    kinds = [kind for kind, _, _ in shared] + [about(name).linear_term for name in own.names]
    spreads = np.array([SPREADS[kind] for kind in kinds], np.float32).T
    # In its first year and a half, a young business's growth looks like a season, or like its holidays' doing.
    spreads[:, np.isin(kinds, YEARLY_KINDS)] *= np.clip(
        2 * (history.periods / history.year - 1), 0.05, 1
    )
    return Terms(
        Design(np.stack([values for _, _, values in shared], axis=1, dtype=np.float32), own.values),
        (*(name for _, name, _ in shared), *own.names),
        spreads,
        np.concatenate([np.ones(len(shared)), units]),
    )


def standardised(features: Features, known: Bools) -> tuple[Features, Floats]:
    """Centred on each node's past and scaled alike for all nodes. Constant features are dropped."""
    # First, as even a blank one would change the rounding of the sums, and so of a kept fit.
    features = features.without_blanks(np.arange(len(known)))
    periods, weights = known.shape[1], known[:, None].astype(np.float32)
    is_given = np.isfinite(features.values)
    values = np.where(is_given, features.values, 0)
    values -= ratio(
        weights @ values[:, :periods], weights @ is_given[:, :periods].astype(np.float32), 0
    )
    values *= is_given
    past = values[:, :periods][known]
    # The floor keeps a rare flag from being blown up into a huge one.
    units = 2 * np.maximum(np.sqrt((past**2).mean(0)), np.abs(past).max(0) / 10)
    varies = units > 1e-4
    # Nor may changes of a few cents count as much as real price cuts would.
    units = np.maximum(
        units, [LEAST_PRICE_UNIT if is_price(name) else 1e-4 for name in features.names]
    )
    values /= units
    return Features(features.names, values).columns(varies), units[varies]


def _calendar_terms(history: Panel) -> Iterator[tuple[str, str, Floats]]:
    """Kind, name and values."""
    periods = history.periods
    calendar = dict(zip(history.calendar.names, history.calendar.values.T, strict=True))
    years = (np.arange(len(history.dates)) - periods + 1) / history.year
    yield "trend", "sales__trend", np.minimum(years, 0)  # flat past the origin
    yield from _harmonics("harmonic", calendar["calendar__day_of_year"] / 365.25, 3)
    if history.grain == "day":
        for day in range(1, 8):
            yield (
                "weekday",
                f"calendar__weekday_{day}",
                (calendar["calendar__day_of_week"] == day) * 1.0,
            )
    if history.grain != "month":
        day_of_month = calendar["calendar__day_of_month"]
        phase = day_of_month / (day_of_month + calendar["calendar__days_to_month_end"])
        yield from _harmonics("time_of_month", phase, 4 if history.grain == "day" else 1)
    for name, values in calendar.items():
        if name.startswith("holiday") and (largest := values[:periods].max()) > 0:
            yield "holiday", name, values / largest


def _harmonics(kind: str, phase: Floats, count: int) -> Iterator[tuple[str, str, Floats]]:
    for n in range(1, count + 1):
        yield kind, f"calendar__{kind}_sine_{n}", np.sin(2 * np.pi * n * phase)
        yield kind, f"calendar__{kind}_cosine_{n}", np.cos(2 * np.pi * n * phase)
