import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.multitest import multipletests

from shelfcast.analysis import significance


def test_diebold_mariano_at_one_step_is_a_t_test():
    differences = np.random.default_rng(0).normal(0.3, size=30)
    found, oracle = significance.diebold_mariano(differences, 1), stats.ttest_1samp(differences, 0)
    assert (found.statistic, found.p_value) == pytest.approx((oracle.statistic, oracle.pvalue))


def test_diebold_mariano_by_hand():
    # Mean 2; autocovariances 1 and 5/8; the correction is (8 + 1 - 4 + 2/8) / 8.
    found = significance.diebold_mariano(np.array([1.0] * 4 + [3.0] * 4), 2)
    assert found.statistic == pytest.approx(2 / np.sqrt(2.25 / 8) * np.sqrt(5.25 / 8))


def test_paired_t_matches_scipy():
    a, b = np.random.default_rng(0).normal(size=(2, 6, 40))
    found = significance.paired_t(a - b)
    assert found.statistic_if_independent == pytest.approx(
        stats.ttest_rel(a.mean(0), b.mean(0)).statistic
    )
    assert found.p_value == pytest.approx(stats.ttest_rel(a.mean(1), b.mean(1)).pvalue)


def test_pesaran_timmermann_matches_the_papers_formula():
    actual, noise = np.random.default_rng(0).normal(size=(2, 5, 20))
    called, rose, n = actual + noise > 0, actual > 0, 100
    x, y = called.mean(), rose.mean()
    chance = x * y + (1 - x) * (1 - y)
    of_chance = ((2 * y - 1) ** 2 * x * (1 - x) + (2 * x - 1) ** 2 * y * (1 - y)) / n
    of_chance += 4 * x * y * (1 - x) * (1 - y) / n**2
    expected = ((called == rose).mean() - chance) / np.sqrt(chance * (1 - chance) / n - of_chance)
    found = significance.pesaran_timmermann(actual + noise, actual)
    assert found.statistic_if_independent == pytest.approx(expected)
    assert found.p_value < 0.01


def test_holm_matches_statsmodels():
    p_values = np.array([0.04, 0.001, np.nan, 0.03, 0.5])
    adjusted = significance.holm(p_values)
    assert np.delete(adjusted, 2) == pytest.approx(
        multipletests(np.delete(p_values, 2), method="holm")[1]
    )
    assert significance.verdict(1, adjusted[2], "a", "b") == "too few points to tell"


@pytest.mark.parametrize("shared", [0, 1], ids=["independent", "shared shocks"])
@pytest.mark.parametrize("test", ["diebold_mariano", "paired_t", "pesaran_timmermann"])
def test_about_five_percent_are_rejected_when_nothing_differs(test, shared):
    random, folds, series, horizon = np.random.default_rng(0), 13, 20, 4
    periods = np.arange(folds * horizon).reshape(folds, horizon)

    def errors():
        """They build up along the horizon, as a forecast's do."""
        shocks = random.normal(size=(folds, series, horizon)) + shared * random.normal(
            size=(folds, 1, horizon)
        )
        return shocks.cumsum(2)

    def p_value(a, b):
        if test == "diebold_mariano":
            return significance.diebold_mariano(
                significance.by_period(abs(a) - abs(b), periods), horizon
            ).p_value
        if test == "paired_t":
            return significance.paired_t(np.sqrt((a**2).mean(2)) - np.sqrt((b**2).mean(2))).p_value
        return significance.pesaran_timmermann(a.reshape(folds, -1), b.reshape(folds, -1)).p_value

    rejected = np.mean([p_value(errors(), errors()) < 0.05 for _ in range(1000)])
    assert 0.025 < rejected < 0.075
