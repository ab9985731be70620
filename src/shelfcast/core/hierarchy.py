"""The keys that tell series apart, and the totals that they add up to."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self, get_args

import polars as pl

from shelfcast.core.arrays import Ints, codes_of
from shelfcast.settings import Key

KEYS: tuple[str, ...] = get_args(Key)
#: A store settles its region, and a product its category.
IMPLIED_BY = {"region": "store_id", "category": "product_id"}
#: The top of the hierarchy, and its one member.
TOTAL, ALL = "total", "All"


class Grouping(NamedTuple):
    """The totals by one key."""

    name: str
    #: Ascending.
    members: pl.Series
    #: [nodes] the place in `members` of the total that each belongs to.
    member_of: Ints


@dataclass(frozen=True)
class Hierarchy:
    #: A row for each node, and a column for each of KEYS. A key that the nodes lack is null.
    keys: pl.DataFrame
    #: Its further columns that have totals, such as a department.
    attributes: tuple[str, ...] = ()

    def take(self, nodes: Ints | slice) -> Self:
        return replace(self, keys=self.keys[nodes])

    def codes(self, key: str) -> Ints:
        """[nodes] each one's place among the key's sorted values; -1 for null."""
        return codes_of(self.keys[key])

    def labels(self, name: str) -> pl.Series:
        """[nodes] the member of that grouping that each belongs to."""
        if name == TOTAL:
            return pl.repeat(ALL, len(self.keys), eager=True)
        return self.keys[name]

    def groupings(self) -> Iterator[Grouping]:
        """The whole chain, and then each key and attribute that the nodes have."""
        for name in dict.fromkeys((TOTAL, *KEYS, *self.attributes)):
            labels = self.labels(name)
            if labels.count():
                yield Grouping(name, labels.unique().sort(), codes_of(labels))
