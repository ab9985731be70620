"""Every set of days on which one series might peak, as its share of each period.

The calendar is finer than the grain, so these are made from days. They are far too many to be
features: `forecasters.shared.shape` picks the few that a series has evidence for.
"""

from collections.abc import Iterator, Mapping
from datetime import date

import numpy as np
from numpy.typing import NDArray

from shelfcast.arrays import Bools
from shelfcast.core import Features
from shelfcast.settings import WEEKDAYS, Grain

Days = NDArray[np.datetime64]
#: The lengths in days of the seasons that are tried before and after each holiday.
SEASON_LENGTHS = (1, 3, 7, 10, 14, 21, 30)


def occasions(
    starts: Days, end: np.datetime64, events: Mapping[str, list[date]], grain: Grain
) -> Features:
    """[periods, occasions] for periods that begin on `starts`, the last running to before `end`."""
    days = np.arange(starts[0], end)
    first_days = (starts - starts[0]).astype(int)
    lengths = np.diff(first_days, append=len(days))
    candidates = [*_around_events(days, events), *_fixed_days(days, grain)]
    marks = np.stack([marked for _, marked in candidates], axis=1)
    shares = np.add.reduceat(marks, first_days, axis=0, dtype=np.float32) / lengths[:, None]
    return Features(tuple(name for name, _ in candidates), shares.astype(np.float32))


def _around_events(days: Days, events: Mapping[str, list[date]]) -> Iterator[tuple[str, Bools]]:
    for name, listed in sorted(events.items()):
        own = np.array(sorted(listed), "datetime64[D]")
        yield f"event__{name}", np.isin(days, own)
        firsts, lasts = own[~np.isin(own - 1, own)], own[~np.isin(own + 1, own)]
        # A retail event that runs for days is a season already, and its last day is the holiday.
        is_season = len(own) > 4 * len(firsts)
        for length in SEASON_LENGTHS:
            steps = np.arange(1, length + 1)
            before = (lasts if is_season else firsts)[:, None] - steps
            yield (
                f"event__{length} days before {'the end of ' * is_season}{name}",
                np.isin(days, before),
            )
            yield f"event__{length} days after {name}", np.isin(days, lasts[:, None] + steps)


def _fixed_days(days: Days, grain: Grain) -> Iterator[tuple[str, Bools]]:
    months = days.astype("datetime64[M]")
    day_of_month, month = (days - months).astype(int) + 1, months.astype(int) % 12 + 1
    if grain == "month":
        # 1 January 1970 was a Thursday.
        weekday = (days.astype(int) + 3) % 7
        yield from ((f"weekday__{name}", weekday == at) for at, name in enumerate(WEEKDAYS))
        return
    yield "monthly__the last day of the month", (days + 1).astype("datetime64[M]") != months
    for day in range(1, 32):
        yield f"monthly__day {day} of the month", day_of_month == day
    for each in np.arange("2000-01-01", "2001-01-01", dtype="datetime64[D]").tolist():
        yield f"date__{each.day} {each:%B}", (day_of_month == each.day) & (month == each.month)
