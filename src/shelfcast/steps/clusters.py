"""Clusters the stores on all of their sales."""

import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyRelation

from shelfcast.core import Calendar
from shelfcast.demand.clusters import by_store, cluster_stores
from shelfcast.loading.tables import settings_in, stack
from shelfcast.runtime.progress import Progress
from shelfcast.runtime.turns import one_heavy_step


@one_heavy_step
def store_clusters(checked: DuckDBPyRelation, store_sales: DuckDBPyRelation) -> pa.Table:
    settings, rows = settings_in(checked), store_sales.pl()
    stores, sales = by_store(rows, rows["period_index"].to_numpy().max() + 1)
    with Progress("store clusters", 1):
        found = cluster_stores(
            sales, Calendar.from_settings(settings).year, settings.store_clusters
        )
    members = pl.DataFrame(
        {"store_id": stores, "cluster_id": found.labels, "distance": found.distances}
    )
    clusters = pl.DataFrame({"cluster_id": range(1, len(found.barycentres) + 1)})
    points = clusters.join(
        pl.DataFrame({"period_index": found.periods}), how="cross", maintain_order="left_right"
    )
    return stack(
        store=[members],
        cluster=[clusters.with_columns(silhouette=found.silhouettes)],
        point=[points.with_columns(barycentre=found.barycentres.ravel())],
    )
