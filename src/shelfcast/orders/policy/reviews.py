"""Plays an ordering rule through a chain, day by day. Today's orders, the schedule and the replay are this."""

from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints
from shelfcast.orders.policy.chain import Chain, Cycle, Review, rows_of
from shelfcast.orders.policy.lots import Lots, at_breaks
from shelfcast.orders.policy.moves import SETTLING_DAYS, Moves, best_moves
from shelfcast.orders.policy.proposal import Proposal
from shelfcast.orders.policy.purchases import Basket
from shelfcast.orders.policy.rules import Rule
from shelfcast.orders.policy.stock import Flows, Stock, play
from shelfcast.orders.policy.warehouses import transfers

#: Steps of the golden ratio spread a supplier's early and late deliveries evenly over its orders.
GOLDEN_STEP = (5**0.5 - 1) / 2
#: The service level that a store which orders by cost is expected to aim at, until it has ordered.
FIRST_AIM = 0.9


class Commitments(NamedTuple):
    """What has been settled before today's review. Arrays are [rows]."""

    #: How far below its target the buyer chose to leave it, in the order that was sent.
    forgone: Floats
    #: The order that is to stay as it was published; NaN if it is planned anew.
    standing: Floats
    #: A row whose count or need is in doubt neither gives nor takes.
    can_move: Bools

    @classmethod
    def none(cls, count: int) -> "Commitments":
        return cls(np.zeros(count), np.full(count, np.nan), np.ones(count, bool))


class Decision(NamedTuple):
    """[rows] each quantity, in the order in which they are settled."""

    review: Review
    is_due: Bools
    #: Of those, the rows whose order is settled already: it was sent, or it stands as it was published.
    is_sent: Bools
    is_standing: Bools
    #: The review's stock is as these leave it.
    moves: Moves
    proposal: Proposal
    lots: Lots
    #: The same, less what has been sent, or as it stands.
    in_lots: Floats
    at_breaks: Floats
    at_minimums: Floats
    ordered: Floats
    #: All of an order to a supplier, and what the warehouse can spare of one to it.
    sent: Floats

    @property
    def is_open(self) -> Bools:
        return self.is_due & ~self.is_sent & ~self.is_standing


class Placed(NamedTuple):
    """One review's orders, for the rows that were due."""

    rows: Ints
    day: Ints
    arrives: Ints
    ordered: Floats
    sent: Floats
    safety_stock: Floats


class _Known(NamedTuple):
    proposal: Proposal
    is_current: Bools


class Playthrough:
    """Each day goes: receive, review, ship, sell, throw away. Arrays are [rows]."""

    def __init__(
        self, chain: Chain, rule: Rule, stock: Stock, lead_time_draws: Floats | None = None
    ) -> None:
        """`lead_time_draws`, from 0 to 1, picks each row's lead times. Without it they are the usual ones."""
        self.chain, self.rule, self.stock = chain, rule, stock
        self.lead_time_draws = lead_time_draws
        self.day, self.order_day = chain.clock.today, chain.timetable.first_order(chain.clock)
        self.aim = np.nan_to_num(chain.terms.service_level, nan=FIRST_AIM)
        self.placed: list[Placed] = []
        #: [days, rows] what arrives from other stores.
        self.moved_in = np.zeros(stock.arriving.shape)
        self._gives_from, self._takes_from = chain.transfers.gives_from, chain.transfers.takes_from
        self._shipped, self._order_count = np.zeros((2, len(chain)))

    def open_with_usual_stock(self, is_opened: Bools) -> None:
        """Gives these rows what their earlier reviews would have left and ordered, and no more."""
        chain, clock = self.chain, self.chain.clock
        first = self._review().cycle.usual().arrives[:, 0]
        every, waited = chain.timetable.review_period, clock.in_periods(first)
        for tier in (~chain.is_warehouse, chain.is_warehouse):
            for back in range(int(np.ceil(waited / every)[is_opened & tier].max(initial=0)), 0, -1):
                start, stop = (
                    clock.day_at(waited - each * every).clip(self.day) for each in (back, back - 1)
                )
                cycle = Cycle(start[:, None], stop[:, None], chain.shelf_life)
                is_due = is_opened & tier & (stop > start)
                _, _, units = self._propose(self._review()._replace(cycle=cycle), is_due, None)
                self._expect(units, start, chain.shelf_life)
        on_shelf = self.stock.arriving[0] * is_opened
        self.stock.arriving[0] -= on_shelf
        self.stock = self.stock._replace(
            on_hand=self.stock.on_hand + on_shelf, in_date=self.stock.in_date + on_shelf
        )

    def decide(
        self,
        is_due: Bools,
        is_played: Bools,
        budget: float | None,
        today: Commitments | None = None,
    ) -> Decision:
        """Stock is moved first. For `today`'s review, the rows that are not due get their proposals too."""
        review, given = self._review(), today or Commitments.none(len(self.chain))
        is_proposed = is_due | (today is not None)
        moves, known = self._move(review, is_due, is_played & given.can_move)
        review = self._review()
        proposal, lots, units = self._propose(review, is_proposed, given, known)
        is_standing = np.isfinite(given.standing)
        is_sent = is_due & ~is_standing & self._waits(proposal, given)
        is_open, units = is_due & ~is_sent & ~is_standing, units * (is_due | is_standing)
        raised = np.where(is_open, at_breaks(self.chain, proposal, units, lots.most), units)
        basket = Basket(
            self.chain, proposal, is_open, self._is_early, lots.most, self.chain.cost_at(raised)
        )
        at_minimums = basket.at_minimums(raised)
        ordered = at_minimums if budget is None else basket.within(budget, at_minimums, units)
        spared = transfers(
            self.chain, self._available(ordered, review), ordered, proposal.cycle_target
        )
        sent = np.where(self.chain.source < 0, ordered, spared)
        return Decision(
            review,
            is_due,
            is_sent,
            is_standing,
            moves,
            proposal,
            lots,
            units,
            raised,
            at_minimums,
            ordered,
            sent,
        )

    def place(self, decision: Decision) -> None:
        chain, sent, proposal = self.chain, decision.sent, decision.proposal
        arrives, is_transfer = self._real_arrivals(decision.review.cycle), chain.source >= 0
        self._expect(sent * ~is_transfer, arrives, chain.shelf_life)
        shipped = chain.with_stores(sent * is_transfer) * chain.is_warehouse
        self._expect(sent * is_transfer, arrives, self._life(shipped / 2))
        self._shipped += shipped
        self._order_count += decision.is_due

        safety_stock = proposal.order_up_to - proposal.expected_demand
        placed = Placed(
            np.arange(len(chain)), self.order_day, arrives, decision.ordered, sent, safety_stock
        )
        self.placed.append(rows_of(placed, np.flatnonzero(decision.is_due)))
        next_day = chain.timetable.next_order(chain.clock, self.order_day)
        self.order_day = np.where(decision.is_due, next_day, self.order_day)

    def run(self, demand: Floats, is_played: Bools, budget: float | None = None) -> Flows:
        """To the end of `demand`, which is [days, rows] from day 0. So are the flows."""
        flows = Flows(*np.zeros((len(Flows._fields), *demand.shape)))
        while self.day < len(demand):
            if (is_due := is_played & (self.order_day == self.day)).any():
                self.place(self.decide(is_due, is_played, budget))
            days = slice(self.day, self.order_day[is_played].min(initial=len(demand)))
            taken = demand[days].copy()
            taken[0] += self._shipped
            played, self.stock = play(self.stock, taken)
            for whole, part in zip(flows, played, strict=True):
                whole[days] = part
            self.day, self._shipped = days.stop, np.zeros_like(self._shipped)
        return flows

    def next_arrivals(self) -> Ints:
        """Of the orders that have yet to be placed."""
        return self._real_arrivals(self._review().cycle)

    def _review(self) -> Review:
        chain, life = self.chain, self._life(self.stock.available / 2)
        cycle = Cycle.of(chain.timetable, chain.clock, self.order_day, life)
        return Review(
            self.day, self.stock, self.order_day, cycle, self.aim, np.full(len(chain), np.nan)
        )

    def _move(self, review: Review, is_due: Bools, is_played: Bools) -> tuple[Moves, _Known | None]:
        """Makes the best moves at once. Returns them, and the proposals that they leave as they were."""
        chain, count, group = self.chain, len(self.chain), self.chain.transfers.group
        if (
            not len(group)
            or not (can_take := is_due & (group >= 0) & (self._takes_from <= self.day)).any()
        ):
            return Moves.none(), None
        is_in_reach = is_played & np.isin(group, group[can_take])
        proposal = self._propose(review, is_in_reach, None)[0]
        moves = best_moves(
            chain,
            review,
            proposal,
            is_in_reach & (self._gives_from <= self.day),
            can_take & is_played,
        )

        given, taken, life = moves.out_of(count), moves.into(count), chain.shelf_life.copy()
        np.minimum.at(life, moves.taker, moves.life)
        self.stock = self.stock._replace(on_hand=self.stock.on_hand - given)
        self.stock.expect(taken, np.full(count, chain.transfers.days), life)
        self.moved_in[
            min(self.day - chain.clock.today + chain.transfers.days, len(self.moved_in) - 1)
        ] += taken
        self._gives_from = np.where(taken > 0, self.day + SETTLING_DAYS, self._gives_from)
        self._takes_from = np.where(given > 0, self.day + SETTLING_DAYS, self._takes_from)
        return moves, _Known(proposal, is_in_reach & (given + taken == 0))

    def _propose(
        self, review: Review, is_due: Bools, given: Commitments | None, known: _Known | None = None
    ) -> tuple[Proposal, Lots, Floats]:
        """The stores go first, as a warehouse has to know what they ask for."""
        chain = self.chain
        proposal, is_known = known or (
            Proposal.empty(len(chain), self.rule.outcomes),
            np.zeros(len(chain), bool),
        )
        units = np.zeros(len(chain))
        lots = Lots(*np.zeros((len(Lots._fields), len(chain))))
        for tier in (~chain.is_warehouse, chain.is_warehouse):
            if len(rows := np.flatnonzero(is_due & tier)):
                for some, part in self.rule(review, rows[~is_known[rows]]):
                    for whole, own in zip(proposal, part, strict=True):
                        whole[some] = own
                found = Lots.of(
                    proposal.take(rows), review.stock.on_hand[rows], chain.terms.take(rows)
                )
                for whole, own in zip(lots, found, strict=True):
                    whole[rows] = own
                units[rows] = found.limited
                if given:
                    unsent = units * ~self._waits(proposal, given)
                    units[rows] = np.where(np.isnan(given.standing), unsent, given.standing)[rows]
                self.aim[rows] = proposal.aim[rows]
                review.asked[rows] = units[rows]
        return proposal, lots, units

    @property
    def _is_early(self) -> Bools:
        """Whether this review's order has been sent already."""
        return self.order_day < self.chain.timetable.resumes

    def _waits(self, proposal: Proposal, given: Commitments) -> Bools:
        """Such a row gets no more until its next review, unless it would now run out."""
        if not self._is_early.any():
            return self._is_early
        return self._is_early & ~proposal.runs_out(self.stock.on_hand, given.forgone)

    def _life(self, older_units: Floats) -> Floats:
        """The days that a delivery keeps. A transfer has lost those that it spent in the warehouse and on the way."""
        chain, life = self.chain, self.chain.shelf_life.copy()
        warehouses = np.flatnonzero(chain.is_warehouse)
        left = self.stock.life_left(warehouses, older_units[warehouses])
        of_source = left[np.searchsorted(warehouses, chain.source[chain.stores])]
        timetable = chain.timetable.take(chain.stores)
        transit = chain.clock.day_at(timetable.lead_periods) + timetable.lead_days[:, 0]
        life[chain.stores] = (np.minimum(life[chain.stores], of_source) - transit).clip(0)
        return life

    def _real_arrivals(self, cycle: Cycle) -> Ints:
        if self.lead_time_draws is None:
            return cycle.usual().arrives[:, 0]
        draw = (self.lead_time_draws + self._order_count * GOLDEN_STEP) % 1 * cycle.arrives.shape[1]
        return np.asarray(cycle.arrives[np.arange(len(draw)), draw.astype(int)])

    def _available(self, ordered: Floats, review: Review) -> Floats:
        """What a warehouse can ship today, with an order of its own that comes at once."""
        comes_now = self._real_arrivals(review.cycle) == self.day
        return np.asarray(self.stock.available + ordered * comes_now)

    def _expect(self, units: Floats, arrives: Ints, life: Floats) -> None:
        self.stock.expect(units, arrives - self.day, arrives - self.day + life)
