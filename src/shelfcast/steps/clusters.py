"""Clusters the stores on all of their sales."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from shelfcast.clusters import cluster_stores
from shelfcast.panel import PERIODS_PER_YEAR
from shelfcast.progress import Progress
from shelfcast.steps.tables import arrays, from_arrays, settings_in, stack
from shelfcast.steps.training_set import one_heavy_step


@one_heavy_step
def store_clusters(checked: DuckDBPyRelation, store_sales: DuckDBPyRelation) -> pa.Table:
    settings, rows = settings_in(checked), arrays(store_sales)
    stores, codes = np.unique(rows["store_id"], return_inverse=True)
    sales = np.full((len(stores), rows["period_index"].max() + 1), np.nan)
    sales[codes, rows["period_index"]] = rows["actual"]
    with Progress("store clusters", 1):
        found = cluster_stores(sales, PERIODS_PER_YEAR[settings.grain], settings.store_clusters)
    ids = np.arange(1, len(found.barycentres) + 1)
    points = {
        "cluster_id": ids.repeat(len(found.periods)),
        "period_index": np.tile(found.periods, len(ids)),
        "barycentre": found.barycentres,
    }
    return stack(
        store=[
            from_arrays(
                {"store_id": stores, "cluster_id": found.labels, "distance": found.distances}
            )
        ],
        cluster=[from_arrays({"cluster_id": ids, "silhouette": found.silhouettes})],
        point=[from_arrays(points)],
    )
