import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from shelfcast.runtime.partitions import Sizes, partitions, sampled


def test_partitions_by_hand():
    # The first digit parts 0 to 3 from 4 to 7, and only the second half is too large.
    assert partitions(np.array([0, 2, 4, 5, 6, 7]), np.full(6, 5), 10) == [
        slice(0, 2),
        slice(2, 4),
        slice(4, 6),
    ]
    # Equal keys cannot be parted, and a scrap is not left on its own.
    assert partitions(np.array([0, 0, 0, 7]), np.array([50, 50, 50, 1]), 100) == [slice(0, 4)]


@given(st.sets(st.integers(0, 2**48 - 1), min_size=1, max_size=300))
def test_partitions_cover_every_series_once_and_stay_near_their_size(keys):
    found = partitions(np.array(sorted(keys)), np.ones(len(keys), int), 32)
    assert [place for each in found for place in range(len(keys))[each]] == list(range(len(keys)))
    assert max(each.stop - each.start for each in found) <= 2 * 32


def test_a_sample_is_bounded_and_keeps_its_series_as_others_arrive():
    draws, cells = np.random.default_rng(0).random(1000), np.ones(1000, int)
    before, after = sampled(draws[:950], cells[:950], 300), sampled(draws, cells, 300)
    assert 150 < after.sum() <= 300
    assert (after[:950] == before).all()


def test_later_series_join_the_partitions_of_the_first_origin_until_one_would_not_fit():
    keys, early = np.arange(8), np.array([5, 0, 5, 0, 5, 0, 5, 0])

    def edges(late):
        return [each.start for each in Sizes(np.where(early, 5, late), early).partitions(keys, 10)]

    assert edges(0) == edges(2) == [0, 4]
    assert edges(np.repeat([2, 5], 4)) == [0, 4, 6]
