"""Splits the series into the groups that are tuned apart."""

from collections.abc import Collection

import numpy as np
import polars as pl

from shelfcast.analysis.clusters import by_store, cluster_stores
from shelfcast.core import Calendar
from shelfcast.core.training import Group, Source
from shelfcast.errors import UserError, unknown
from shelfcast.inputs.schema import plain_name

MOST_GROUPS = 30


def group_labels(by: str, source: Source) -> list[str]:
    """Each series' group, from what was known at the first scored origin."""
    series = source.series
    if by == "all":
        return ["all"] * len(series)
    if by == "region" and series["region"].count():
        return series["region"].to_list()
    if not series["store_id"].count():
        raise UserError(f"Setting tune_by is {by!r}, which needs store_id among the series_keys.")
    of_store = _early_clusters(source) if by == "cluster" else _attribute(by, source)
    labelled = series.join(of_store, "store_id", "left", maintain_order="left")
    labels = labelled["label"].fill_null("Unknown")
    if labels.n_unique() > MOST_GROUPS:
        raise UserError(
            f"Setting tune_by is {by!r}, which makes {labels.n_unique()} groups; the limit is "
            f"{MOST_GROUPS}. Choose an attribute with fewer values, or cluster."
        )
    return labels.to_list()


def groups_of(
    name: str, labels: list[str], source: Source, others: Collection[str] = ()
) -> list[Group]:
    """`others` are groups that may have no series here."""
    fixed, array = source.settings.forecaster_params.get(name, {}), np.array(labels)
    return [
        Group(label, np.flatnonzero(array == label), fixed) for label in sorted({*labels, *others})
    ]


def _attribute(by: str, source: Source) -> pl.DataFrame:
    stores = source.store_attributes
    given = [column.name for column in stores.drop("store_id") if column.count()]
    column = {plain_name(name): name for name in given}.get(plain_name(by))
    if column is None:
        allowed = ["all", "cluster", *given]
        raise UserError(f"Setting tune_by: {unknown('a store attribute', by, allowed)}")
    return pl.DataFrame({"store_id": stores["store_id"], "label": stores[column]})


def _early_clusters(source: Source) -> pl.DataFrame:
    settings, known_by = source.settings, source.folds.first_scored
    rows = source.store_sales().filter(pl.col("period_index") <= known_by)
    stores, totals = by_store(rows, known_by + 1)
    clustering = cluster_stores(
        totals, Calendar.from_settings(settings).year, settings.store_clusters
    )
    labels = [f"cluster {label}" for label in clustering.labels]
    return pl.DataFrame({"store_id": stores, "label": labels})
