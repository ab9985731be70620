"""Who supplies whom, when, and on what terms. A row is a series, or what a warehouse holds for some."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self, TypeVar

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints, sum_by
from shelfcast.orders.policy.clock import Clock
from shelfcast.orders.policy.copula import NEXT_LORRY, THIS_LORRY, shuffled
from shelfcast.orders.policy.recipes import Recipes, passed_down
from shelfcast.orders.policy.stock import Stock
from shelfcast.orders.policy.terms import Terms

Arrays = TypeVar("Arrays", bound=tuple[Any, ...])


def rows_of(arrays: Arrays, rows: Ints) -> Arrays:
    """A named tuple of arrays, with only those rows of each."""
    return type(arrays)(*(each[rows] for each in arrays))


class Timetable(NamedTuple):
    """[rows] each."""

    #: A lead time is the sum of these two. Its days are [rows, draws], in order and equally likely.
    lead_periods: Floats
    lead_days: Ints
    review_period: Ints
    #: [rows, weekdays] those on which orders are taken. With none, any day will do.
    order_days: Bools
    #: If this review's order has been sent, the next is not before this day. Otherwise it is 0.
    resumes: Ints
    #: [rows, closures, 2] in order: the day on which the supplier shuts, and that on which it opens again.
    closures: Ints

    def take(self, rows: Ints) -> Self:
        return rows_of(self, rows)

    def first_order(self, clock: Clock) -> Ints:
        return self._on_or_after(clock, np.full(len(self.review_period), clock.today))

    def next_order(self, clock: Clock, day: Ints) -> Ints:
        """A review period of 1 uses every order day, however many a period holds."""
        earliest = clock.after(day, self.review_period - 1) + 1
        regular = clock.after(day, self.review_period)
        usual = np.where(self.order_days.any(1), earliest, regular)
        return self._on_or_after(clock, np.where(day < self.resumes, self.resumes, usual))

    def arrivals(self, clock: Clock, day: Ints) -> Ints:
        """[rows, draws] for orders placed on those days. Periods count from the start of today's."""
        after_periods = clock.after(day, self.lead_periods - clock.in_periods(clock.today))
        arrives = np.asarray(np.maximum(after_periods, day)[:, None] + self.lead_days)
        for start, stop in self.closures.transpose(1, 2, 0)[..., None]:
            arrives = arrives + (stop - start) * ((day[:, None] < stop) & (start < arrives))
        return arrives

    def _on_or_after(self, clock: Clock, day: Ints) -> Ints:
        """The first day on which an order is taken."""

        def order_day(first: Ints) -> Ints:
            week = clock.weekday_of(first[:, None] + np.arange(7))
            return np.asarray(first + np.take_along_axis(self.order_days, week, axis=1).argmax(1))

        day = order_day(day)
        for start, stop in self.closures.transpose(1, 2, 0):
            day = np.where((start <= day) & (day < stop), order_day(stop), day)
        return day


class Cycle(NamedTuple):
    """The days that an order has to serve. Arrivals are [rows, draws]."""

    arrives: Ints
    next_arrives: Ints
    #: [rows] the days for which it can be sold; infinite if it keeps.
    life: Floats

    @classmethod
    def of(cls, timetable: Timetable, clock: Clock, order_day: Ints, life: Floats) -> Self:
        next_day = timetable.next_order(clock, order_day)
        return cls(timetable.arrivals(clock, order_day), timetable.arrivals(clock, next_day), life)

    def take(self, rows: Ints) -> Self:
        return rows_of(self, rows)

    def usual(self) -> Self:
        """With the median lead time as its only draw."""
        middle = [self.arrives.shape[1] // 2]
        return type(self)(self.arrives[:, middle], self.next_arrives[:, middle], self.life)

    def by_path(self) -> Self:
        """With a draw for each path, or the only one."""
        if not np.ptp(self.arrives, axis=1).any():
            return self.usual()
        this, following = (
            shuffled(key, 0) % self.arrives.shape[1] for key in (THIS_LORRY, NEXT_LORRY)
        )
        return type(self)(self.arrives[:, this], self.next_arrives[:, following], self.life)

    @property
    def expires(self) -> Floats:
        return self.arrives + self.life[:, None]

    @property
    def ends(self) -> Ints:
        """When the next order takes over, or this one goes out of date."""
        return np.minimum(np.maximum(self.next_arrives, self.arrives), self.expires).astype(int)


class Transfers(NamedTuple):
    """How stores may move stock to each other."""

    #: [rows] those with the same number hold the same goods, and are near enough. -1 moves nothing.
    group: Ints
    #: [rows] the days from which each may give, and take.
    gives_from: Ints
    takes_from: Ints
    days: int = 0
    cost_per_unit: float = 0

    @classmethod
    def none(cls, count: int = 0) -> Self:
        return cls(np.full(count, -1), *np.zeros((2, count), int))


@dataclass(frozen=True)
class Chain:
    """Arrays are [rows]."""

    clock: Clock
    terms: Terms
    timetable: Timetable
    #: In days from arrival; infinite if it keeps.
    shelf_life: Floats
    #: The row of the warehouse that supplies it, or -1. Its stores all order on the same days.
    source: Ints
    #: Numbers, from 0, the orders to one supplier for one destination.
    purchase: Ints
    min_order_value: Floats
    #: NaN if it is not known.
    unit_cost: Floats
    #: [rows, breaks, 2] in order: the units from which each applies, and its cost. Those not used are infinite.
    price_breaks: Floats
    #: Their layers, the outermost first.
    recipes: tuple[Recipes, ...] = ()
    transfers: Transfers = field(default_factory=Transfers.none)

    def __len__(self) -> int:
        return len(self.source)

    @cached_property
    def is_warehouse(self) -> Bools:
        return np.isin(np.arange(len(self)), self.source)

    @cached_property
    def stores(self) -> Ints:
        """The rows that a warehouse supplies."""
        return np.flatnonzero(self.source >= 0)

    def stores_of(self, warehouses: Ints) -> Ints:
        return np.flatnonzero(np.isin(self.source, warehouses))

    def cost_at(self, units: Floats) -> Floats:
        """The price of each unit in an order of that size."""
        cost = self.unit_cost
        for least, price in self.price_breaks.transpose(1, 2, 0):
            cost = np.where(units >= least - 1e-9, price, cost)
        return cost

    def with_bundles(self, amounts: Floats) -> Floats:
        """[rows, periods] with what the bundles take of each part. A warehouse is left to its stores."""
        if not self.recipes:
            return amounts
        total = passed_down(self.recipes, amounts, np.zeros(len(self)))[0]
        return np.where(self.is_warehouse[:, None], amounts, total)

    def with_stores(self, amounts: Floats) -> Floats:
        """The same, with each warehouse's stores added to its own row."""
        return amounts + sum_by(amounts[self.stores], self.source[self.stores], len(self))


class Review(NamedTuple):
    """How things stand on a day on which orders are decided. Arrays are [rows]."""

    day: int
    stock: Stock
    #: The day of each row's next order, and what that has to serve.
    order_day: Ints
    cycle: Cycle
    #: The service level that each row last aimed at.
    aim: Floats
    #: What each store is asking for; NaN if it does not order on this day.
    asked: Floats
