"""Cuts the series into partitions, so that no step holds all of them.

Series learn from the others in their partition. So partitions are sized by the data alone, and never by the
memory or the cores at hand. A size is a number of cells: nodes times periods.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints

#: With a hundred features to a cell, this is 160 MB. It is also the size of a learner's sample.
MOST_WITH_FEATURES = 400_000
#: For steps that need only a few figures for each cell.
MOST_WITHOUT = 3_000_000
#: A piece under this share of a partition would have too few series to learn from.
LEAST_SHARE = 1 / 8
#: Series that came after the first origin may swell a partition or sample this many times. Past that it
#: would not fit in memory, so they do have a say in it. int_subseries allows for the same growth.
MOST_GROWTH = 1.5


class Sizes(NamedTuple):
    """[series] cells: all of them, and those of the nodes that the first origin knew.

    Later sales must not change whom an earlier forecast learned from, so the second decide.
    """

    cells: Ints
    early_cells: Ints

    def partitions(self, keys: Ints, most: int) -> Iterator[slice]:
        is_early = self.early_cells > 0
        early = partitions(keys[is_early], self.early_cells[is_early], most)
        cuts = np.searchsorted(keys, [keys[is_early][each.start] for each in early[1:]]).tolist()
        for start, stop in pairwise([0, *cuts, len(keys)]):
            pieces = [slice(0, stop - start)]
            if self.cells[start:stop].sum() > MOST_GROWTH * most:
                pieces = partitions(keys[start:stop], self.cells[start:stop], most)
            yield from (slice(start + each.start, start + each.stop) for each in pieces)

    def sample(self, draws: Floats, most: int) -> Bools:
        return sampled(draws, self.early_cells, most) & sampled(
            draws, self.cells, int(MOST_GROWTH * most)
        )


def partitions(keys: Ints, cells: Ints, most: int) -> list[slice]:
    """Ranges of the ascending `keys`, halved by their binary digits until each is small enough.

    A partition that outgrows `most` splits and leaves the others as they were, with their cached fits.
    """
    before = np.concatenate([[0], np.cumsum(cells)])

    def cuts(start: int, stop: int) -> Iterator[int]:
        if before[stop] - before[start] > most and keys[start] != keys[stop - 1]:
            digit = int(keys[start] ^ keys[stop - 1]).bit_length() - 1
            middle = int(np.searchsorted(keys, keys[stop - 1] >> digit << digit))
            yield from (*cuts(start, middle), middle, *cuts(middle, stop))

    edges = [0]
    for cut, following in pairwise([*cuts(0, len(keys)), len(keys)]):
        sides = before[cut] - before[edges[-1]], before[following] - before[cut]
        if min(sides) >= LEAST_SHARE * most:
            edges.append(cut)
    return [slice(*pair) for pair in pairwise([*edges, len(keys)])]


def sampled(draws: Floats, cells: Ints, most: int) -> Bools:
    """All series, or a half, a quarter... by `draws` between 0 and 1 that each keeps for life."""
    share = 1.0
    while cells[draws < share].sum() > most and (draws < share / 2).any() and share > 1e-9:
        share /= 2
    return draws < share
