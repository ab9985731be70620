"""Two checks on what the regression makes of prices and promotions."""

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints, quantile_of_known
from shelfcast.forecasters.linear.sample import Sample
from shelfcast.forecasters.linear.terms import Terms
from shelfcast.forecasters.shared.plans import BASE_PRICE, PRICE, STRONG_EVIDENCE, price_sign

#: A node's record is this quantile of its last year.
RECORD_QUANTILE = 0.98
#: The share of a planned record that is not believed. The truth lies between the old record and the plans' product.
SATURATION = 0.5


def with_sensible_prices(terms: Terms, coefficients: Floats, weights: Floats) -> Floats:
    """Takes away a node's price effect if a higher price sells more, on weak evidence."""
    if PRICE not in terms.names:
        return coefficients
    coefficients, signs = coefficients.copy(), np.array([price_sign(name) for name in terms.names])
    per_unit = coefficients / terms.units
    price = terms.names.index(PRICE)
    moves = terms.design.own[:, : weights.shape[1], price - terms.design.shared.shape[1]]
    precision = np.sqrt((weights * moves**2).sum(1)) * terms.units[price]

    def is_doubtful(elasticity: Floats) -> Bools:
        return np.asarray((elasticity > 0) & (elasticity * precision < STRONG_EVIDENCE))

    # A dearer price is a smaller discount too, so the terms' effects add up with their signs.
    elasticity = per_unit @ -signs
    coefficients[np.ix_(is_doubtful(elasticity), signs != 0)] = 0
    if BASE_PRICE in terms.names:
        # When the base price rises with it, the discount stays as it was.
        base = terms.names.index(BASE_PRICE)
        per_unit = coefficients / terms.units
        elasticity = per_unit @ (signs < 0) + per_unit[:, base]
        coefficients[:, base] -= elasticity * is_doubtful(elasticity) * terms.units[base]
    return coefficients


def overreach(predicted: Floats, from_plans: Floats, sample: Sample, nodes: Ints | slice) -> Floats:
    """[nodes, horizon] what to take off records that rest on plans, on the log scale.

    Promotions multiply in the model, but saturate in a shop.
    """
    periods_in = sample.history.periods_in
    last_year = np.where(sample.known > 0, sample.target, np.nan)[nodes, -periods_in.year :]
    record = quantile_of_known(last_year, np.array([[RECORD_QUANTILE]])).T
    has_record = np.isfinite(last_year).sum(1, keepdims=True) >= periods_in.half_year
    beyond = np.minimum(predicted - record, from_plans).clip(0)
    return np.where(has_record, SATURATION * beyond, 0)
