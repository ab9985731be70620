"""Every set of days on which one series might peak, as its share of each period.

The calendar is finer than the grain, so these are made from days. They are far too many to be
features: `forecasters.shared.shape` picks the few that a series has evidence for.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import chain, product
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from shelfcast.core import Features
from shelfcast.core.arrays import Bools, Ints
from shelfcast.settings import WEEKDAYS, Grain

Days = NDArray[np.datetime64]
#: The lengths in days of the seasons that are tried before and after each holiday.
SEASON_LENGTHS = (1, 3, 7, 10, 14, 21, 30)
#: The days of the month that wages and bills usually fall due on, besides the last.
PAY_DAYS = (1, 5, 10, 15, 20, 25)
ROLLS: dict[str, Literal["backward", "forward"]] = {"before": "backward", "after": "forward"}
ORDINALS = ("first", "second", "third", "fourth")


def recurring_days(
    starts: Days,
    end: np.datetime64,
    events: Mapping[str, list[date]],
    grain: Grain,
    own_events: Mapping[str, list[date]],
    holidays: Sequence[date],
) -> Features:
    """[periods, recurring days] for periods that begin on `starts`, the last running to before `end`."""
    days = np.arange(starts[0], end)
    first_days = (starts - starts[0]).astype(int)
    lengths = np.diff(first_days, append=len(days))
    candidates = dict(_around_events(days, events))
    for name, listed in sorted(own_events.items()):
        candidates[f"event__your event {name}"] = np.isin(days, np.array(listed, "datetime64[D]"))
    if grain == "month":
        weekday = _Place.of(days).weekday
        candidates |= {f"weekday__{name}": weekday == at for at, name in enumerate(WEEKDAYS)}
    else:
        candidates |= chain(
            _fixed_days(days), _working_days(days, holidays), _numbered_weekdays(days, grain)
        )
    marks = np.stack(list(candidates.values()), axis=1)
    shares = np.add.reduceat(marks, first_days, axis=0, dtype=np.float32) / lengths[:, None]
    return Features(tuple(candidates), shares.astype(np.float32))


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


def _fixed_days(days: Days) -> Iterator[tuple[str, Bools]]:
    place = _Place.of(days)
    yield "monthly__the last day of the month", place.days_left == 0
    for day in range(1, 32):
        yield f"monthly__day {day} of the month", place.day == day
    for each in np.arange("2000-01-01", "2001-01-01", dtype="datetime64[D]").tolist():
        yield f"date__{each.day} {each:%B}", (place.day == each.day) & (place.month == each.month)


def _working_days(days: Days, holidays: Sequence[date]) -> Iterator[tuple[str, Bools]]:
    """Wages and bills that fall due on a day off are paid on the working day before or after."""
    months = np.arange(days[0].astype("datetime64[M]") - 1, days[-1].astype("datetime64[M]") + 2)
    firsts = months.astype("datetime64[D]")
    due = {f"day {day}": firsts + (day - 1) for day in PAY_DAYS} | {"the last day": firsts - 1}
    # Not every employer keeps the public holidays.
    calendars: dict[str, list[date]] = {"weekday": []}
    if holidays:
        calendars["working day"] = list(holidays)
    for (name, dates), (kind, days_off) in product(due.items(), calendars.items()):
        for side, roll in ROLLS.items():
            paid = np.busday_offset(dates, 0, roll=roll, holidays=days_off)
            yield f"monthly__the {kind} on or {side} {name} of the month", np.isin(days, paid)


def _numbered_weekdays(days: Days, grain: Grain) -> Iterator[tuple[str, Bools]]:
    """Such as the first Tuesday of every month, and by day the second Saturday of June."""
    place = _Place.of(days)
    turns = {name: (place.day - 1) // 7 == turn for turn, name in enumerate(ORDINALS)}
    turns["last"] = place.days_left < 7
    for (turn, is_turn), (at, weekday) in product(turns.items(), enumerate(WEEKDAYS)):
        name, marked = f"the {turn} {weekday.title()} of", is_turn & (place.weekday == at)
        yield f"monthly__{name} the month", marked
        for month in range(1, 13) if grain == "day" else ():
            yield f"date__{name} {date(2000, month, 1):%B}", marked & (place.month == month)


class _Place(NamedTuple):
    """[days] where each stands in its week, month and year."""

    #: From 0 for Monday. The day and the month count from 1.
    weekday: Ints
    day: Ints
    days_left: Ints
    month: Ints

    @classmethod
    def of(cls, days: Days) -> Self:
        months = days.astype("datetime64[M]")
        return cls(
            weekday=(days.astype(int) + 3) % 7,  # 1 January 1970 was a Thursday
            day=(days - months).astype(int) + 1,
            days_left=(months + 1 - days).astype(int) - 1,
            month=months.astype(int) % 12 + 1,
        )
