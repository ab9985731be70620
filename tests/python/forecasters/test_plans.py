from dataclasses import replace

import numpy as np
import pytest
from support import panel_of

from shelfcast.core import Features
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasters.linear import model as linear
from shelfcast.forecasters.shared.plans import PRICE, tame_plans


def with_plan(demand, name, values, **changes):
    history = panel_of(demand, "week", values.shape[1] - demand.shape[1])
    return replace(
        history, target=Features((name,), values[..., None].astype(np.float32)), **changes
    )


def test_a_price_far_past_its_range_is_held_back_and_keeps_the_revenue():
    """The past is 0.1 either side of 0, so the limit is 0.1 x 1.5 + 0.02."""
    prices = np.array([[-0.1, 0.1] * 20 + [0.15, 0.47, 9]])
    taming = tame_plans(with_plan(np.full((1, 40), 100.0), PRICE, prices))
    assert taming.history.target.values[0, 40:, 0] == pytest.approx([0.15, 0.17, 0.17])
    assert taming.price_factors[0] == pytest.approx([1, np.exp(-0.3), 0.5])
    assert taming.held_back[PRICE][0].tolist() == [[False, True, True]]


@pytest.mark.parametrize(("others_had_it", "kept"), [(0, 0), (1, 1)])
def test_a_flag_is_untried_only_if_no_node_has_had_it(others_had_it, kept):
    flags = np.zeros((2, 41))
    flags[0, -1], flags[1, 10] = 1, others_had_it
    taming = tame_plans(with_plan(np.full((2, 40), 100.0), "plan__flyer", flags))
    assert taming.history.target.values[0, -1, 0] == pytest.approx(kept, abs=1e-5)
    assert bool(taming.held_back) != bool(kept)


@pytest.mark.parametrize(
    ("noise", "measure", "rises"),
    [(0.3, "units", False), (0.02, "units", True), (0.3, "revenue", True)],
)
def test_a_higher_price_sells_more_only_on_strong_evidence(noise, measure, rises):
    prices = np.array([[-0.1, 0.1] * 51])
    chance = np.random.default_rng(0).normal(0, noise, 50).repeat(2)
    demand = 100 * np.exp(0.5 * prices[:, :100] + chance * np.tile([1, 1, -1, -1], 25))

    def forecast_at(price):
        planned = np.append(prices[:, :100], [[price, price]], axis=1)
        history = with_plan(demand, PRICE, planned, measure=measure)
        return linear.forecast(history, CATALOGUE["linear"].defaults, False).mean.mean()

    assert (forecast_at(0.1) > 1.01 * forecast_at(-0.1)) == rises
