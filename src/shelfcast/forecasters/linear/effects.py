"""The linear model's coefficients, turned into what people ask about."""

from collections.abc import Iterator

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Floats, ratio
from shelfcast.core.families import about, family_of, group_of
from shelfcast.forecasters.linear.sample import Sample, weighted_mean
from shelfcast.forecasters.linear.terms import Terms
from shelfcast.forecasters.shared.regressors import is_derived
from shelfcast.forecasters.shared.transform import OFFSET, from_log

#: A term whose squares add up to less than this has not varied for the node.
LEAST_VARIATION = 1e-3


def log_effect(group: str, terms: Terms, coefficients: Floats, sample: Sample) -> Floats:
    """[nodes, horizon] what one group of terms adds, against the node's own average."""
    in_group = np.array([group_of(name) == group for name in terms.names])
    effect = terms.design.times(coefficients * in_group)
    past, ahead = np.split(effect, [sample.history.periods], axis=1)
    return np.asarray(ahead - weighted_mean(past, sample.recency))


def what_if_effects(terms: Terms, coefficients: Floats, history: Panel) -> Floats:
    """[what-ifs, horizon] what each adds to the forecast, on the log scale."""
    assert history.what_ifs is not None
    first = terms.design.shared.shape[1]
    names, per_unit = terms.names[first:], (coefficients / terms.units)[:, first:]
    changes = history.what_if_changes(names)
    changes[:, -1, [about(name).reads_next_period for name in names]] = 0
    return np.asarray((changes * per_unit[history.what_ifs.node, None]).sum(-1))


def plan_effects(
    terms: Terms, coefficients: Floats, sample: Sample
) -> Iterator[tuple[str, str, Floats]]:
    """Elasticities, and uplifts for one unit of a plan or event: feature, measure and [nodes].

    Derived terms, such as the discount, move with the plain ones. Regressing the sum of all on the
    plain ones gives each of those its whole effect.
    """
    first = terms.design.shared.shape[1]
    names, units = terms.names[first:], terms.units[first:]
    values = terms.design.own[:, : sample.history.periods] * sample.known[..., None]
    is_moving = [about(name).moves_with_plans for name in names]
    whole_effect = values @ (coefficients[:, first:] * is_moving)[..., None]

    plain = [
        index
        for index, name in enumerate(names)
        if family_of(name) in ("plan", "event") and not is_derived(name)
    ]
    inputs = values[..., plain].astype(float).transpose(0, 2, 1)
    gram = inputs @ inputs.transpose(0, 2, 1)
    slopes = np.linalg.solve(gram + LEAST_VARIATION * np.eye(len(plain)), inputs @ whole_effect)
    for column, index in enumerate(plain):
        name, has_varied = names[index], gram[:, column, column] > LEAST_VARIATION
        slope = np.where(has_varied, slopes[:, column, 0], np.nan)
        per_unit = slope / units[index]
        yield name, "coefficient", per_unit
        # The fit is of log(sales + OFFSET), which understates relative changes in sales.
        if name in ("plan__log_price", "plan__log_base_price"):
            yield name, "elasticity", per_unit * (1 + OFFSET)
        else:
            when_lowest = from_log(np.log(1 + OFFSET) + slope * inputs[:, column].min(1))
            yield name, "uplift", np.expm1(per_unit) * (1 + ratio(np.array(OFFSET), when_lowest))
