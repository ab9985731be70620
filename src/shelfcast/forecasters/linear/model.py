"""A ridge regression for each node on calendar, events and plans, around a drifting level."""

from collections.abc import Iterator

import numpy as np
from scipy.signal import lfilter

from shelfcast.families import about, family_of, group_of
from shelfcast.forecasters.linear import ridge
from shelfcast.forecasters.linear.terms import Terms, standardised, terms_of
from shelfcast.forecasters.protocol import Forecast, Params, Statistic
from shelfcast.forecasters.shared.regressors import is_derived
from shelfcast.forecasters.shared.transform import OFFSET, from_log, share_out, to_log
from shelfcast.panel import EFFECTS, Floats, Ints, Panel, mean_of_known, ratio

#: The level is a mix of recent residuals: half-lives in weeks, and their weights.
LEVEL_MIX = {2: 0.25, 6: 0.5, 20: 0.25}
LEVEL_FADE_WEEKS = 80
DRIFT_HALF_LIFE_WEEKS = 8
DRIFT_SHARE = 0.8
#: Residuals beyond these many standard deviations count less in the fit, and in the level.
HUBER_DEVIATIONS = 1.25
LEVEL_DEVIATIONS = 2.5
RECORD_QUANTILE = 0.98
SATURATION = 0.5
#: On the log scale: about seven times.
MOST_ABOVE_RECORD = 2
SIGNAL_SPREADS = (0.1, 0.05, 0.03)


def forecast(everything: Panel, params: Params, explain: bool) -> Forecast:
    scale = mean_of_known(everything.demand)
    selling = np.flatnonzero(scale > 0)
    history = everything if len(selling) == len(everything) else everything.take(selling)
    scale, periods, week = scale[selling, None], history.periods, max(history.year / 52, 0.5)
    known = np.isfinite(history.demand).astype(np.float32)
    target = np.nan_to_num(to_log(history.demand, scale))
    age = np.arange(periods, dtype=np.float32)[::-1] / history.year
    recency = known * 0.5 ** (age / params["half_life_years"])

    terms = terms_of(history)
    terms = terms._replace(spreads=terms.spreads / np.float32(params["shrinkage"] ** 0.5))
    coefficients, weights = _fit(terms, history, target, recency, week)
    fitted = terms.design.times(coefficients)
    fitted += _weighted_mean(target - fitted[:, :periods], weights)
    residuals = target - fitted[:, :periods]
    limit = LEVEL_DEVIATIONS * np.sqrt(_weighted_mean(residuals**2, recency))
    level = _level(residuals.clip(-limit, limit), known, week)
    fade = np.exp(-np.arange(history.horizon) / (week * LEVEL_FADE_WEEKS))
    from_signals = _from_signals(history, residuals, level, fade, weights)
    predicted = fitted[:, periods:] + level[:, -1:] * fade + from_signals
    effects = _log_effects(terms, coefficients, recency)
    effects[..., EFFECTS.index("signals")] = from_signals
    overreach = _overreach(
        predicted, effects[..., EFFECTS.index("plans")], target, known, history.year
    )
    effects[..., EFFECTS.index("plans")] -= overreach
    predicted = np.minimum(predicted - overreach, target.max(1, keepdims=True) + MOST_ABOVE_RECORD)

    misses = residuals - np.pad(level[:, :-1], ((0, 0), (1, 0)))
    to_mean, to_median = _shifts(target, misses, known * 0.5 ** (2 * age), history.year)

    def for_all_nodes(values: Floats) -> Floats:
        spread = np.full((len(everything), *values.shape[1:]), np.nan, np.float32)
        spread[selling] = values
        return spread

    mean = from_log(predicted + to_mean, scale)
    median = for_all_nodes(from_log(predicted + to_median, scale))
    if not explain:
        return Forecast(for_all_nodes(mean), median)
    statistics = [
        Statistic("effect", name, measure, for_all_nodes(values))
        for name, measure, values in _plan_effects(terms, coefficients, known)
    ]
    amounts = for_all_nodes(share_out(mean + OFFSET * scale, effects))
    return Forecast(for_all_nodes(mean), median, amounts, statistics)


def _fit(
    terms: Terms, history: Panel, target: Floats, recency: Floats, week: float
) -> tuple[Floats, Floats]:
    """Two passes. The first finds each node's noise, outliers and slow drift for the second."""
    past, groupings = terms.design.first(history.periods), _groupings(history, terms.spreads)

    def precision(residuals: Floats) -> tuple[Floats, Floats]:
        own = _weighted_mean(residuals**2, recency)
        count = recency.sum(1, keepdims=True)
        variance = (own * count + 3 * np.median(own)) / (count + 3) + 1e-5
        # Days of one week share their noise, so they are not seven times the evidence.
        return recency / variance / np.float32(max(week, 1) ** 0.5), np.sqrt(variance)

    weights, _ = precision(target - _weighted_mean(target, recency))
    pooled = target - past.times(ridge.fit(past, target, weights, groupings, None))
    pooled -= _weighted_mean(pooled, weights)
    # Where nodes have seasons of their own, those must not be shrunk away or taken for drift.
    waves = [index for index, name in enumerate(terms.names) if "_harmonic_" in name]
    own_season = _own_season(pooled, weights, history.year) / np.repeat(
        np.arange(1, len(waves) // 2 + 1), 2
    )
    spreads, seasons = (
        terms.spreads[2].copy(),
        ridge.Design(past.shared[:, waves], past.own[..., :0]),
    )
    spreads[waves] = np.hypot(spreads[waves], own_season)
    residuals = pooled - seasons.times(
        ridge.fit(seasons, pooled, weights, [], own_season.astype(np.float32))
    )
    residuals -= _weighted_mean(residuals, weights)
    around = [
        _both_ways(values, DRIFT_HALF_LIFE_WEEKS * week)
        for values in (residuals * recency, recency)
    ]
    drift = DRIFT_SHARE * around[0] / (around[1] + 1)
    weights, deviation = precision(residuals - drift)
    weights *= np.minimum(ratio(HUBER_DEVIATIONS * deviation, np.abs(residuals - drift), 1), 1)
    return ridge.fit(past, target - drift, weights, groupings, spreads), weights


def _own_season(residuals: Floats, weights: Floats, year: int) -> float:
    """The size of nodes' own yearly swings: a season agrees a year apart and not half a year apart."""
    if residuals.shape[1] < 1.25 * year:
        return 0.0
    root = np.sqrt(weights)
    scaled = residuals * root
    whole, half = (
        float(
            ratio(
                (scaled[:, lag:] * scaled[:, :-lag]).sum(),
                (root[:, lag:] * root[:, :-lag]).sum(),
                0,
            )
        )
        for lag in (year, year // 2)
    )
    return float(np.sqrt(max(min(whole, (whole - half) / 2), 0)))


def _groupings(history: Panel, spreads: Floats) -> list[tuple[Ints, Floats]]:
    groupings = [(np.zeros(len(history), np.int64), spreads[0])]
    category, product = history.keys.T[:2]
    return groupings + [
        (key, spreads[1]) for key in (category, product) if 1 < len(np.unique(key)) < len(history)
    ]


def _weighted_mean(values: Floats, weights: Floats) -> Floats:
    return ratio((values * weights).sum(1), weights.sum(1), 0)[:, None]


def _decayed_sum(values: Floats, half_life: float) -> Floats:
    return np.asarray(lfilter([1], [1, -(0.5 ** (1 / half_life))], values), np.float32)


def _both_ways(values: Floats, half_life: float) -> Floats:
    """The decayed sum of a period's neighbours on both sides, without the period itself."""
    later = _decayed_sum(values[:, ::-1], half_life)[:, ::-1]
    return _decayed_sum(values, half_life) + later - 2 * values


def _level(residuals: Floats, known: Floats, week: float) -> Floats:
    levels = [
        share
        * _decayed_sum(residuals * known, weeks * week)
        / (_decayed_sum(known, weeks * week) + 0.5)
        for weeks, share in LEVEL_MIX.items()
    ]
    return np.asarray(sum(levels))


def _overreach(
    predicted: Floats, from_plans: Floats, target: Floats, known: Floats, year: int
) -> Floats:
    """Promotions' effects multiply here but saturate in shops, so records that rest on them shrink."""
    record = np.quantile(target[:, -year:], RECORD_QUANTILE, axis=1, keepdims=True)
    has_record = known[:, -year:].sum(1, keepdims=True) >= year / 2
    return np.asarray(SATURATION * np.minimum(predicted - record, from_plans).clip(0) * has_record)


def _shifts(target: Floats, misses: Floats, weights: Floats, year: int) -> tuple[Floats, Floats]:
    """From the fitted log to the mean and to the median, by each node's recent one-step misses."""
    sold, expected = (
        (np.exp(logged) * weights).sum(1, keepdims=True) + 1 for logged in (target, target - misses)
    )
    recent = np.ma.masked_where(weights[:, -year:] == 0, misses[:, -year:])
    return np.log(sold / expected), np.ma.median(recent, axis=1).filled(0)[:, None] / 2


def _from_signals(
    history: Panel, residuals: Floats, level: Floats, fade: Floats, weights: Floats
) -> Floats:
    """[nodes, horizon]: for each step, a regression of what is left on the signals at the origin."""
    result = np.zeros((len(history), history.horizon), np.float32)
    signals, _ = standardised(history.origin.of("signal", "signal_before"), weights > 0)
    if not signals.names:
        return result
    spreads = np.tile(np.array(SIGNAL_SPREADS, np.float32)[:, None], len(signals.names))
    design = ridge.Design(np.empty((history.periods, 0), np.float32), signals.values)
    groupings = _groupings(history, spreads)
    for step in range(1, min(history.horizon + 1, history.periods)):
        left = residuals[:, step:] - np.float32(fade[step - 1]) * level[:, :-step]
        found = ridge.fit(design.first(-step), left, weights[:, step:], groupings, spreads[2])
        result[:, step - 1] = (signals.values[:, -1] * found).sum(1)
    return result


def _log_effects(terms: Terms, coefficients: Floats, recency: Floats) -> Floats:
    """[nodes, horizon, EFFECTS], each against the node's own average."""
    periods, effects = recency.shape[1], []
    ahead = ridge.Design(terms.design.shared[periods:], terms.design.own[:, periods:])
    usual = terms.design.first(periods).totals(recency) / recency.sum(1, keepdims=True)
    for effect in EFFECTS:
        own = (coefficients * [group_of(name) == effect for name in terms.names]).astype(np.float32)
        effects.append(ahead.times(own) - (usual * own).sum(1, keepdims=True))
    return np.stack(effects, axis=-1)


def _plan_effects(
    terms: Terms, coefficients: Floats, known: Floats
) -> Iterator[tuple[str, str, Floats]]:
    """Coefficients for people: elasticities, and uplifts for one unit of a plan or event.

    Derived terms, such as the discount, move with the plain ones. Regressing the sum of all on the
    plain ones gives each of those its whole effect.
    """
    first, periods = terms.design.shared.shape[1], known.shape[1]
    names, own = terms.names[first:], terms.design.own[:, :periods] * known[..., None]
    plain = [
        i
        for i, name in enumerate(names)
        if family_of(name) in ("plan", "event") and not is_derived(name)
    ]
    moving = [about(name).moves_with_plans for name in names]
    total, inputs = (
        own @ (coefficients[:, first:] * moving)[..., None],
        own[..., plain].astype(float),
    )
    gram = inputs.transpose(0, 2, 1) @ inputs
    slopes = np.linalg.solve(gram + 1e-3 * np.eye(len(plain)), inputs.transpose(0, 2, 1) @ total)[
        ..., 0
    ]
    for column, index in enumerate(plain):
        slope = np.where(gram[:, column, column] > 1e-3, slopes[:, column], np.nan)
        per_unit = slope / terms.units[first + index]
        yield names[index], "coefficient", per_unit
        # The fit is of log(sales + OFFSET), which understates relative changes in sales.
        if names[index].endswith("price") and "__log_" in names[index]:
            yield names[index], "elasticity", per_unit * (1 + OFFSET)
        else:
            without = from_log(np.log(1 + OFFSET) + slope * inputs[..., column].min(1))
            yield (
                names[index],
                "uplift",
                np.expm1(per_unit) * (1 + ratio(np.array(OFFSET), without)),
            )
