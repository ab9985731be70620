"""Chains, stock and forecasts for the tests of planning, made by hand. Periods are weeks from a Monday."""

import numpy as np
from outlooks import INDEPENDENT, normal, terms_of

from shelfcast.orders.policy.chain import Chain, Timetable, Transfers
from shelfcast.orders.policy.clock import Clock
from shelfcast.orders.policy.recipes import Recipes
from shelfcast.orders.policy.stock import Stock
from shelfcast.orders.policy.today import order_today
from shelfcast.orders.policy.views import View

NEVER = np.inf


def chain_of(
    count=1, *, today=0, resumes=0, lead_time=2, lead_days=None, review_period=2, order_days=(), shelf_life=NEVER,
    source=-1, purchase=None, min_order_value=0, unit_cost=1, closures=(), breaks=(), recipes=(),
    transfers=None, **terms,
):  # fmt: skip
    """Each term is one value, or one for each row. `lead_days` is [draws] or [rows, draws].

    All rows share the closures and the breaks. Each of `recipes` is a layer of (bundle, part, quantity).
    """

    def each(value, kind=float):
        return np.array(np.broadcast_to(value, count), kind)

    def pairs(given, kind=float):
        return np.tile(np.array(given, kind).reshape(-1, 2), (count, 1, 1))

    days = np.atleast_2d(0 if lead_days is None else lead_days)
    days = np.broadcast_to(days, (count, days.shape[1]))
    periods = each(lead_time if lead_days is None else 0)
    weekdays = np.tile(np.isin(np.arange(7), order_days), (count, 1)) & (each(source) < 0)[:, None]
    return Chain(
        Clock(7 * np.arange(120), today=today),
        terms_of(count, lead_time=np.ceil(periods + days.mean(1) / 7).astype(int), **terms),
        Timetable(
            periods,
            days,
            each(review_period, int),
            weekdays,
            each(resumes, int),
            pairs(closures, int),
        ),
        each(shelf_life),
        each(source, int),
        np.arange(count) if purchase is None else each(purchase, int),
        each(min_order_value),
        each(unit_cost),
        pairs(breaks),
        tuple(Recipes(*map(np.array, zip(*layer, strict=True))) for layer in recipes),
        transfers or Transfers.none(),
    )


def stock_of(chain, on_hand, *lots, expires=NEVER):
    """A lot is (day, units). What is on hand can be sold for `expires` days."""
    count = len(chain)
    stock = Stock.of(np.zeros(count) + on_hand, chain.clock.starts[-1])
    stock.expect(stock.on_hand, np.full(count, 10**6), np.zeros(count) + expires)
    for day, units in lots:
        stock.expect(np.zeros(count) + units, np.full(count, day), day + chain.shelf_life)
    return stock


def view_of(chain, weekly, deviation=0, correlation=0.0, persistence=INDEPENDENT, *, is_whole=True):
    sells = ~chain.is_warehouse[:, None]
    mean, spread = (np.reshape(each, (-1, 1)) * sells for each in (weekly, deviation))
    outlook = normal(mean, spread, 8, persistence)
    outlook = outlook._replace(
        quantiles=outlook.quantiles.clip(0), is_whole=np.full(len(chain), is_whole)
    )
    return View(outlook, 0, np.full(len(chain), correlation))


def plan_of(chain, stock, view=None, *, budget=None, horizon=4, is_counted=True):
    """By default, every store sells exactly 70 a week."""
    stock = stock if isinstance(stock, Stock) else stock_of(chain, stock)
    counted = np.broadcast_to(is_counted, len(chain))
    return order_today(chain, view or view_of(chain, 70), stock, counted, counted, horizon, budget)


def orders_of(*given, **named):
    return plan_of(*given, **named).decision.ordered.tolist()


def schedule_of(plan, row=0):
    """By day."""
    found = ((each.day[each.rows == row], each.ordered[each.rows == row]) for each in plan.schedule)
    return {day.item(): units.item() for day, units in found if units.any()}
