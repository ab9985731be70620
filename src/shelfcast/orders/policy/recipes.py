"""A part's demand is its own, and that of every bundle that uses it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Floats, Ints


class Recipes(NamedTuple):
    """[links] each: so much of the row `part` goes into one of the row `bundle`."""

    bundle: Ints
    part: Ints
    quantity: Floats


def passed_down(
    layers: Sequence[Recipes], demand: Floats, made_up: Floats
) -> tuple[Floats, Floats]:
    """Each row's whole demand, and what of that its `made_up` stock does not meet, which has to be made.

    `demand` is [rows, periods], and may have a last axis of paths. NaN is none, and stays where nothing is added.
    """
    total, to_make = demand.astype(np.float32), np.zeros(demand.shape, np.float32)
    by_row = (-1, *[1] * (demand.ndim - 1))
    for layer in layers:
        bundles = np.unique(layer.bundle)
        unmet = np.nan_to_num(total[bundles]).cumsum(1) - made_up[bundles].reshape(by_row)
        to_make[bundles] = np.diff(unmet.clip(0), axis=1, prepend=0)
        total[layer.part] = np.nan_to_num(total[layer.part])
        np.add.at(total, layer.part, to_make[layer.bundle] * layer.quantity.reshape(by_row))
    return total, to_make
