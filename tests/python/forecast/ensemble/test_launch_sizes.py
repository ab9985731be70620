import numpy as np
import polars as pl
import pytest
from scipy import sparse

from shelfcast.forecast.launches.sizes import fitted_sizes

EARLIER = 30
NOTHING = sparse.csr_array(np.zeros((EARLIER + 2, 1)))
COLOURS = ["red", "grey"] * (EARLIER // 2 + 1)


def noise(seed=0):
    return np.random.default_rng(seed).normal(0, 0.2, EARLIER)


def test_a_planted_effect_is_learned():
    logged = noise() + np.where(np.equal(COLOURS[:EARLIER], "red"), 0.5, -0.5)
    attributes = pl.DataFrame(
        {"colour": COLOURS, "name": [f"item {n}" for n in range(EARLIER + 2)]}
    )
    assert fitted_sizes(logged, NOTHING, attributes).coming == pytest.approx([0.5, -0.5], abs=0.1)


def test_a_number_counts_at_a_value_that_was_never_seen():
    grams = [*range(100, 100 + 10 * EARLIER, 10), 105, 1_000_000]
    logged = noise() + np.linspace(-1, 1, EARLIER)
    found = fitted_sizes(logged, NOTHING, pl.DataFrame({"grams": list(map(str, grams))}))
    assert found.coming == pytest.approx([-0.95, 1], abs=0.2)


def test_a_useless_attribute_nearly_always_changes_nothing():
    attributes = pl.DataFrame({"colour": COLOURS})
    moves = [
        np.abs(fitted_sizes(noise(seed), NOTHING, attributes).coming).max() for seed in range(50)
    ]
    assert np.count_nonzero(moves) <= 2
    assert max(moves) < 0.15
