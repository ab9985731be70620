"""How large each forecast's error is expected to be: by its size, its series, its season and its step."""

from typing import NamedTuple

import numpy as np

from shelfcast.core import Calendar
from shelfcast.core.arrays import Bools, Floats, mean_of_known, ratio
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.panel import is_intermittent
from shelfcast.core.shrinkage import credibility, shrunk
from shelfcast.forecasters.shared.shape.years import broad_pattern

#: Errors grow as the forecast to this power: faster than Poisson noise (0.5), slower than a share (1).
SIZE_POWER = 0.65
#: A forecast under this share of its series' level is out of season, and its error says little.
LEAST_TELLING = 0.1
#: A series' own errors outweigh the pooled ones once it has this many.
POOLED_WORTH = 20
#: No error widens its series' interval as if it were more than this many times the forecast's size.
LARGEST_ERROR = 2
#: With no errors to go by, a forecaster is taken to miss by this share of what naive does.
SHARE_OF_NAIVE = 0.8
#: And a series with no history of changes, to change by this share from one period to the next.
USUAL_VOLATILITY = 0.3
#: Errors usually grow as the step to this power. The evidence takes over at this many errors.
STEP_POWER, STEP_POWER_WORTH = 0.12, 20
#: With many errors to go by, later ones come out this share of them, as the forecasters learn. With none, the
#: width is itself in doubt. Half of that doubt is gone after this many independent errors.
SETTLED, UNSETTLED, SETTLING = 0.95, 1.2, 6
#: However calm a time of year has been, errors come from the level too.
LEAST_UNSTEADINESS = 0.5
#: The errors of two series in one period are taken to be this correlated.
SHARED_SHOCKS = 0.2
#: From about this many series on, a chain spans more than one such shock.
LARGE_CHAIN = 20


class Dispersion(NamedTuple):
    """Expected absolute errors, as known at one origin."""

    #: [series, horizon] of the forecast made there.
    ahead: Floats
    #: [earlier origins, series, horizon] of the earlier forecasts, each without its own errors.
    past: Floats
    #: Their real errors over that, NaN where not known yet, and how much each still counts.
    standard: Floats
    weights: Floats
    #: The number of independent errors that those amount to.
    evidence: float


class ErrorRecord:
    """One forecaster's errors at every origin. Arrays are [origins, series, horizon]."""

    def __init__(
        self,
        median: Floats,
        mean: Floats,
        outcomes: Outcomes,
        unsteadiness: Floats | float = 1,
    ) -> None:
        self.outcomes = outcomes
        recent, lag = [outcomes.recent(origin) for origin in outcomes.origins], outcomes.lag
        level = np.nan_to_num([mean_of_known(np.abs(each)) for each in recent])[..., None]
        age = np.array([np.isfinite(each).sum(1) for each in recent])[..., None] / lag
        changes = np.array(
            [mean_of_known(np.abs(each[:, lag:] - each[:, :-lag])) for each in recent]
        )
        volatility = np.nan_to_num(ratio(changes[..., None], level), nan=USUAL_VOLATILITY)
        self.volatility = volatility.clip(0.002, 2).astype(np.float32)
        self.size = _size(mean, level, age) * unsteadiness
        is_telling = mean > LEAST_TELLING * level
        self.misses = np.where(is_telling, outcomes.actual - median, np.nan).astype(np.float32)

    def dispersion(self, fold: int) -> Dispersion:
        outcomes, volatility = self.outcomes, self.volatility[fold]
        is_known = outcomes.known_by(outcomes.origins[fold])[:fold]
        misses = np.where(is_known, self.misses[:fold], np.nan)
        errors = np.minimum(np.abs(ratio(misses, self.size[:fold])), LARGEST_ERROR)
        # Folds with much less history to learn from would make the intervals too wide.
        relevance = outcomes.relevance(fold, history_power=4)
        relevance /= relevance.max(initial=1e-9)
        weights = np.isfinite(errors) * relevance[:, None, None]
        errors, evidence = (
            np.nan_to_num(errors),
            effective_count(weights > 0, relevance, outcomes.lag),
        )

        by_step = _by_step(errors / volatility, weights, evidence, outcomes.lag)
        sums, counts = ((each * weights).sum(2, keepdims=True) for each in (errors / by_step, 1))
        share = float(ratio(sums.sum(), (counts * volatility).sum(), SHARE_OF_NAIVE))
        # A few small errors may be luck.
        share += max(SHARE_OF_NAIVE - share, 0) / (evidence + 1)
        # Errors of one fold move together, so a long fold is worth less than its length.
        worth = min(1, (4 / outcomes.horizon) ** 0.5)

        def expected(total: Floats, count: Floats, folds: slice | int) -> Floats:
            own = (worth * total + POOLED_WORTH * share * volatility) / (
                worth * count + POOLED_WORTH
            )
            return np.asarray(own * by_step * self.size[folds])

        ahead = expected(sums.sum(0), counts.sum(0), fold) * float(
            shrunk(SETTLED, UNSETTLED, evidence, SETTLING)
        )
        past = expected(sums.sum(0) - sums, counts.sum(0) - counts, slice(fold))
        return Dispersion(ahead, past, ratio(misses, past), weights, evidence)


def unsteadiness_of(outcomes: Outcomes) -> Floats:
    """[origins, series, horizon] how much noisier than usual each series has been at that time of year."""
    lag, periods_in = outcomes.lag, Calendar(outcomes.year)
    rates = outcomes.rates
    padded = np.pad(rates, ((0, 0), (lag, lag)), constant_values=np.nan)
    between = (padded[:, : -2 * lag] + padded[:, 2 * lag :]) / 2
    noise = ratio(np.abs(rates - between), ((rates + between) / 2).clip(0) ** SIZE_POWER)

    factors = np.ones((len(outcomes.origins), len(noise), outcomes.horizon), np.float32)
    for fold, origin in enumerate(outcomes.origins):
        regular = np.flatnonzero(~is_intermittent(outcomes.recent(origin)))
        if origin >= outcomes.year and len(regular):
            known = noise[regular, : origin + 1]
            known[:, -lag:] = np.nan  # those were measured against later periods
            reach = max(periods_in.quarter // lag // 4, 1)
            # On square roots, which one wild period sways less.
            factors[fold, regular] = (
                broad_pattern(np.sqrt(known), periods_in, reach, outcomes.horizon) ** 2
            )
    return factors.clip(LEAST_UNSTEADINESS)


def _size(mean: Floats, level: Floats, age: Floats) -> Floats:
    """What an error is in proportion to: the level, moved toward the forecast. 0 if it is closed."""
    # Each borrows a little of the other, so that neither being near zero leaves no room to miss.
    forecast, usual = mean + LEAST_TELLING * level, level + LEAST_TELLING * mean
    # A level that rests on few periods is itself uncertain.
    for_youth = np.sqrt(1 + 2 / np.maximum(age, 1))
    size = forecast**SIZE_POWER * usual ** (1 - SIZE_POWER) * for_youth
    return np.where(mean > 0, size, 0).astype(np.float32)


def effective_count(is_known: Bools, relevance: Floats, cycle: int) -> float:
    """Series share shocks and steps share a level, so neither counts in full."""
    series, steps = is_known.any(2).sum(1), is_known.any(1).sum(1) / cycle
    # Kish's effective sample size. It levels off, though a large chain does know more.
    independent = series / (1 + SHARED_SHOCKS * np.maximum(series - 1, 0))
    breadth = independent * (1 + np.log1p(series / LARGE_CHAIN))
    return float((relevance * breadth * np.sqrt(steps)).sum())


def _by_step(errors: Floats, weights: Floats, evidence: float, cycle: int) -> Floats:
    """[horizon] errors grow as a power of the step, at most as those of a random walk do."""
    steps = np.log(1 + np.arange(errors.shape[2]) / cycle)
    counts, power = weights.sum((0, 1)), STEP_POWER
    if (counts > 0).sum() > 1:
        sizes = np.log(ratio((errors * weights).sum((0, 1)), counts, 1) + 1e-6)
        fitted = np.polyfit(steps, sizes, 1, w=np.sqrt(counts))[0]
        power += (fitted - power) * credibility(evidence, STEP_POWER_WORTH)
    growth = np.exp(np.clip(power, 0, 0.5) * steps)
    return np.asarray(growth / growth.mean(), np.float32)
