import numpy as np
import pytest

from shelfcast.preparing._clusters import cluster_stores


def test_clusters_follow_shape_not_size_and_take_in_late_openers():
    weeks, random = np.arange(156), np.random.default_rng(0)
    shapes = [1 + weeks / 50] * 5 + [4 - weeks / 50] * 4 + [2 + np.sin(weeks / 8.3)] * 3
    sales = np.array(shapes) * random.uniform(1, 100, (12, 1)) * random.normal(1, 0.02, (12, 156))
    sales[-1, :100] = np.nan
    found = cluster_stores(sales, 52)
    assert found.labels.tolist() == [1] * 5 + [2] * 4 + [3] * 3
    assert found.silhouettes.min() > 0.7
    assert len(set(cluster_stores(sales, 52, count=2).labels)) == 2


@pytest.mark.parametrize("sales", [[[1, 2, 3]], [[1, 2], [2, 1]], [[5, 5]] * 4, [[np.nan]] * 3])
def test_too_little_to_cluster_is_one_cluster(sales):
    assert set(cluster_stores(np.array(sales, float), 52).labels) == {1}
