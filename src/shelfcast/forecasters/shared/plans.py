"""Keeps plans within what the past can speak for, and prices to the sign that economics gives."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shelfcast.core import Features, Panel
from shelfcast.core.arrays import Bools, Floats, Ints, cache_sized, mean_of_known
from shelfcast.core.families import about, family_of
from shelfcast.core.panel import WhatIfs

PRICE, BASE_PRICE = "plan__log_price", "plan__log_base_price"
#: A plan may pass its past range by this share of the range before it is held back.
RANGE_MARGIN = 0.5
#: A node may also go as far as this share of all nodes have gone, as effects are pooled over them.
POOLED_QUANTILE = 0.95
#: Price changes of less than this, on the log scale, teach nothing and are never far.
TRIVIAL_PRICE_CHANGE = 0.02
#: Past its range, a price is taken to leave revenue as it was, up to a halving or doubling of units.
PRIOR_ELASTICITY, MOST_PRIOR_EFFECT = -1.0, np.log(2)
#: The standard errors by which units must rise with price for that to be believed.
STRONG_EVIDENCE = 4.0


class Taming(NamedTuple):
    history: Panel
    #: [nodes, horizon] the effect of the part of each price change that was held back.
    price_factors: Floats
    #: For each feature that was held back, [nodes, horizon] where, and whether it had ever varied.
    held_back: dict[str, tuple[Bools, bool]]
    #: [what-ifs, horizon] that effect for each what-if, over the plan's; and where it was held back.
    what_if_factors: Floats
    far_what_ifs: Bools


def tame_plans(history: Panel) -> Taming:
    """Brings each plan ahead that is far outside its past range back to the edge of it."""
    target, periods = history.target, history.periods
    is_known = np.isfinite(history.demand)
    values, held_back, limits = target.values, {}, {}
    factors = np.ones((len(history), history.horizon), np.float32)
    is_plan = np.array([about(name).is_users_figure for name in target.names], bool)
    plans = np.flatnonzero(is_plan & is_known.any())
    usual, reach = _past_ranges(target.values[:, :periods], plans, is_known)
    for place, column in enumerate(plans):
        name, ahead = target.names[column], target.values[:, periods:, column]
        trivial = TRIVIAL_PRICE_CHANGE if is_price(name) else 1e-6
        low, high, has_varied = _allowed(usual[:, place], reach[:, place], trivial)
        is_far, limits[name] = (ahead < low) | (ahead > high), (low, high)
        if is_far.any():
            values = values.copy() if values is target.values else values
            values[:, periods:, column] = np.where(is_far, ahead.clip(low, high), ahead)
            held_back[name] = (is_far, has_varied)
        if name == PRICE:
            factors = _prior_price_effect(ahead - values[:, periods:, column], history)
    tamed = replace(history, target=Features(target.names, values))
    what_ifs, what_if_factors, is_far = _tame_what_ifs(history, limits, factors)
    return Taming(replace(tamed, what_ifs=what_ifs), factors, held_back, what_if_factors, is_far)


def _tame_what_ifs(
    history: Panel, limits: dict[str, tuple[Floats, Floats]], price_factors: Floats
) -> tuple[WhatIfs | None, Floats, Bools]:
    what_ifs = history.what_ifs
    factors = np.ones((len(what_ifs.node) if what_ifs else 0, history.horizon), np.float32)
    is_any_far = np.zeros(factors.shape, bool)
    if what_ifs is None:
        return None, factors, is_any_far
    tamed = Features(what_ifs.target.names, what_ifs.target.values.copy())
    for name in limits.keys() & tamed.names:
        asked, (low, high) = (
            what_ifs.target.column(name),
            (each[what_ifs.node] for each in limits[name]),
        )
        is_far = (asked < low) | (asked > high)
        tamed.column(name)[:] = np.where(is_far, asked.clip(low, high), asked)
        if family_of(name) == "plan":
            is_any_far |= is_far & (np.abs(history.what_if_changes([name])[..., 0]) > 1e-6)
        if name == PRICE:
            factors = _prior_price_effect(asked - tamed.column(name), history)
            factors /= price_factors[what_ifs.node]
    return replace(what_ifs, target=tamed), factors, is_any_far


def _prior_price_effect(held_back: Floats, history: Panel) -> Floats:
    elasticity = 0 if history.measure == "revenue" else PRIOR_ELASTICITY
    logged = (elasticity * np.nan_to_num(held_back)).clip(-MOST_PRIOR_EFFECT, MOST_PRIOR_EFFECT)
    return np.asarray(np.exp(logged))


def is_price(feature: str) -> bool:
    name = feature.partition("__")[2]
    return name in ("log_price", "log_base_price", "log_relative_price", "discount_share")


def price_sign(feature: str) -> int:
    """The way in which units should move with one of a period's own price features; else 0."""
    family, _, name = feature.partition("__")
    if family not in ("plan", "plan_change"):
        return 0
    return {"log_price": -1, "log_relative_price": -1, "discount_share": 1}.get(name, 0)


def price_signs(seen: Features, logged: Floats, history: Panel) -> list[int]:
    """For each column of rows, the way that a learner's fit must move with it; 0 if it is free."""
    signs = [price_sign(name) * (history.measure != "revenue") for name in seen.names]
    return [
        0 if not sign or defies_economics(values, logged, sign) else sign
        for sign, values in zip(signs, seen.values.T, strict=True)
    ]


def defies_economics(change: Floats, logged: Floats, sign: int) -> bool:
    """Whether demand clearly moves against `sign` with a price feature. Both are one-dimensional."""
    is_known = np.isfinite(change) & np.isfinite(logged)
    change, logged = change[is_known], logged[is_known]
    if len(change) < 3 or np.ptp(change) < TRIVIAL_PRICE_CHANGE or not np.ptp(logged):
        return False
    correlation = np.corrcoef(change, logged)[0, 1]
    # Rows share shocks, so no more than a few hundred count as independent.
    return bool(-sign * correlation * np.sqrt(min(len(change), 200)) > STRONG_EVIDENCE)


def _past_ranges(values: Floats, columns: Ints, is_known: Bools) -> tuple[Floats, Floats]:
    """[nodes, columns] each one's mean over the known periods, and how far it has been from that."""
    usual, reach = np.empty((2, len(values), len(columns)), np.float32)
    for nodes in cache_sized(len(values), values[:1].size):
        # With periods first, NumPy works along long rows, which is three times as quick.
        past = values[nodes].swapaxes(0, 1).take(columns, axis=2)
        past[~is_known[nodes].T] = np.nan
        usual[nodes] = mean = mean_of_known(past, axis=0)
        reach[nodes] = np.maximum(mean - np.fmin.reduce(past), np.fmax.reduce(past) - mean)
    return usual, reach


def _allowed(usual: Floats, reach: Floats, trivial: float) -> tuple[Floats, Floats, bool]:
    """[nodes, 1] limits for one plan, and whether it has varied for any node."""
    is_seen, has_varied = np.isfinite(usual), reach > trivial / 2
    if has_varied.any():
        pooled = np.quantile(reach[has_varied], POOLED_QUANTILE)
        reach = np.fmax(reach, pooled)
    else:
        reach = np.where(is_seen, 0, np.nan)
    reach = reach * (1 + RANGE_MARGIN) + trivial
    return (usual - reach)[:, None], (usual + reach)[:, None], bool(has_varied.any())
