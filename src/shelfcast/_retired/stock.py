"""Stock and orders as they were planned by whole periods, for each series alone."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

import numpy as np
import polars as pl

from shelfcast.arrays import Bools, Floats, Ints
from shelfcast.core import Calendar
from shelfcast.planning import _needs, _projection, _replay, _stock
from shelfcast.planning._chain import Chain, Timetable
from shelfcast.planning._chain_replay import replay_chain
from shelfcast.planning._clock import Clock
from shelfcast.planning._reviews import Decision, Playthrough
from shelfcast.planning._rules import ByForecast
from shelfcast.planning._steps import Steps
from shelfcast.planning._views import View
from shelfcast.planning.inventory import cycle_numbers
from shelfcast.planning.paths import Outlook, draw
from shelfcast.planning.replenishment import Simulation
from shelfcast.planning.terms import Terms
from shelfcast.steps._warehouse.order_inputs import CELLS_PER_BATCH

#: A period is given this many days, so that a wait of any share of a week or a month falls near one.
DAYS = 28
#: The share of its holding that a unit was charged after its cycle.
LATER_HOLDING_SHARE = 0.35


class Supply(NamedTuple):
    #: [series]
    on_hand: Floats
    #: [series, periods] units on their way, and the share of the period that passes before they come.
    arriving: Floats
    wait: Floats

    @classmethod
    def at_period_starts(cls, on_hand: Floats, arriving: Floats) -> Self:
        return cls(on_hand, arriving, np.zeros_like(arriving))

    def take(self, series: Ints) -> Self:
        return type(self)(*(each[series] for each in self))

    def over(self, periods: int) -> Self:
        """Cut or filled out to that many periods."""
        arriving, wait = np.zeros((2, len(self.on_hand), periods))
        known = min(periods, self.arriving.shape[1])
        arriving[:, :known], wait[:, :known] = self.arriving[:, :known], self.wait[:, :known]
        return self._replace(arriving=arriving, wait=wait)


class Played(NamedTuple):
    """[periods, series, paths] each."""

    closing: Floats
    lost: Floats


class Order(NamedTuple):
    expected_demand: Floats
    order_up_to: Floats
    service_level: Floats
    needed_units: Floats
    order_quantity: Floats


class Projection(NamedTuple):
    opening_stock: Floats
    arriving_units: Floats
    demand_units: Floats
    expected_lost_units: Floats
    closing_stock: Floats
    stockout_risk: Floats
    risk_so_far: Floats


class Plan(NamedTuple):
    series: Ints
    order: Order
    projection: Projection
    stockout_risk: Floats
    runs_out_step: Floats
    excess_units: Floats


class Shortfall(NamedTuple):
    """[periods, series, paths] from an order's arrival, without it. Its cycle is `cover` periods."""

    unmet: Floats
    closing: Floats
    cover: int

    @property
    def need(self) -> Floats:
        return np.asarray(self.unmet[self.cover - 1])

    def charged_from(self, capacity: Floats) -> Floats:
        room = np.maximum(capacity[:, None].astype(np.float32) - self.closing, 0)
        return np.asarray(self.unmet + room)


class Replay(_replay.Replay):
    def recommended(self, outlooks: Sequence[Outlook]) -> _replay.Run:
        every, periods = self.settings.review_period, self.periods
        terms = self.terms._replace(
            capacity=self.costs.capacity, periods_left=self.terms.periods_left + len(periods)
        )
        simulation = recommended(outlooks, self.demand.units[:, periods], terms, every)
        cycles = cycle_numbers(len(periods), every, terms.lead_time)
        is_whole = terms.lead_time[:, None] + (cycles + 1) * every <= len(periods)
        cycles = self._judged(np.where(is_whole, cycles, -1))
        return _replay.Run(
            "recommended", every, terms.lead_time, terms.service_level, simulation, cycles
        )


def play(supply: Supply, demand: Floats) -> Played:
    """Each period is two steps: before its delivery, and after."""
    on_hand, arriving, wait = (
        each.T[..., None].astype(demand.dtype) for each in supply.over(len(demand))
    )
    halves, arrivals = np.repeat(demand, 2, axis=0), np.repeat(arriving, 2, axis=0)
    halves[::2] *= wait
    halves[1::2] -= halves[::2]
    arrivals[::2] = 0
    flows, _ = _stock.play(_stock.Stock(on_hand, on_hand, arrivals, 0 * arrivals), halves)
    return Played(flows.closing[1::2], flows.lost[::2] + flows.lost[1::2])


def leftover_periods(year: int) -> int:
    return Calendar(year).quarter


def decide(outlook: Outlook, supply: Supply, terms: Terms, lead_time: int, cover: int) -> Order:
    terms = terms._replace(lead_time=np.full(len(outlook.mean), lead_time))
    decision = _decision(outlook, supply, terms, cover)
    proposal = decision.proposal
    return Order._make(
        [*(getattr(proposal, name) for name in Order._fields[:-1]), decision.ordered]
    )


def project(outlook: Outlook, supply: Supply) -> Projection:
    periods = outlook.mean.shape[1]
    clock, stock = Clock(DAYS * np.arange(periods + 1)), _by_day(supply, periods)
    steps = Steps.between(clock, 0, DAYS * periods, np.flatnonzero(stock.arriving.any(1)))
    rows = np.arange(len(outlook.mean))
    demand = steps.demand(draw(outlook), outlook)
    found, _ = _projection.Projection.of(steps.stock(stock, rows), demand, steps, 0 * rows[:, None])
    return Projection._make(getattr(found, name) for name in Projection._fields)


def plan_today(
    outlook: Outlook,
    supply: Supply,
    terms: Terms,
    review_period: int,
    horizon: int,
    *,
    has_stock: bool = True,
) -> Iterator[Plan]:
    for lead_time, series in terms.alike(max(review_period, horizon)):
        own, stock, own_terms = outlook.take(series), supply.take(series), terms.take(series)
        order, at_risk = (
            decide(own, stock, own_terms, lead_time, review_period),
            review_period + lead_time,
        )
        ahead = own.window(0, max(horizon, at_risk)).ending_after(own_terms.periods_left)
        projection = Projection._make(each * has_stock for each in project(ahead, stock))
        has_run_out = projection.risk_so_far > 0.5
        position = stock.on_hand + stock.arriving[:, :at_risk].sum(1)
        yield Plan(
            series,
            order,
            projection,
            stockout_risk=projection.risk_so_far[:, :lead_time].max(1, initial=0),
            runs_out_step=np.where(has_run_out.any(1), has_run_out.argmax(1) + 1, np.nan),
            excess_units=np.maximum(position - order.order_up_to, 0),
        )


def recommended(
    outlooks: Sequence[Outlook], demand: Floats, terms: Terms, review_period: int
) -> Simulation:
    chain = _chain(terms, review_period, demand.shape[1], outlooks[0].year)
    rule = ByForecast(
        chain, lambda period: View(outlooks[period // review_period], period, np.zeros(0))
    )
    replayed = replay_chain(chain, rule, demand, None, None)
    return Simulation(replayed.ledger, replayed.safety_stock, np.nan)


def cheapest(shortfall: Shortfall, terms: Terms, is_ending: Bools) -> Floats:
    shares = np.where(np.arange(len(shortfall.unmet)) < shortfall.cover, 1, LATER_HOLDING_SHARE)
    holding = _needs.Holding(shortfall.charged_from(terms.capacity), shares[:, None])
    usable = np.where(is_ending[:, None], shortfall.unmet[-1], np.inf)
    return _needs.cheapest(shortfall.need, usable, holding, terms)


def larger_lot_pays(shortfall: Shortfall, terms: Terms, fewer: Floats, enough: Floats) -> Bools:
    proposal = _needs.Proposal.empty(len(fewer))._replace(
        need=shortfall.need,
        usable=np.full((1, 1), np.inf),
        cycle_periods=np.full(len(fewer), shortfall.cover, float),
    )
    return proposal.worth(enough, terms) > proposal.worth(fewer, terms)


def supply_in(rows: pl.DataFrame, periods: int) -> Supply:
    """What is on order with no date arrives evenly over the lead time."""
    arriving, wait = np.zeros((2, len(rows), periods))
    if "deliveries" in rows.columns:
        listed = rows.with_row_index().select("index", "deliveries").drop_nulls()
        dated = listed.explode("deliveries").unnest("deliveries").filter(pl.col("step") <= periods)
        cells = dated["index"].to_numpy(), dated["step"].to_numpy() - 1
        arriving[cells], wait[cells] = dated["units"].to_numpy(), dated["wait"].to_numpy()
    undated = rows["undated_units" if "undated_units" in rows.columns else "on_order"]
    spread_over = np.maximum(rows["lead_time"].to_numpy(), 1)[:, None]
    shares = (np.arange(periods) < spread_over) / spread_over
    arriving += undated.fill_null(0).to_numpy()[:, None] * shares
    return Supply(rows["on_hand"].fill_null(0).cast(pl.Float64).to_numpy(), arriving, wait)


def batches(series: Ints, cells_per_series: int, workers: int) -> list[Ints]:
    count = max(len(series) * cells_per_series // CELLS_PER_BATCH + 1, workers)
    return [batch for batch in np.array_split(series, count) if len(batch)]


def _decision(outlook: Outlook, supply: Supply, terms: Terms, cover: int) -> Decision:
    chain = _chain(terms, cover, 0, outlook.year)
    rule = ByForecast(chain, lambda _: View(outlook, 0, np.zeros(0)))
    stock = _by_day(supply, len(chain.clock.starts) - 1)
    return Playthrough(chain, rule, stock).decide(np.ones(len(chain), bool), None)


def _chain(terms: Terms, review_period: int, periods: int, year: int) -> Chain:
    count = len(terms.lead_time)
    clock = Clock(DAYS * np.arange(periods + terms.lead_time.max() + 2 * review_period + year))
    timetable = Timetable(
        terms.lead_time.astype(float),
        np.zeros((count, 1), int),
        np.full(count, review_period),
        np.zeros((count, 7), bool),
    )
    nothing = np.zeros(count)
    return Chain(
        clock,
        terms,
        timetable,
        nothing + np.inf,
        np.full(count, -1),
        np.arange(count),
        nothing,
        nothing,
    )


def _by_day(supply: Supply, periods: int) -> _stock.Stock:
    stock = _stock.Stock.of(supply.on_hand, DAYS * periods)
    _, arriving, wait = supply.over(periods)
    for period in range(periods):
        day = DAYS * period + (DAYS * wait[:, period]).round().astype(int)
        stock.expect(arriving[:, period], day, np.full(len(day), np.inf))
    return stock
