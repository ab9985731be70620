"""The Python models of this stage."""

from dataclasses import replace

import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.analysis.clusters import by_store, cluster_stores
from shelfcast.analysis.comparisons import Comparison, compare_forecasters, compare_with_outside
from shelfcast.core import Calendar
from shelfcast.loading.loader import Loader
from shelfcast.loading.outputs import Layout, Outputs
from shelfcast.loading.partitions import learned_sample
from shelfcast.loading.tables import as_tables, finished, forecasters_in, from_rows, settings_in
from shelfcast.runtime.partitions import MOST_WITHOUT
from shelfcast.runtime.progress import Progress
from shelfcast.runtime.turns import one_heavy_step

CLUSTERS = Layout(
    "shelfcast_forecast",
    {
        "clustered_stores": {"store_id": pl.String, "cluster_id": pl.Int32, "distance": pl.Float64},
        "clusters": {"cluster_id": pl.Int32, "silhouette": pl.Float64},
        "barycentres": {"cluster_id": pl.Int32, "period_index": pl.Int32, "barycentre": pl.Float64},
    },
)


@one_heavy_step
def store_clusters(session: DuckDBPyConnection, **inputs: DuckDBPyRelation) -> pa.Table:
    settings, rows = settings_in(inputs["checked_settings"]), inputs["int_store_sales"].pl()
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
    with Outputs(session).replacing(CLUSTERS) as outputs:
        outputs.add(
            as_tables(
                clustered_stores=[members],
                clusters=[clusters.with_columns(silhouette=found.silhouettes)],
                barycentres=[points.with_columns(barycentre=found.barycentres.ravel())],
            )
        )
    return outputs.listing()


def significance_tests(session: DuckDBPyConnection, **inputs: DuckDBPyRelation) -> pa.Table:
    whole = Loader(session, inputs)
    outside = (
        inputs["int_outside_errors"]
        .filter("ensemble_forecast is not null")
        .select(
            "* exclude (naive_error, ensemble_naive_error), ensemble_naive_error as naive_error"
        )
    )
    # The evidence is the number of periods, so more series than this would add nothing.
    loader = whole.of(learned_sample(whole, most=MOST_WITHOUT))
    folds, outcomes = loader.folds, loader.outcomes
    rows = compare_with_outside(outside.pl(), outcomes.horizon)
    if folds.scored:
        names = forecasters_in(inputs["int_forecasts"])
        [cube] = loader.forecasts(loader.rows("int_forecasts"), names, "forecast")
        predicted = dict(zip(names, cube[:, folds.published[:-1]], strict=True))
        rows += compare_forecasters(predicted, replace(outcomes, origins=folds.scored))
    return finished(from_rows(Comparison, rows))
