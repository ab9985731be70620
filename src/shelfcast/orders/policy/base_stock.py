"""Base-stock policies on a textbook's terms: one lead time, and no packs, minimums or expiry."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from shelfcast.core.arrays import Floats, Ints
from shelfcast.orders.policy.chain import Chain, Review, Timetable
from shelfcast.orders.policy.chain_replay import replay_chain
from shelfcast.orders.policy.clock import Clock
from shelfcast.orders.policy.ledger import Costs, Ledger, running_cost
from shelfcast.orders.policy.proposal import Proposal
from shelfcast.orders.policy.terms import Terms
from shelfcast.settings import Scenario

#: A pack this small lets any amount be ordered.
ANY_AMOUNT = 1e-8
#: Multiples of the targets are compared on an even sample of this many series.
COMPARED_SERIES = 500


@dataclass(frozen=True)
class ByTargets:
    #: [rows, reviews]
    targets: Floats
    review_period: int
    outcomes: ClassVar[int] = 1

    def __call__(self, review: Review, rows: Ints) -> Iterator[tuple[Ints, Proposal]]:
        target = self.targets[rows, review.day // self.review_period]
        yield rows, Proposal.up_to(target, review.stock, rows)


def replay_targets(demand: Floats, targets: Floats, scenario: Scenario) -> Ledger:
    """`demand` is [series, periods] and `targets` [series, reviews]. It opens with the first on the shelf."""
    count, periods = demand.shape
    chain, rule = _plain_chain(count, periods, scenario), ByTargets(targets, scenario.review_period)
    return replay_chain(chain, rule, demand, opening=targets[:, 0]).ledger


def costs_of_multiples(
    multiples: Floats, demand: Floats, targets: Floats, scenario: Scenario, costs: Costs
) -> Floats:
    """[multiples] what it costs to keep to each multiple of the targets. They are replayed side by side."""
    sample = np.arange(len(demand))[:: len(demand) // COMPARED_SERIES + 1]
    rows, multiple = np.tile(sample, len(multiples)), np.repeat(multiples, len(sample))
    ledger = replay_targets(demand[rows], multiple[:, None] * targets[rows], scenario)
    # It opens with its whole target on the shelf, which its own orders would never leave there.
    supplied = Ledger._make(each[:, scenario.lead_time :] for each in ledger)
    by_row = running_cost(supplied, Costs._make(each[rows] for each in costs))
    return np.asarray(by_row.reshape(len(multiples), -1).sum(1).round(3))


def _plain_chain(count: int, periods: int, scenario: Scenario) -> Chain:
    """Nothing happens within a period, so each is one day long."""
    zeros, never = np.zeros(count), np.full(count, np.inf)
    lead_time = np.full(count, scenario.lead_time)
    terms = Terms._make([zeros] * len(Terms._fields))
    return Chain(
        Clock(np.arange(periods + scenario.lead_time + 2 * scenario.review_period + 1)),
        terms._replace(
            lead_time=lead_time,
            pack_size=zeros + ANY_AMOUNT,
            periods_left=never,
            max_stock=never,
            is_reordered=zeros == 0,
        ),
        Timetable(
            lead_periods=zeros,
            lead_days=lead_time[:, None],
            review_period=np.full(count, scenario.review_period),
            order_days=np.zeros((count, 7), bool),
            closures=np.zeros((count, 0, 2), int),
            resumes=np.zeros(count, int),
        ),
        shelf_life=never,
        source=np.full(count, -1),
        purchase=np.zeros(count, int),
        min_order_value=zeros,
        unit_cost=zeros,
        price_breaks=np.zeros((count, 0, 2)),
    )
