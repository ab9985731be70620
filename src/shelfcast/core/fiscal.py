"""A retail calendar, whose years and periods are whole weeks."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import accumulate, pairwise
from typing import NamedTuple, Self

from shelfcast.settings import NRF, WEEKDAYS, FiscalCalendar, Settings, Weekday

#: The weeks in each period. A 53rd joins the last.
PATTERNS = {
    "4-4-5": (4, 4, 5) * 4,
    "4-5-4": (4, 5, 4) * 4,
    "5-4-4": (5, 4, 4) * 4,
    "13x4": (4,) * 13,
}
#: How many days past its month's end a year may run.
OVERRUN_DAYS = {"nearest": 3, "last": 0}
#: The fiscal years whose months are listed for SQL.
LISTED_YEARS = range(1950, 2150)


class FiscalDay(NamedTuple):
    """The period and the week count from 1."""

    year: int
    period: int
    week: int


@dataclass(frozen=True)
class FiscalYears:
    rule: FiscalCalendar
    week_start: Weekday

    @classmethod
    def of(cls, settings: Settings) -> Self | None:
        if settings.fiscal_calendar == "nrf":
            return cls(NRF, "sunday")
        rule = settings.fiscal_calendar
        return cls(rule, settings.week_start) if rule else None

    @property
    def periods(self) -> int:
        return len(PATTERNS[self.rule.pattern])

    def first_day(self, year: int) -> date:
        """A year is named for the calendar year that holds most of it."""
        years, month = divmod(self.rule.year_end_month, 12)
        begins_in = year + years - (self.rule.year_end_month > 6)
        latest = date(begins_in, month + 1, 1) + timedelta(OVERRUN_DAYS[self.rule.year_end])
        return start_of_week(latest, self.week_start)

    def place_of(self, day: date) -> FiscalDay:
        year = max(
            each for each in range(day.year - 2, day.year + 2) if self.first_day(each) <= day
        )
        weeks = (day - self.first_day(year)).days // 7
        return FiscalDay(year, bisect_right(weeks_before(self.rule.pattern), weeks), weeks + 1)

    def week_starting(self, year: int, week: int) -> date | None:
        """None if the year has no such week."""
        day = self.first_day(year) + timedelta(weeks=week - 1)
        return day if self.first_day(year) <= day < self.first_day(year + 1) else None

    def period_starting(self, year: int, period: int) -> date:
        """A period past the year's last is one of a later year."""
        years, place = divmod(period - 1, self.periods)
        return self.first_day(year + years) + timedelta(
            weeks=weeks_before(self.rule.pattern)[place]
        )

    def starts_period(self, day: date) -> bool:
        return self.period_starting(*self.place_of(day)[:2]) == day

    def sql_functions(self) -> str:
        """Defines look-ups through LISTED_YEARS, from a day to its month and back. Months count from the year 0."""
        first, count = LISTED_YEARS[0] * self.periods, len(LISTED_YEARS) * self.periods
        starts = [self.period_starting(LISTED_YEARS[0], period + 1) for period in range(count + 1)]
        months = enumerate(pairwise(starts), first)
        of_weeks = [
            number for number, (start, end) in months for _ in range((end - start).days // 7)
        ]
        return f"""
            create or replace macro shelfcast_setup.fiscal_month(day) as
                ('{of_weeks}'::integer[])[greatest((day - date '{starts[0]}') // 7, 0) + 1];
            create or replace macro shelfcast_setup.fiscal_month_start(month) as
                ('[{", ".join(map(str, starts))}]'::date[])[month - {first} + 1];
        """

    def for_macros(self) -> dict[str, object]:
        rule = self.rule
        name = (
            f"{rule.pattern} from {self.week_start}, {rule.year_end} in month {rule.year_end_month}"
        )
        return {"name": name, "months_in_year": self.periods}


def weeks_before(pattern: str) -> list[int]:
    """[periods] the weeks of the year that come before each."""
    return [0, *accumulate(PATTERNS[pattern][:-1])]


def start_of_week(day: date, week_start: Weekday) -> date:
    return day - timedelta((day.weekday() - WEEKDAYS.index(week_start)) % 7)
