"""Loads what a batch of series is replayed from, and what each review knew."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial

import numpy as np
import polars as pl

from shelfcast.core.arrays import Floats
from shelfcast.loading.loader import Loader
from shelfcast.orders.policy.chain import Chain
from shelfcast.orders.policy.corrections import Correction, TrackRecord
from shelfcast.orders.policy.paths import Outlook
from shelfcast.orders.policy.replay import Demand, Replay, padded
from shelfcast.orders.policy.views import View
from shelfcast.orders.tables import chains, outlooks
from shelfcast.orders.terms import USUAL_SERVICE_LEVEL

#: A purchase's number is a digest, so its remainder by this is as good as a random draw.
DRAW_PRIME = 1009


@dataclass(frozen=True)
class Batch:
    partition: Loader
    #: One row for each series, and then for each of their parts and warehouses, with its terms.
    rows: pl.DataFrame
    replay: Replay
    #: [origins, series, horizon] by forecaster.
    forecasts: dict[str, Floats]

    @cached_property
    def chain(self) -> Chain:
        partition, periods = self.partition, self.replay.periods
        first = partition.dates[periods.start].item()
        clock = chains.clock_for(self.rows, first, len(periods), partition, today=0)
        return self.replay.as_then(chains.chain_in(self.rows, clock, first))

    @property
    def lead_time_draws(self) -> Floats:
        """The lines of one purchase come on one lorry."""
        return np.asarray(self.rows["purchase"].to_numpy() % DRAW_PRIME / DRAW_PRIME)

    def track_record(self, name: str) -> TrackRecord:
        """A warehouse's row has no sales and no forecast."""
        unconstrained, count, settings = (
            self.replay.unconstrained,
            len(self.rows),
            self.partition.settings,
        )
        return TrackRecord(
            replace(unconstrained, sales=padded(unconstrained.sales, count)),
            padded(self.forecasts[name].swapaxes(0, 1), count).swapaxes(0, 1),
            lru_cache(1)(partial(self._outlook, name)),
            settings.review_period + settings.lead_time,
            settings.review_period,
            self.rows.select(pl.median("service_level").fill_null(USUAL_SERVICE_LEVEL)).item(),
        )

    def views_of(self, name: str, corrections: Mapping[int, Correction]) -> Callable[[int], View]:
        """For each period of the replay: the newest forecast, and the overrides made by then."""
        start, record = self.replay.periods.start, self.track_record(name)
        correlation_by = chains.correlations_in(self.partition, self.rows, self.chain, name)

        @lru_cache(1)
        def view_at(period: int) -> View:
            review = start + period
            outlook = record.outlook_at(review, corrections[review])
            age = review - 1 - record.origin_before(review)
            if name == "ensemble" and review in self._overridden:
                outlook = outlook.moved_to(self._overrides(review, age, outlook.mean.shape[1]))
            stretch = record.stretch_at(review, corrections[review])
            view = View(outlook, period - age, correlation_by(review - 1), stretch=stretch)
            return view.with_bundles(self.chain, np.zeros(len(self.rows)))

        return view_at

    def _outlook(self, name: str, origin: int) -> Outlook:
        is_own = f"forecaster = '{name}' and origin_index = {origin}"
        forecasts = self.partition.rows("forecasts").where(is_own)
        persistence = outlooks.persistence_in(self.partition.relation("persistence").filter(is_own))
        steps = outlooks.longest_step(self.partition.session.sql(forecasts.text))
        return outlooks.filled(
            outlooks.outlook_in(forecasts, steps, persistence, self.rows, self.partition.settings)
        )

    def _overrides(self, review: int, age: int, steps: int) -> Floats:
        """[rows, steps] from the origin, which was `age` periods before the review; NaN where there is none."""
        known = self.partition.rows("int_review_overrides").where(f"review_index = {review}")
        final = known.by_step(self.rows["series_index"].to_numpy(), steps, ["final_forecast"])[
            ..., 0
        ]
        return np.pad(final, ((0, 0), (age, 0)), constant_values=np.nan)[:, :steps]

    @cached_property
    def _overridden(self) -> set[int]:
        reviews = self.partition.relation("int_review_overrides").select("review_index")
        return {review for (review,) in reviews.distinct().fetchall()}


def load_batch(partition: Loader, rows: pl.DataFrame, forecasters: list[str]) -> Batch:
    settings, outcomes = partition.settings, partition.outcomes
    [cube] = partition.forecasts(partition.rows("forecasts"), forecasters, "forecast")
    forecasts = dict(zip(forecasters, cube, strict=True))

    def grid(expression: str) -> Floats:
        return partition.grid("int_panel", expression, partition.series, usual=1)

    in_stock = grid(
        "case availability when 'on_sale' then in_stock when 'out_of_stock' then 0 else 1 end"
    )
    # A line that has stopped selling cannot run out, and would flatter the service level.
    is_on_sale = grid("availability = 'on_sale'") > 0
    is_on_sale &= ~partition.series_trading.is_inactive
    stand_in = forecasts.get("ensemble", np.full(outcomes.actual.shape, np.nan))
    demand = Demand.of(outcomes, in_stock, is_on_sale, stand_in)
    terms = outlooks.terms_in(rows.filter("is_series"))
    replay = Replay(outcomes, partition.unconstrained, demand, partition.folds, terms, settings)
    return Batch(partition, rows, replay, forecasts)
