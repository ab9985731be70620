from dataclasses import replace

import numpy as np
import pytest
from support import panel_of

from shelfcast.core import Features
from shelfcast.core.families import PROMOTION
from shelfcast.forecasters.slow_movers import forecast, slow_rates


def test_each_rate_is_found_and_their_sum_is_unbiased():
    random = np.random.default_rng(0)
    true = np.repeat([0.05, 0.3], 1500)
    rate, is_steady, season = slow_rates(
        panel_of(random.poisson(true[:, None], (3000, 150)), "week", 4)
    )
    assert (rate * season.mean(1)).sum() == pytest.approx(true.sum(), rel=0.06)
    assert rate[1500:].mean() > 4 * rate[:1500].mean()
    assert not is_steady.any()


def test_a_first_sale_is_believed_as_far_as_earlier_ones_lasted():
    """Every series starts by selling 10. In one chain that is all; in the other it goes on."""
    age = np.arange(150) - np.linspace(60, 149, 2000).round()[:, None]
    for later, low, high in ((0, 0, 2), (10, 8, 12)):
        demand = np.select([age < 0, age == 0], [np.nan, 10], later)
        rate, is_steady, season = slow_rates(panel_of(demand, "week", 4))
        assert low <= rate[-1] * season[-1, 0] < high
        assert is_steady[-1] == bool(later)


def test_one_typo_does_not_move_the_other_series():
    demand = np.random.default_rng(0).poisson(0.2, (1000, 60)).astype(float)
    before = slow_rates(panel_of(demand, "week", 4))[0]
    demand[0, -6] = 1e6
    assert slow_rates(panel_of(demand, "week", 4))[0][1:].sum() == pytest.approx(
        before[1:].sum(), rel=0.05
    )


def test_a_rise_that_they_all_share_is_followed_before_any_one_shows_it():
    chances = np.where(np.arange(104) < 92, 0.05, 0.1)
    demand = np.random.default_rng(0).poisson(chances, (4000, 104))
    rate, _, season = slow_rates(panel_of(demand, "week", 4))
    assert (rate[:, None] * season).mean() == pytest.approx(0.1, rel=0.2)


def test_a_promotion_moves_a_slow_mover_as_it_does_the_rest_of_its_product():
    """Promotions treble one product and do nothing for the other. The first node has never had one."""
    random, product = np.random.default_rng(0), np.arange(2000) % 2
    is_promoted = random.random((2000, 108)) < 0.15
    is_promoted[0], is_promoted[:, 104:] = False, [True, False, False, False]
    demand = random.poisson(0.1 * np.where(is_promoted & (product == 0)[:, None], 3, 1))[:, :104]
    history = replace(
        panel_of(demand, "week", 4),
        target=Features((PROMOTION,), is_promoted[..., None].astype(np.float32)),
        keys=np.column_stack([0 * product, product, np.arange(2000) // 2]),
    )
    mean = forecast(history, {}, False).mean
    assert mean[:2, 0] / mean[:2, 1] == pytest.approx([3, 1], rel=0.12)
    assert mean[::2].mean(0)[:2] == pytest.approx([0.3, 0.1], rel=0.15)
