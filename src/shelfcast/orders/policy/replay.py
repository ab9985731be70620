"""Which stock policies are replayed over the scored folds, against what demand and on what terms."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from shelfcast.core import Calendar
from shelfcast.core.arrays import Bools, Floats, Ints, mean_of_known, ratio
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.training import Folds
from shelfcast.orders.policy.chain import Chain
from shelfcast.orders.policy.chain_replay import replay_chain
from shelfcast.orders.policy.ledger import Costs, Ledger, cycle_numbers, performance, service
from shelfcast.orders.policy.moving_average import Tuning
from shelfcast.orders.policy.rules import Rule
from shelfcast.orders.policy.terms import Terms
from shelfcast.orders.policy.textbook import Simulation, cheapest_factor, order_up_to, top_up
from shelfcast.settings import Scenario, Settings

#: The textbook rule's z is finite only for a service level inside these.
TEXTBOOK_LEVELS = (0.001, 0.999)


class Demand(NamedTuple):
    """[series, periods] what customers asked for."""

    units: Floats
    #: False where `units` is an estimate.
    is_known: Bools
    is_on_sale: Bools

    @classmethod
    def of(
        cls, outcomes: Outcomes, in_stock: Floats, is_on_sale: Bools, forecasts: Floats
    ) -> "Demand":
        """Sales in a stock-out are only a floor, so the newest forecast stands in for them.

        `in_stock` is 0 where too little was in stock to scale the sales up.
        """
        expected = np.zeros((len(in_stock), in_stock.shape[1] + outcomes.horizon))
        for periods, forecast in zip(outcomes.periods, forecasts, strict=True):
            expected[:, periods] = np.nan_to_num(forecast)
        seen = ratio(outcomes.sales, in_stock)
        estimate = np.fmax(expected[:, : in_stock.shape[1]], outcomes.sales)
        is_known = np.isfinite(seen)
        return cls(np.where(is_known, seen, estimate).clip(0), is_known, is_on_sale)


class Run(NamedTuple):
    policy: str
    review_period: int
    #: [series] each.
    lead_time: Ints
    service_level: Floats
    simulation: Simulation
    #: [series, periods] as `service` takes them.
    cycles: Ints


class Result(NamedTuple):
    policy: str
    #: [rows] each, with the terms that it was replayed on.
    figures: dict[str, Floats | Ints]
    ledger: Ledger
    #: [rows, periods]
    expired: Floats


@dataclass(frozen=True)
class Replay:
    """The scored folds of some series."""

    outcomes: Outcomes
    unconstrained: Outcomes
    demand: Demand
    folds: Folds
    #: Their capacity only says whether they have any. `costs` has what it was then.
    terms: Terms
    settings: Settings

    @property
    def periods(self) -> range:
        return range(self.folds.first_scored + 1, self.folds.final + 1)

    @property
    def scenarios(self) -> list[Scenario]:
        settings = self.settings
        main = Scenario(review_period=settings.review_period, lead_time=settings.lead_time)
        return list(dict.fromkeys([main, *settings.inventory_scenarios]))

    @cached_property
    def costs(self) -> Costs:
        """What a series holds at no cost is the setting, or else its mean demand before the replay, or nothing."""
        usual = np.nan_to_num(
            mean_of_known(self.unconstrained.sales[:, : self.periods.start])
        ).clip(0)
        given = self.settings.capacity
        capacity = usual if given is None else np.full_like(usual, given)
        return Costs(
            self.terms.shortage_cost, self.terms.holding_cost, capacity * (self.terms.capacity > 0)
        )

    def series_of(self, forecasts: Floats) -> Ints:
        """Those that were forecast in every scored fold."""
        return np.flatnonzero(np.isfinite(forecasts[self.folds.published[:-1], :, 0]).all(0))

    def top_up_factors(self, forecasts: Floats) -> dict[int, float]:
        """By review period."""
        return {
            every: cheapest_factor(forecasts, self._asked_for, self.periods, every, self.costs)
            for every in dict.fromkeys(scenario.review_period for scenario in self.scenarios)
        }

    def textbook(self, forecasts: Floats, top_up_factors: Mapping[int, float]) -> Iterator[Run]:
        outcomes, periods, count = self._asked_for, self.periods, len(self.terms.lead_time)
        for scenario in self.scenarios:
            every, lead_times = scenario.review_period, np.full(count, scenario.lead_time)
            levels = self._textbook_levels(every)
            simulation = order_up_to(
                forecasts, outcomes, periods, scenario, levels, self.unconstrained
            )
            # The first cycle also holds the wait for the first delivery.
            cycles = self._judged(cycle_numbers(len(periods), every, lead_times).clip(0))
            yield Run("order_up_to", every, lead_times, levels, simulation, cycles)
        for every, factor in top_up_factors.items():
            simulation = top_up(forecasts, outcomes, periods, every, factor)
            at_once, no_level = np.zeros(count, int), np.full(count, np.nan)
            cycles = self._judged(cycle_numbers(len(periods), every, at_once))
            yield Run("top_up", every, at_once, no_level, simulation, cycles)

    def moving_average(self) -> Tuning:
        """The one that would have cost least on the warm-up folds."""
        earlier = range(self.folds.origins[0] + 1, self.periods.start)
        lead_time, calendar = int(np.median(self.terms.lead_time)), Calendar(self.outcomes.year)
        return Tuning.cheapest(
            self.sales_seen, earlier, self.settings.review_period, lead_time, self.costs, calendar
        )

    @cached_property
    def sales_seen(self) -> Floats:
        """[series, periods] the demand that a buyer could average; NaN while it was off sale."""
        has_begun = np.logical_or.accumulate(self.outcomes.sales > 0, axis=1)
        return np.where(self.demand.is_known & has_begun, self.demand.units, np.nan)

    def as_then(self, chain: Chain) -> Chain:
        """From a chain whose first rows are these series, on today's terms."""
        capacity = chain.with_stores(padded(self.costs.capacity, len(chain)))
        periods_left = chain.terms.periods_left + len(self.periods)
        return replace(
            chain, terms=chain.terms._replace(capacity=capacity, periods_left=periods_left)
        )

    def through(
        self,
        chain: Chain,
        policy: str,
        rule: Rule,
        lead_time_draws: Floats,
        opening: Floats | None = None,
    ) -> Result:
        """Only whole cycles that the rule's own orders supplied are judged."""
        demand = chain.with_bundles(padded(self.demand.units[:, self.periods], len(chain)))
        replayed = replay_chain(
            chain,
            rule,
            demand,
            opening=opening,
            lead_time_draws=lead_time_draws,
            budget=self.settings.order_budget,
        )
        days = chain.clock.period_of(np.arange(replayed.cycles.shape[1])) + self.periods.start
        cycles = np.vstack(
            [
                self._judged(replayed.cycles[: len(self.demand.units)], days),
                replayed.cycles[len(self.demand.units) :],
            ]
        )
        figures: dict[str, Floats | Ints] = {
            **performance(replayed.ledger, chain.terms.capacity),
            **service(replayed.lost_by_day, replayed.demand_by_day, cycles),
            "orders_placed": replayed.order_count,
            "moved_units": replayed.moved_in,
            "safety_stock": replayed.safety_stock,
            "review_period": chain.timetable.review_period,
            "lead_time": chain.terms.lead_time,
        }
        return Result(policy, figures, replayed.ledger, replayed.expired)

    def result(self, run: Run) -> Result:
        terms = {
            "review_period": np.full(len(run.lead_time), run.review_period),
            "lead_time": run.lead_time,
        }
        ledger = run.simulation.ledger
        return Result(
            run.policy, {**self.figures(run), **terms}, ledger, np.zeros_like(ledger.closing)
        )

    def figures(self, run: Run) -> dict[str, Floats]:
        """[series] each."""
        ledger, safety_stock, factor = run.simulation
        return performance(ledger, self.costs.capacity) | {
            **service(ledger.lost, ledger.demand, run.cycles),
            "service_level": run.service_level,
            "safety_stock": safety_stock,
            "top_up_factor": np.full(len(safety_stock), factor),
        }

    @cached_property
    def _asked_for(self) -> Outcomes:
        return replace(self.outcomes, sales=self.demand.units)

    def _textbook_levels(self, review_period: int) -> Floats:
        """For the least cost, the textbook has the newsvendor's ratio."""
        shortage, holding, _ = self.costs
        newsvendor = ratio(shortage, shortage + holding * review_period, 0.5)
        asked = self.terms.service_level
        return np.where(np.isnan(asked), newsvendor.clip(*TEXTBOOK_LEVELS), asked)

    def _judged(self, cycles: Ints, periods: Ints | None = None) -> Ints:
        """Without those in which nothing was on sale, or some of the demand is not known.

        `periods` gives the period of each column of `cycles`, if those are days.
        """
        is_known, is_on_sale = (
            each[:, self.periods if periods is None else periods] for each in self.demand[1:]
        )
        cycles, series = cycles.clip(-1), np.arange(len(cycles))[:, None]
        # The last column stands for -1.
        has_gap, has_trade = np.zeros((2, len(cycles), cycles.max(initial=0) + 2), bool)
        np.logical_or.at(has_gap, (series, cycles), ~is_known)
        np.logical_or.at(has_trade, (series, cycles), is_on_sale)
        return np.where((has_trade & ~has_gap)[series, cycles], cycles, -1)


def padded(of_series: Floats, rows: int) -> Floats:
    """With rows of zero for the parts and the warehouses, which follow the series."""
    return np.concatenate(
        [of_series, np.zeros((rows - len(of_series), *of_series.shape[1:]), of_series.dtype)]
    )
