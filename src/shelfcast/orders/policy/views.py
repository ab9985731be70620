"""What a review knows of the demand to come."""

from typing import NamedTuple, Self

import numpy as np
import polars as pl

from shelfcast.core.arrays import Floats, Ints, ratio, sum_by
from shelfcast.core.shrinkage import shrunk
from shelfcast.forecast.ensemble.dispersion import SHARED_SHOCKS
from shelfcast.orders.policy.copula import joint_ranks
from shelfcast.orders.policy.paths import Outlook, _ranks, draw
from shelfcast.orders.policy.terms import Terms

#: What is seen of a warehouse's stores outweighs what is usual from this many periods of errors.
USUAL_WORTH = 4


class View(NamedTuple):
    #: For every row, from `first_period` on. A warehouse's own is zero.
    outlook: Outlook
    first_period: int
    #: [rows] for a warehouse, the correlation between its stores' errors.
    correlation: Floats
    #: The forecast as it is published, if `outlook` is that with corrections.
    uncorrected: Outlook | None = None
    #: [rows] what the safety stock for a service level is multiplied by.
    stretch: Floats | None = None

    @property
    def as_published(self) -> Self:
        return self._replace(outlook=self.uncorrected or self.outlook)

    def over(self, periods: range, rows: Ints, terms: Terms | None = None) -> Outlook:
        """Given the `terms` of every row, it is zero once a series has ended."""
        outlook = self.outlook.take(rows).window(periods.start - self.first_period, len(periods))
        return outlook.ending_after(terms.periods_left[rows] - periods.start) if terms else outlook

    def joint_paths(self, outlook: Outlook, warehouses: Ints, owner: Ints) -> Floats:
        """[periods, stores, PATHS] for the stores in `outlook`. `owner` gives places in `warehouses`."""
        members = pl.DataFrame({"owner": owner}).select(pl.int_range(pl.len()).over("owner"))
        shared = _ranks(outlook.persistence, outlook.mean.shape[1])
        places = joint_ranks(shared, self.correlation[warehouses][owner], members.to_numpy()[:, 0])
        return np.take_along_axis(np.sort(draw(outlook)), places, axis=2)


def correlation_of_stores(errors: Floats, source: Ints, count: int) -> Floats:
    """[count] the one correlation that gives each warehouse's summed errors the spread that they had.

    `errors` is [origins, stores, horizon], with NaN where unknown, and `source` numbers each store's warehouse.
    """
    by_store = errors.swapaxes(0, 1).reshape(len(source), -1).astype(float)
    known, squares = np.nan_to_num(by_store), np.nansum(by_store**2, axis=1)
    apart = sum_by(squares, source, count)
    # Both are multiples of the variance that the sum would have if the stores erred apart.
    seen = ratio((sum_by(known, source, count) ** 2).sum(1), apart, 1)
    as_one = ratio(sum_by(np.sqrt(squares), source, count) ** 2, apart, 1)
    usual = 1 + SHARED_SHOCKS * (as_one - 1)
    evidence = (sum_by(np.isfinite(by_store) * 1.0, source, count) > 1).sum(1, dtype=float)
    likely = np.exp(shrunk(np.log(np.maximum(seen, 1e-3)), np.log(usual), evidence, USUAL_WORTH))
    return ratio(likely - 1, as_one - 1, SHARED_SHOCKS).clip(0, 1)
