import numpy as np
import pytest
from sklearn.metrics import silhouette_samples

from shelfcast.analysis import clusters
from shelfcast.analysis.clusters import cluster_stores


def test_clusters_follow_shape_not_size_and_take_in_late_openers():
    weeks, random = np.arange(156), np.random.default_rng(0)
    shapes = [1 + weeks / 50] * 5 + [4 - weeks / 50] * 4 + [2 + np.sin(weeks / 8.3)] * 3
    sales = np.array(shapes) * random.uniform(1, 100, (12, 1)) * random.normal(1, 0.02, (12, 156))
    sales[-1, :100] = np.nan
    found = cluster_stores(sales, 52, None)
    assert found.labels.tolist() == [1] * 5 + [2] * 4 + [3] * 3
    assert found.silhouettes.min() > 0.7
    assert len(set(cluster_stores(sales, 52, count=2).labels)) == 2


@pytest.mark.parametrize("sales", [[[1, 2, 3]], [[1, 2], [2, 1]], [[5, 5]] * 4, [[np.nan]] * 3])
def test_too_little_to_cluster_is_one_cluster(sales):
    assert set(cluster_stores(np.array(sales, float), 52, None).labels) == {1}


@pytest.mark.parametrize("is_compiled", [True, False])
def test_distances_and_barycentres_are_tslearns_with_or_without_a_compiler(
    monkeypatch, is_compiled
):
    from tslearn.barycenters import dtw_barycenter_averaging
    from tslearn.metrics import cdist_dtw

    monkeypatch.setattr(clusters, "IS_COMPILED", is_compiled and clusters.IS_COMPILED)
    monkeypatch.setattr(clusters, "ROUNDS", 1)
    shapes = np.random.default_rng(0).normal(size=(6, 30)).cumsum(1)
    band = {"global_constraint": "sakoe_chiba", "sakoe_chiba_radius": clusters.WINDOW - 1}
    assert clusters._warped(shapes, shapes[:2]) == pytest.approx(
        cdist_dtw(shapes, shapes[:2], **band)
    )
    [centre], _ = clusters._k_means(shapes, shapes[:1].copy())
    theirs = dtw_barycenter_averaging(
        shapes, init_barycenter=shapes[0], max_iter=clusters.BARYCENTRE_STEPS, metric_params=band
    )
    assert centre == pytest.approx(theirs.ravel())


def test_silhouettes_are_scikit_learns():
    points = np.random.default_rng(0).normal(size=(20, 2))
    between, labels = (
        np.linalg.norm(points[:, None] - points, axis=2),
        np.append(np.arange(19) % 3, 7),
    )
    expected = silhouette_samples(between, labels, metric="precomputed")
    assert clusters.silhouettes_of(between, labels) == pytest.approx(expected)
