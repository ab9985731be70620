"""Faults of an export are found, and real trade is left alone, in a chain of six stores and eight products."""

import numpy as np
import polars as pl
import pytest

from shelfcast.core import Calendar, Hierarchy
from shelfcast.demand.faults.missing_sales import find_missing_sales
from shelfcast.demand.faults.series import SeriesSales, find_faults

WEEKLY, DAILY = Calendar.of("week"), Calendar.of("day")
STORES, PRODUCTS = np.repeat(range(6), 8), np.tile(range(8), 6)
ALL = STORES >= 0


def chain(periods=110, level=70):
    sizes = level * (1 + STORES / 3) * (1 + PRODUCTS % 4 / 2)
    return np.random.default_rng(0).poisson(sizes[:, None], (48, periods)).astype(np.float32)


def faults(demand, stores=STORES, products=PRODUCTS, calendar=WEEKLY, **flags):
    keys = {"store_id": [f"S{n}" for n in stores], "product_id": [f"P{n}" for n in products]}
    table = pl.DataFrame(keys | dict.fromkeys(["region", "channel", "category"]))
    never = np.zeros(len(demand), bool)
    flags = {"is_planned": demand < 0, "is_off_sale": never, "is_launch": never} | flags
    whole = SeriesSales(np.arange(len(demand)), demand, **flags)
    # In two batches, which split a store.
    batches = [
        SeriesSales._make(each[part] for each in whole) for part in (slice(20), slice(20, None))
    ]
    return list(find_faults(batches, Hierarchy(table), list(keys), calendar))


@pytest.mark.parametrize(
    ("rows", "multiple", "weeks", "member"),
    [
        (PRODUCTS == 7, 1000, 3, "P7"),
        (PRODUCTS == 7, 1000, 1, "P7"),
        (PRODUCTS == 7, 1 / 12, 2, "P7"),
        (STORES == 2, 6, 10, "S2"),
        (ALL, 12, 3, "All"),
        ((STORES == 2) & (PRODUCTS == 7), 100, 3, None),
    ],
)
def test_a_change_of_unit_is_named_once_with_its_start_and_size(rows, multiple, weeks, member):
    demand = chain()
    demand[:, 40] *= 1 + 500 * rows * (member is None)  # an old typo hides nothing
    demand[rows, -weeks:] *= multiple
    [fault] = faults(demand)
    assert (fault.finding, fault.member, fault.first_period) == ("unit_change", member, 110 - weeks)
    assert fault.multiple == pytest.approx(multiple, rel=0.12)
    assert fault.series.tolist() == np.flatnonzero(rows).tolist()


def test_so_is_one_in_the_middle_of_a_week_or_by_day_or_under_a_promotion():
    demand = chain()
    demand[PRODUCTS == 7, -3:] *= [4, 12, 12]
    assert [fault.member for fault in faults(demand)] == ["P7"]
    demand[PRODUCTS == 7, -3:] *= 100
    assert [fault.member for fault in faults(demand, is_planned=demand > 0)] == ["P7"]
    days = chain(400, level=10)
    days[:, ::7] = 0
    days[PRODUCTS == 7, -9:] *= 1000
    assert [(each.member, each.first_period) for each in faults(days, calendar=DAILY)] == [
        ("P7", 391)
    ]


def rush(demand):
    demand[:, -2:] *= np.random.default_rng(1).uniform(2, 4, (48, 1))


def uneven_craze(demand):
    demand[PRODUCTS == 7, -2:] *= np.array([[3], [30], [6], [12], [4], [20]])


def christmas_and_the_week_after(demand):
    demand[:, [-54, -2]] *= 8
    demand[:, [-53, -1]] /= 6


def spring_line(demand):
    demand[PRODUCTS == 7, -55:-42] *= 20
    demand[PRODUCTS == 7, -3:] *= 20


def one_typo(demand):
    demand[5, -1] *= 100


def closure(demand):
    demand[STORES == 2, -2:] = 0


@pytest.mark.parametrize(
    "happen", [rush, uneven_craze, christmas_and_the_week_after, spring_line, one_typo, closure]
)
def test_real_trade_is_no_fault(happen):
    demand = chain()
    happen(demand)
    assert faults(demand) == []


def test_a_promotion_excuses_what_would_otherwise_be_a_fault():
    demand = chain()
    demand[PRODUCTS == 7, -3:] *= 8
    assert len(faults(demand)) == 1
    assert faults(demand, is_planned=demand > 0) == []


def renumbered(weeks=1, size=1):
    """Store 5 carries on as store 9."""
    demand = chain()
    new = np.where(np.arange(110) >= 110 - weeks, demand[STORES == 5] * size, np.nan)
    demand[STORES == 5, -weeks:] = 0
    return np.vstack([demand, new]), np.append(STORES, [9] * 8), np.append(PRODUCTS, range(8))


@pytest.mark.parametrize("weeks", [1, 3])
def test_a_renumbered_store_touches_both_of_its_keys(weeks):
    [fault] = faults(*renumbered(weeks))
    assert (fault.finding, fault.member, fault.successor) == ("renumbered", "S5", "S9")
    assert (fault.first_period, fault.series.tolist()) == (110 - weeks, list(range(40, 56)))


def test_so_does_a_product_that_changed_on_a_wednesday():
    demand, products, stores = renumbered()
    demand[products == 5, -1] = demand[products == 9, -1] * 2 / 7
    demand[products == 9, -1] *= 5 / 7
    assert [(each.member, each.successor) for each in faults(demand, stores, products)] == [
        ("P5", "P9")
    ]


def test_an_opening_is_no_renumbering_if_it_is_dated_or_unlike_or_such_gaps_are_common():
    demand, stores, products = renumbered()
    assert faults(demand, stores, products, is_launch=stores == 9) == []
    assert faults(demand, stores, products, is_off_sale=stores == 5) == []
    assert faults(*renumbered(size=4)) == []
    assert faults(*renumbered(size=np.eye(8)[0][:, None] * 10)) == []
    for store in range(5):
        demand[stores == store, 60 + store :: 12] = 0
    assert faults(demand, stores, products) == []


def missing(lines, open_share=None, calendar=WEEKLY):
    """Each as its outlet, and how many periods ago it was."""
    shares = np.ones_like(lines) if open_share is None else open_share
    outlets, periods = np.nonzero(find_missing_sales(lines, shares, calendar).is_missing)
    return list(zip(outlets, lines.shape[1] - periods, strict=True))


@pytest.mark.parametrize(
    ("last_weeks", "found"),
    [
        ([0], [1]),
        ([28], [1]),
        ([0, 0], [2, 1]),
        ([0, 0, 0], []),
        ([0, 56], []),
        ([48], []),
        ([200], []),
    ],
)
def test_a_store_is_missing_until_it_stays_away(last_weeks, found):
    lines = np.full((6, 110), 56.0)
    lines[4, -len(last_weeks) :] = last_weeks
    assert missing(lines) == [(4, ago) for ago in found]


def test_it_is_not_missing_if_it_was_known_to_be_shut_or_was_so_last_year():
    lines, open_share = np.full((6, 110), 56.0), np.ones((6, 110))
    lines[:3, -1], lines[0, -53], open_share[1, -1] = 24, 24, 3 / 7
    assert missing(lines, open_share) == [(2, 1)]


def test_by_day_each_weekday_is_compared_with_its_like():
    lines = np.tile([80.0, 80, 80, 80, 100, 160, 0], (3, 60))
    assert missing(lines, calendar=DAILY) == []
    lines[1, -3:] = 0
    assert missing(lines, calendar=DAILY) == [(1, 3), (1, 2)]


def test_among_outlets_that_often_skip_a_week_only_a_loss_all_over_the_chain_is_a_fault():
    random = np.random.default_rng(0)
    lines = (
        random.poisson(random.gamma(2, 10, (300, 110))) * (random.random((300, 110)) > 0.02) * 1.0
    )
    assert missing(lines) == []
    lines[:, -1] //= 2
    assert len(missing(lines)) == 300
