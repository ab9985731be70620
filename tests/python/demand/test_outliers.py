import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shelfcast.core import Features
from shelfcast.demand.outliers import find_outliers

WEEKS = 156


def steady(seed=0):
    return np.random.default_rng(seed).normal(100, 6, WEEKS).astype(np.float32)


def as_known(demand, origin=WEEKS - 1, planned=(), holidays=()):
    """The demand as capped at `origin`, with the weeks that were."""
    weeks = np.arange(len(demand))
    calendar = Features(("holiday__feast",), np.isin(weeks, holidays)[:, None] * 1.0)
    caps = find_outliers(demand[None], np.isin(weeks, planned)[None], calendar, "week", None)
    capped = caps.applied(demand[None], origin)[0, : origin + 1]
    return capped, np.flatnonzero(capped != demand[: origin + 1]).tolist()


@given(week=st.integers(0, WEEKS - 1), times=st.floats(12, 1e9), seed=st.integers(0, 99))
def test_one_typo_anywhere_is_capped_and_nothing_else(week, times, seed):
    demand = steady(seed)
    demand[week] *= times
    capped, weeks = as_known(demand)
    assert weeks == [week]
    assert capped[week] < 125


@given(origin=st.integers(10, WEEKS - 2), seed=st.integers(0, 99))
def test_no_verdict_depends_on_what_came_after_its_origin(origin, seed):
    demand = steady(seed) * np.random.default_rng(seed).choice(
        [1, 8, 0], WEEKS, p=[0.96, 0.02, 0.02]
    )
    np.testing.assert_array_equal(
        as_known(demand, origin)[0], as_known(demand[: origin + 1], origin)[0]
    )


def test_a_jump_is_a_outlier_until_it_lasts():
    demand = steady()
    demand[100:] *= 5
    assert as_known(demand, 101)[1] == [100, 101]
    assert as_known(demand, 102)[1] == as_known(demand)[1] == []


@pytest.mark.parametrize("weeks", [[20, 72, 124], [20, 75, 122]], ids=["fixed", "moving"])
def test_a_yearly_peak_is_no_outlier(weeks):
    demand = steady()
    demand[weeks] *= 8
    assert as_known(demand, holidays=weeks if weeks[1] == 75 else ())[1] == []


def test_a_plan_explains_a_peak_but_not_a_barcode():
    demand = steady()
    demand[[60, 140]] *= [6, 1e6]
    assert as_known(demand, planned=[60, 140])[1] == [140]


@pytest.mark.parametrize("times", [3, 0.2])
def test_a_burst_is_capped_only_if_other_years_lack_it(times):
    demand = steady()
    demand[104:108] *= times
    assert as_known(demand)[1] == [104, 105, 106, 107]
    demand[52:56] *= times
    assert as_known(demand)[1] == []


def test_a_slow_movers_sales_and_gaps_are_left_alone():
    random = np.random.default_rng(0)
    demand = (random.poisson(0.3, (300, WEEKS)) * random.choice([1, 6], (300, 1))).astype(
        np.float32
    )
    caps = find_outliers(demand, demand < 0, Features((), np.empty((WEEKS, 0))), "week", None)
    assert (caps.applied(demand, WEEKS - 1) != demand).sum() < 0.002 * (demand > 0).sum()
