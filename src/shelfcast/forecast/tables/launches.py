"""Loads what launches and openings are forecast from."""

from typing import Any

import numpy as np
import polars as pl

from shelfcast.core.arrays import Ints
from shelfcast.forecast.launches.facts import Facts, Launches
from shelfcast.loading.loader import Loader
from shelfcast.loading.tables import arrays


def launches_in(loader: Loader) -> Launches | None:
    """None if there are none, as their plans take time to load."""
    facts = facts_in(loader)
    if not facts.is_recent(loader.folds, loader.periods_in).any():
        return None
    facts = facts._replace(attributes=_attributes_in(loader))
    return Launches.of(loader.plans_and_sales(on_subseries=False), facts)


def like_items_of(loader: Loader, series: Ints) -> Ints:
    """The series that these follow, which may be in other partitions."""
    launches = loader.relation("int_launches")
    naming = launches.filter(f"series_index between {series[0]} and {series[-1]} and start >= 0")
    named = arrays(naming.filter("like_item >= 0 or like_series >= 0"))
    items, others = (np.unique(named[name]).tolist() for name in ("like_item", "like_series"))
    if not items:
        return np.empty(0, int)
    is_named = f"item in (select unnest({items})) or series_index in (select unnest({others}))"
    return arrays(launches.filter(f"not is_planned and ({is_named})"))["series_index"]


def facts_in(loader: Loader) -> Facts:
    rows = loader.rows("int_launches").frame("series_index", loader.indices)
    columns: dict[str, Any] = {
        name: rows[name].to_numpy() for name in Facts._fields if name in rows
    }
    facts = Facts(**columns)
    return facts.renumbered(loader.indices)


def _attributes_in(loader: Loader) -> pl.DataFrame | None:
    """Besides the category and the brand, which always count."""
    further = "key = 'product_id' and attribute not in ('category', 'brand')"
    listed = pl.DataFrame(loader.relation("stg_attributes").filter(further).order("attribute").pl())
    if listed.is_empty():
        return None
    # Under a prefix, as an attribute may have any name.
    named = listed.with_columns(attribute="of " + pl.col("attribute"))
    by_product = named.pivot("attribute", index="id", values="member", aggregate_function="first")
    launches = loader.rows("int_launches").frame("series_index", loader.indices)
    products = launches.select(id=pl.col("only_product_id").cast(pl.String))
    return products.join(by_product, "id", "left", maintain_order="left").drop("id")
