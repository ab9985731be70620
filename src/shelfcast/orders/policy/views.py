"""What a review knows of the demand to come."""

from typing import NamedTuple, Self

import numpy as np
import polars as pl

from shelfcast.core.arrays import Floats, Ints, ratio, sum_by
from shelfcast.core.forecast import PROBABILITIES
from shelfcast.core.shrinkage import shrunk
from shelfcast.forecast.ensemble.dispersion import SHARED_SHOCKS
from shelfcast.orders.policy.chain import Chain
from shelfcast.orders.policy.copula import joint_ranks
from shelfcast.orders.policy.paths import Outlook, draw, ranks_for
from shelfcast.orders.policy.recipes import Recipes, passed_down
from shelfcast.orders.policy.terms import Terms

#: What is seen of a warehouse's stores outweighs what is usual from this many periods of errors.
USUAL_WORTH = 4
#: Bundles' paths are dealt in this many orders, each of which is kept in memory.
MOST_DEALS = 1009


class View(NamedTuple):
    #: For every row, from `first_period` on. A warehouse's own is zero.
    outlook: Outlook
    first_period: int
    #: [rows] for a warehouse, the correlation between its stores' errors.
    correlation: Floats
    #: The forecast as it is published, if `outlook` is that with corrections.
    uncorrected: Outlook | None = None
    #: [rows] what the safety stock for a service level is multiplied by. It is 0 for what has gone quiet.
    stretch: Floats | None = None
    #: [rows, periods] the bundles that are expected to be made up.
    to_make: Floats | None = None

    @property
    def as_published(self) -> Self:
        return self._replace(outlook=self.uncorrected or self.outlook)

    def over(self, periods: range, rows: Ints, terms: Terms | None = None) -> Outlook:
        """Given the `terms` of every row, it is zero once a series has ended."""
        outlook = self.outlook.take(rows).window(periods.start - self.first_period, len(periods))
        return outlook.ending_after(terms.periods_left[rows] - periods.start) if terms else outlook

    def with_bundles(self, chain: Chain, made_up: Floats) -> Self:
        """A part's outlook is that of its own paths and its bundles' together, so its safety stock is pooled."""
        if not chain.recipes:
            return self
        pooled, to_make = self._pooled(self.outlook, chain, made_up)
        if self.uncorrected is None:
            return self._replace(outlook=pooled, to_make=to_make)
        published, to_make = self._pooled(self.uncorrected, chain, made_up)
        return self._replace(outlook=pooled, uncorrected=published, to_make=to_make)

    def _pooled(self, outlook: Outlook, chain: Chain, made_up: Floats) -> tuple[Outlook, Floats]:
        parts = np.unique(np.concatenate([layer.part for layer in chain.recipes]))
        rows = np.union1d(parts, np.concatenate([layer.bundle for layer in chain.recipes]))
        layers = [
            Recipes(np.searchsorted(rows, bundle), np.searchsorted(rows, part), quantity)
            for bundle, part, quantity in chain.recipes
        ]
        own = outlook.take(rows).ending_after(chain.terms.periods_left[rows] - self.first_period)
        alike = np.full(len(rows), SHARED_SHOCKS)
        paths = _dealt(own._replace(is_whole=alike < 0), alike, np.arange(len(rows)) % MOST_DEALS)
        total, made = passed_down(layers, paths.swapaxes(0, 1), made_up[rows])

        parts = parts[~chain.is_warehouse[parts]]
        of_parts = total[np.searchsorted(rows, parts)]
        mean, quantiles, to_make = (
            outlook.mean.copy(),
            outlook.quantiles.copy(),
            np.zeros_like(outlook.mean),
        )
        mean[parts], to_make[rows] = of_parts.mean(2), made.mean(2)
        quantiles[parts] = np.moveaxis(np.quantile(of_parts, PROBABILITIES, axis=2), 0, -1)
        return outlook._replace(mean=mean, quantiles=quantiles), to_make

    def joint_paths(self, outlook: Outlook, warehouses: Ints, owner: Ints) -> Floats:
        """[periods, stores, PATHS] for the stores in `outlook`. `owner` gives places in `warehouses`."""
        members = pl.DataFrame({"owner": owner}).select(pl.int_range(pl.len()).over("owner"))
        return _dealt(outlook, self.correlation[warehouses][owner], members.to_numpy()[:, 0])


def _dealt(outlook: Outlook, correlation: Floats, members: Ints) -> Floats:
    """[periods, rows, PATHS] whose errors have that correlation with each other's."""
    places = joint_ranks(
        ranks_for(outlook.persistence, outlook.mean.shape[1]), correlation, members
    )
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
