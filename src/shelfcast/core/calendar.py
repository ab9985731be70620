"""How long a week, month, quarter or year is. `make generate` copies it to the dbt macros."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal, Self

from shelfcast.core.fiscal import FiscalYears, start_of_week
from shelfcast.settings import Grain, Settings, Weekday

Window = Literal["short", "stop", "month", "quarter", "half_year", "year"]
#: A year of days is 364, so that weekdays line up.
PERIODS_IN_YEAR: dict[Grain, int] = {"day": 364, "week": 52, "month": 12}
WEEKS_IN_YEAR = 52


@dataclass(frozen=True)
class Calendar:
    """Spans of time as numbers of periods, and the days on which periods start."""

    year: int
    #: If set, its periods are the months.
    fiscal: FiscalYears | None = None
    week_start: Weekday = "monday"

    @classmethod
    def of(cls, grain: Grain, fiscal: FiscalYears | None = None) -> Self:
        return cls(
            fiscal.periods if fiscal and grain == "month" else PERIODS_IN_YEAR[grain], fiscal
        )

    @classmethod
    def from_settings(cls, settings: Settings) -> Self:
        fiscal = FiscalYears.of(settings)
        return replace(cls.of(settings.grain, fiscal), week_start=(fiscal or settings).week_start)

    @property
    def half_year(self) -> int:
        return self.year // 2

    @property
    def quarter(self) -> int:
        return self.year // 4

    @property
    def month(self) -> int:
        """Four weeks, or one month."""
        return max(self.year // 13, 1)

    @property
    def week(self) -> float:
        """A fraction, where periods are longer than that."""
        return self.year / WEEKS_IN_YEAR

    @property
    def cycle(self) -> int:
        """From one day of the week to the same again: 7 for days, else 1."""
        return max(self.year // WEEKS_IN_YEAR, 1)

    @property
    def season(self) -> int:
        """The shortest pattern that repeats: the week for days, else the year."""
        return self.cycle if self.cycle > 1 else self.year

    def window(self, span: Window) -> int:
        """The periods to average over. A short span is widened until it holds enough of them."""
        return {
            "short": max(self.cycle, 2),
            # A silence this long may be an end. A shorter one is only a gap.
            "stop": max(2 * self.cycle, min(self.month, 3), 2),
            "month": max(self.month, 3),
            "quarter": max(self.quarter, 6),
            "half_year": self.half_year,
            "year": self.year,
        }[span]

    def period_of(self, day: date, later: int = 0) -> date:
        """The first day of the period that holds `day`, or of one so many `later`."""
        if self.cycle > 1:
            return day + timedelta(later)
        if self.year == WEEKS_IN_YEAR:
            return start_of_week(day, self.week_start) + timedelta(weeks=later)
        if self.fiscal:
            year, period, _ = self.fiscal.place_of(day)
            return self.fiscal.period_starting(year, period + later)
        years, month = divmod(day.month - 1 + later, 12)
        return date(day.year + years, month + 1, 1)

    def shifted(self, day: date, periods: int) -> date:
        """As far into a period so many later as `day` is into its own, or that period's last day."""
        into = day - self.period_of(day)
        return min(
            self.period_of(day, periods) + into, self.period_of(day, periods + 1) - timedelta(1)
        )

    def periods_between(self, first: date, day: date) -> int:
        """From the period that holds `first` to the one that holds `day`."""
        start, end = self.period_of(first), self.period_of(day)
        return round((end - start).days / self.mean_days)

    @property
    def mean_days(self) -> float:
        """In a period."""
        return 365.25 / self.year if self.year < WEEKS_IN_YEAR else 364 / self.year
