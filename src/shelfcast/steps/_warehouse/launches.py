"""Loads what launches and openings are forecast from."""

import numpy as np

from shelfcast.arrays import Ints
from shelfcast.combining._launches.facts import Facts, Launches
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import arrays


def launches_in(warehouse: Warehouse) -> Launches | None:
    """None if there are none, as their plans take time to load."""
    facts = facts_in(warehouse)
    if not facts.is_recent(warehouse.folds, warehouse.periods_in).any():
        return None
    return Launches.of(warehouse.plans_and_sales(on_parts=False), facts)


def likenesses_of(warehouse: Warehouse, series: Ints) -> Ints:
    """The series that these follow, which may be in other pools."""
    launches = warehouse.relation("int_launches")
    naming = launches.filter(f"series_index between {series[0]} and {series[-1]} and start >= 0")
    named = arrays(naming.filter("like_item >= 0 or like_series >= 0"))
    items, others = (np.unique(named[name]).tolist() for name in ("like_item", "like_series"))
    if not items:
        return np.empty(0, int)
    is_named = f"item in (select unnest({items})) or series_index in (select unnest({others}))"
    return arrays(launches.filter(f"not is_planned and ({is_named})"))["series_index"]


def facts_in(warehouse: Warehouse) -> Facts:
    rows = warehouse.rows("int_launches").frame("series_index", warehouse.indices)
    facts = Facts._make(rows[name].to_numpy() for name in Facts._fields)
    return facts.renumbered(warehouse.indices)
