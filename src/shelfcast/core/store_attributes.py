"""The stores' attributes, as a table and as features."""

import json

import numpy as np
import polars as pl

from shelfcast.core import Features

#: A text attribute with more values than this is a name, not a kind of store.
MOST_ATTRIBUTE_VALUES = 8


def attribute_table(stores: pl.DataFrame) -> pl.DataFrame:
    """One row for each store, with the user's own columns, held as JSON, beside ours."""
    ours = stores.select("store_id", "region", "store_type")
    own = [json.loads(text) for text in stores["attributes"]]
    names = dict.fromkeys(name for store in own for name in store if name not in ours.columns)
    return ours.hstack(
        [pl.Series(name, [store.get(name) for store in own], pl.String) for name in names]
    )


def attribute_features(attributes: pl.DataFrame, store_ids: pl.Series) -> Features:
    """A row for each of `store_ids`: every numeric attribute, and a flag for each kind of store."""
    columns = []
    for values in attributes.drop("store_id"):
        numbers = values.cast(pl.Float64, strict=False)
        kinds = values.drop_nulls().unique().sort()
        if numbers.count() == values.count() > 0:
            columns.append(numbers.alias(f"store__{values.name}"))
        elif 1 < len(kinds) <= min(MOST_ATTRIBUTE_VALUES, len(attributes) / 2):
            columns += [
                values.eq_missing(kind).alias(f"store__{values.name}={kind}") for kind in kinds
            ]
    if not columns:
        return Features((), np.empty((len(store_ids), 0), np.float32))
    by_store = attributes.select("store_id").hstack([c.cast(pl.Float32) for c in columns])
    rows = store_ids.to_frame().join(by_store, "store_id", "left", maintain_order="left")
    features = rows.drop("store_id")
    return Features(tuple(features.columns), features.to_numpy(order="c"))
