"""Splits the series into the groups that are tuned apart."""

from dataclasses import replace

import numpy as np
import pandas as pd

from shelfcast.backtest import Backtester, Group
from shelfcast.clusters import cluster_stores
from shelfcast.errors import UserError, unknown
from shelfcast.executor import executor_for
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.ingest.schema import plain_name
from shelfcast.panel import PERIODS_PER_YEAR, ratio, sum_by
from shelfcast.steps.training_set import Warehouse
from shelfcast.tuning import Trial, tune, tuning_origins

MOST_GROUPS = 30


def backtester_for(name: str, warehouse: Warehouse) -> Backtester:
    entry, settings = CATALOGUE[name], warehouse.settings
    data = warehouse.training_set(on_parts=entry.on_parts, groups=entry.feature_groups)
    return Backtester(data, executor_for(settings), settings.max_series_per_forecaster)


def group_labels(by: str, warehouse: Warehouse) -> list[str]:
    """Each series' group, from what was known at the first scored origin."""
    series = warehouse.series
    if by == "all":
        return ["all"] * len(series)
    if by == "region" and series["region"].count():
        return list(series["region"])
    if not series["store_id"].count():
        raise UserError(f"Setting tune_by is {by!r}, which needs store_id among the series_keys.")
    if by == "cluster":
        of_store = _early_clusters(warehouse)
    else:
        attributes = warehouse.store_attributes.dropna(axis=1, how="all")
        column = {plain_name(name): name for name in attributes.columns}.get(plain_name(by))
        if column is None:
            allowed = ["all", "cluster", *attributes.columns]
            raise UserError(f"Setting tune_by: {unknown('a store attribute', by, allowed)}")
        of_store = attributes[column]
    labels = series["store_id"].map(of_store).fillna("Unknown")
    if labels.nunique() > MOST_GROUPS:
        raise UserError(
            f"Setting tune_by is {by!r}, which makes {labels.nunique()} groups; the limit is "
            f"{MOST_GROUPS}. Choose an attribute with fewer values, or cluster."
        )
    return list(labels)


def groups_of(name: str, labels: list[str], warehouse: Warehouse) -> list[Group]:
    fixed, array = warehouse.settings.forecaster_params.get(name, {}), np.array(labels)
    return [Group(label, np.flatnonzero(array == label), fixed) for label in sorted(set(labels))]


def tune_groups(
    name: str, backtester: Backtester, groups: list[Group], warehouse: Warehouse, trials: int
) -> list[Trial]:
    origins = tuning_origins(warehouse.folds.first_scored, warehouse.settings.horizon)
    outcomes = replace(warehouse.outcomes, origins=origins)
    search = warehouse.settings.tuning_search
    return [
        trial
        for group in groups
        for trial in tune(name, backtester, group, outcomes, trials, search)
    ]


def _early_clusters(warehouse: Warehouse) -> "pd.Series[str]":
    sales = warehouse.outcomes.sales[:, : warehouse.folds.first_scored + 1]
    codes, stores = pd.factorize(warehouse.series["store_id"], sort=True)
    known = sum_by(np.isfinite(sales).astype(float), codes, len(stores)) > 0
    totals = ratio(sum_by(np.nan_to_num(sales), codes, len(stores)), known * 1.0)
    seen, settings = known.any(1), warehouse.settings
    clustering = cluster_stores(
        totals[seen], PERIODS_PER_YEAR[settings.grain], settings.store_clusters
    )
    return pd.Series([f"cluster {label}" for label in clustering.labels], stores[seen], dtype=str)
