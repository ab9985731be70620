"""A chain that is forecast in several partitions: cold on a Dask cluster, and warm after a kill.

The cluster is a real scheduler and two worker processes, on loopback only.
"""

import re

import numpy as np
import pandas as pd
import pytest
from distributed import LocalCluster
from support import LAST_WEEK, Project, wait_until

pytestmark = pytest.mark.xdist_group("scale")

SETTINGS = {
    "series_keys": ["store_id", "product_id"],
    "horizon": 2,
    "backtest_folds": 2,
    "warmup_folds": 1,
    "forecasters": ["linear", "xgboost", "sarimax"],
    "forecaster_params": {"xgboost": {"trees": 20, "rows": 5000}, "sarimax": {"max_order": 1}},
    "max_series_per_forecaster": 3,
    "min_learned_series": 100,
}
SMALL_PARTITIONS = {
    "shelfcast.runtime.partitions.MOST_WITH_FEATURES": 16_000,
    "shelfcast.runtime.partitions.MOST_WITHOUT": 60_000,
    "shelfcast.forecast.ensemble.tally.MOST_WAITING": 10,
    "shelfcast.runtime.work_folder.MOST_GATHERED": 1,
}
#: These say when the build ran, how long it took, or what came before it.
OF_THE_RUN = {"fct_runs", "fct_fit_log", "fct_forecast_history", "fct_order_history", "fct_changes"}
WEEKS = pd.date_range(end=LAST_WEEK, periods=112, freq="7D")
STORES, PRODUCTS, BUSY = 22, 50, 10


def write_chain(project, restated):
    """The first products sell about 20 a week, and the rest once in ten weeks. P50 is to come."""
    rates = np.where(np.arange(PRODUCTS) < BUSY, 20, 0.1)[:, None]
    units = np.random.default_rng(0).poisson(rates, (STORES, PRODUCTS, len(WEEKS)))
    units[0, 0, -4] += 3 * restated
    store, product, week = np.nonzero(units)
    keys = {
        "store_id": [f"S{each}" for each in store],
        "product_id": [f"P{each}" for each in product],
    }
    project.write("sales.csv", {"date": WEEKS[week], **keys, "units": units[store, product, week]})
    products = pd.DataFrame({"product_id": [f"P{each}" for each in range(PRODUCTS + 1)]})
    products["category"] = [f"C{each % 7}" for each in range(PRODUCTS + 1)]
    products.loc[PRODUCTS, ["category", "launched_on", "like_product_id"]] = [
        "New",
        "2024-01-01",
        "P3",
    ]
    project.write("products.csv", products)


@pytest.fixture(scope="module")
def warm(tmp_path_factory):
    """A build two weeks earlier was killed among its fits, and a sale has been restated since."""
    project = Project(tmp_path_factory.mktemp("warm"), constants=SMALL_PARTITIONS)
    write_chain(project, restated=False)
    selection = ("--select", "+forecast", "--indirect-selection", "empty")
    build = project.fork("build", *selection, **SETTINGS, as_of=WEEKS[-3].date())
    fits = project.folder / "warehouse.work" / "fits"
    shared = f"{WEEKS[-7].date()}_*.npz"  # the first origin that both builds have
    wait_until(
        lambda: all(any((fits / name).glob(shared)) for name in ("linear", "xgboost")), build
    )
    build.kill()
    build.join()
    write_chain(project, restated=True)
    return project.build(**SETTINGS, memory_budget="1GB")


@pytest.fixture(scope="module")
def cold(tmp_path_factory):
    """One of its workers is killed while it reads a partition from Parquet."""
    project = Project(tmp_path_factory.mktemp("cold"), constants=SMALL_PARTITIONS)
    write_chain(project, restated=True)
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
    ) as cluster:  # fmt: skip

        def busy():
            return [
                each.name for each in list(cluster.scheduler.workers.values()) if each.processing
            ]

        build = project.fork("build", **SETTINGS, dask_scheduler=cluster.scheduler_address)
        batches, victims = project.folder / "warehouse.work" / "batches", []
        wait_until(
            lambda: any(batches.rglob("*.parquet")) and (victims.extend(busy()) or victims), build
        )
        cluster.workers[victims[0]].process.process._process.kill()
        assert project.finish(build), project.log[-4000:]
    return project


@pytest.mark.slow
def test_the_marts_depend_on_neither_cached_fits_nor_memory_nor_where_they_ran(warm, cold):
    reused, folds = re.search(r"linear[\w, ]*: reused (\d+) of (\d+) folds", warm.log).groups()
    assert 0 < int(reused) < int(folds)  # the others can see the restated sale
    assert "reused" not in cold.log
    marts = cold.rows(
        "select table_name from information_schema.tables where table_schema = 'marts'"
    )
    assert len(marts) > 30
    for mart in {name for (name,) in marts} - OF_THE_RUN:
        frames = [each.frame(f"from marts.{mart}") for each in (warm, cold)]
        keys = list(frames[0].select_dtypes(exclude="float").columns)
        ours, theirs = (each.sort_values(keys, ignore_index=True) for each in frames)
        is_forecast = mart in ("fct_forecasts", "fct_candidate_forecasts")
        # Parallel sums differ in their last digit.
        pd.testing.assert_frame_equal(ours, theirs, check_exact=is_forecast, rtol=1e-9, obj=mart)


def test_slow_movers_get_their_rate_and_the_rest_every_forecaster(warm):
    found = warm.frame("""
        select is_slow_mover, count(distinct series_id) as series, avg(forecast) as forecast, max(p50) as p50,
            (select count(distinct forecaster) from marts.fct_candidate_forecasts join marts.dim_series as own
                using (series_id) where own.is_slow_mover = series.is_slow_mover) as forecasters
        from marts.fct_forecasts join marts.dim_series as series using (series_id)
        where status != 'planned' group by is_slow_mover order by is_slow_mover
    """)
    assert found["series"].tolist() == [STORES * BUSY, STORES * (PRODUCTS - BUSY)]
    assert found["forecast"].tolist() == pytest.approx([20, 0.1], rel=0.15)
    assert found["forecasters"].tolist() == [6, 2]
    assert found["p50"][1] == 0


def test_only_the_biggest_series_of_all_the_partitions_are_fitted_one_by_one(warm):
    assert warm.value("select count(ljung_box_p_value) from marts.fct_sarimax_diagnostics") == 3


def test_totals_cover_every_partition(warm):
    [(partitions, members, total)] = warm.rows("""
        select (select count(*) from shelfcast_forecast.calibration),
            count(*) filter (level = 'product_id' and horizon = 1), max(p10) filter (level = 'total')
        from marts.fct_forecast_totals
    """)
    assert partitions > 2
    assert members == PRODUCTS + 1
    assert total > 0.85 * STORES * BUSY * 20


def test_a_launch_follows_a_likeness_in_another_partition(warm):
    forecast = warm.value("select avg(forecast) from marts.fct_forecasts where product_id = 'P50'")
    assert forecast == pytest.approx(20, rel=0.25)
