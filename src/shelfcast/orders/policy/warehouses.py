"""What a warehouse's stores will ask of it, and how it shares out too little."""

from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Floats, Ints, ratio, sum_by
from shelfcast.orders.policy.chain import Chain, Cycle, Review
from shelfcast.orders.policy.copula import PATHS
from shelfcast.orders.policy.needs import quantile
from shelfcast.orders.policy.steps import Steps, event_days, running
from shelfcast.orders.policy.stock import Stock, play
from shelfcast.orders.policy.terms import in_packs
from shelfcast.orders.policy.views import View

#: Each round settles at least one store, and a handful nearly always settles them all.
SHARING_ROUNDS = 20


class Foresight(NamedTuple):
    steps: Steps
    #: [steps, warehouses, PATHS] what the stores ask for.
    asked: Floats
    #: The stores' rows, their stock with what they are sent on each path, and their demand.
    stores: Ints
    stock: Stock
    demand: Floats


def foresee(
    chain: Chain,
    review: Review,
    view: View,
    warehouses: Ints,
    until: int,
    refilled_on: Ints | Floats,
    *events: Floats,
) -> Foresight:
    """Plays the stores through joint paths, with an order at each of their reviews before `until`.

    They all order on the same days. Before `refilled_on`, which is [warehouses, 1] or by path,
    they get only what the warehouse has.
    """
    stores = chain.stores_of(warehouses)
    owner = np.searchsorted(warehouses, chain.source[stores])
    cycles = _cycles(chain, stores, review.order_day[stores], until)
    last = max([until, *(int(cycle.ends.max()) for cycle in cycles.values())])
    steps = Steps.between(
        chain.clock,
        review.day,
        last,
        event_days(review.stock, np.concatenate([warehouses, stores]), review.day, last),
        np.array([until, *cycles]),
        *(days for cycle in cycles.values() for days in (cycle.arrives, cycle.ends, cycle.expires)),
        *events,
    )
    outlook = view.over(steps.periods, stores, chain.terms)
    demand = steps.demand(view.joint_paths(outlook, warehouses, owner), outlook)
    mean, so_far = steps.expected(outlook), running(demand)
    opening = steps.stock(review.stock, stores)
    opening = opening._replace(
        arriving=_on_paths(opening.arriving), expiring=_on_paths(opening.expiring)
    )
    shelves, depots = opening, steps.stock(review.stock, warehouses)
    asked, now = np.zeros((len(demand), len(warehouses), PATHS), np.float32), 0

    for day, cycle in cycles.items():
        passed = slice(now, now := int(steps.before(day)))
        shelves, depots = play(shelves, demand[passed])[1], play(depots, asked[passed])[1]
        feared, target = _feared_demand(day, cycle, so_far, mean, steps, review.aim[stores])
        if day == review.day and np.isfinite(review.asked[stores]).all():
            wanted = review.asked[stores, None] * np.ones(PATHS, np.float32)
        else:
            feared[-1, :, 0] += chain.terms.min_stock[stores]
            wanted = _order_for(feared, shelves, steps.before(cycle.arrives) - now)
            terms = chain.terms.take(stores)
            wanted = in_packs(wanted, terms.pack_size[:, None].astype(np.float32))
            wanted = np.minimum(wanted, terms.max_stock[:, None].astype(np.float32))
        asked[now] = sum_by(wanted, owner, len(warehouses))
        limit = np.where(refilled_on <= day, np.inf, depots.available)
        sent = share_out(wanted, target[:, None], owner, limit)
        expiry = np.where(cycle.expires <= last, steps.before(cycle.expires), np.inf)[:, 0]
        opening.expect(sent, steps.before(cycle.arrives[:, 0]), expiry)
    return Foresight(steps, asked, stores, opening, demand)


def share_out(wanted: Floats, target: Floats, owner: Ints, limit: Floats) -> Floats:
    """[stores, paths] so that all who get anything fall short of their targets by the same share.

    `owner` numbers each store's warehouse, and `limit` is [warehouses, paths].
    """
    target = np.maximum(target, wanted, dtype=wanted.dtype)
    sent, cut = wanted, np.zeros(1, wanted.dtype)
    for _ in range(SHARING_ROUNDS):
        total = sum_by(sent, owner, len(limit))
        excess = np.maximum(total - limit, 0).astype(wanted.dtype)
        if (excess <= 1e-4 * (1 + total)).all():
            break
        cut = cut + ratio(excess, sum_by(target * (sent > 0), owner, len(limit)), 0)
        sent = np.maximum(wanted - cut[owner] * target, 0)
    return sent


def transfers(chain: Chain, available: Floats, wanted: Floats, target: Floats) -> Floats:
    """[rows] what the stores get of what they want today, in whole packs."""
    stores, left = chain.stores, available
    owner, pack, own = chain.source[stores], chain.terms.pack_size[stores], wanted[stores]
    unconstrained = share_out(own, target[stores], owner, left)
    sent = np.floor(unconstrained / pack * (1 - 1e-3 * (unconstrained < own)) + 1e-9) * pack
    left = left - sum_by(sent, owner, len(chain))
    # The odd packs go to those that are furthest from their targets.
    while (can_have := (sent < own - pack / 2) & (pack <= left[owner] + 1e-9)).any():
        shortfall = np.where(can_have, (own - sent) / np.maximum(target[stores], own + 1e-9), -1)
        by_need = np.lexsort([-shortfall, owner])
        neediest = by_need[np.unique(owner[by_need], return_index=True)[1]]
        neediest = neediest[can_have[neediest]]
        sent[neediest] += pack[neediest]
        left[owner[neediest]] -= pack[neediest]
    result = np.zeros(len(chain))
    result[stores] = sent
    return result


def _cycles(chain: Chain, stores: Ints, order_day: Ints, until: int) -> dict[int, Cycle]:
    """By the day of the review."""
    timetable, cycles = chain.timetable.take(stores), {}
    # If only some have been sent their goods, all are taken to order with the earliest.
    order_day, resumes = (np.full_like(each, each.min()) for each in (order_day, timetable.resumes))
    timetable = timetable._replace(resumes=resumes)
    while order_day[0] < until:
        cycle = Cycle.of(timetable, chain.clock, order_day, chain.shelf_life[stores])
        cycles[int(order_day[0])] = cycle.usual()
        order_day = timetable.next_order(chain.clock, order_day)
    return cycles


def _feared_demand(
    day: int, cycle: Cycle, so_far: Floats, mean: Floats, steps: Steps, levels: Floats
) -> tuple[Floats, Floats]:
    """The one path that a later review will order for, [steps, stores, 1], and its cycle's total.

    It reaches the service level's quantile both in all and within the cycle. Ordering for it is a
    capped base-stock policy, which is close to what the review will decide on all of its paths.
    """
    now, ends = int(steps.before(day)), steps.total_by(so_far, cycle.ends)
    in_all = quantile(np.sort(ends - so_far[now]), levels)
    in_cycle = quantile(np.sort(ends - steps.total_by(so_far, cycle.arrives)), levels)
    ahead = slice(now, int(steps.before(cycle.ends.max())))
    days, expected = steps.days[ahead, None], mean[ahead, :, 0]
    before = expected * (days < cycle.arrives.T)
    within = expected * ((days >= cycle.arrives.T) & (days < cycle.ends.T))
    feared = before * ratio(in_all - in_cycle, before.sum(0), 0) + within * ratio(
        in_cycle, within.sum(0), 0
    )
    return feared[..., None].astype(np.float32), in_cycle


def _order_for(feared: Floats, stock: Stock, arrives: Ints) -> Floats:
    """[stores, PATHS] what would be lost from the step `arrives` on."""
    lost = play(stock, feared)[0].lost
    return np.asarray(lost.sum(0, where=(np.arange(len(lost))[:, None] >= arrives.T)[..., None]))


def _on_paths(events: Floats) -> Floats:
    return np.repeat(events, PATHS, axis=2)
