import numpy as np
import polars as pl
from scipy import stats

from shelfcast.demand.screening import redundant


def test_twins_are_found_within_a_node_and_not_by_its_size():
    first, noise, other = np.random.default_rng(0).normal(size=(3, 200))
    twin, node = first + 0.2 * noise, np.arange(200) % 2
    values = pl.DataFrame({"node": node, "a": first, "b": twin, "c": other})
    labels = {"a": "first", "b": "twin", "c": "other"}
    expected = np.mean([stats.spearmanr(first[n::2], twin[n::2]).statistic for n in (0, 1)])
    by_size = values.with_columns(pl.col(list(labels)) + 100 * pl.col("node"))
    assert redundant(by_size, "node", labels) == {
        "b": f"Spearman correlation of {expected:.2f} with first"
    }
