"""Public holidays from the `holidays` library, for a country or one of its subdivisions."""

import re
import warnings
from collections import Counter
from collections.abc import Iterator
from datetime import date
from functools import cache

import holidays

from shelfcast.errors import UserError, unknown

#: Every day that is given in place of a holiday on a weekend. Each kind is too rare to learn alone.
SUBSTITUTE = "Substitute holiday"
#: A bridge day, whose name holds the date of the Saturday that is worked in its place.
_DAY_OFF = re.compile(r"\(substituted from ")
_REMARKS = re.compile(r" \((observed|estimated|observed, estimated|in lieu)\)$")
#: A holiday that this share of the subdivisions keep is missed if the country's own list lacks it.
WIDELY_KEPT = 0.7


def place_of(text: str) -> tuple[str, str | None]:
    """The library's own spelling of a code such as `de-by`, `UK` or `DE-Augsburg`."""
    code, _, part = (each.strip() for each in text.partition("-"))
    if code.upper() not in holidays.list_supported_countries(include_aliases=True):
        raise UserError(
            f"{text!r} has no known holidays. Use an ISO code such as US, DE or BR, or one with a "
            "subdivision such as DE-BY."
        )
    country = holidays.country_holidays(code.upper())
    parts = {each: each for each in country.subdivisions} | country.subdivisions_aliases
    by_case = {name.casefold(): each for name, each in parts.items()}
    if part and part.casefold() not in by_case:
        raise UserError(unknown(f"a subdivision of {country.country}", part, country.subdivisions))
    return country.country, by_case.get(part.casefold())


@cache
def holidays_in(place: str, year: int, *, substitutes: bool) -> list[tuple[date, str]]:
    country, part = place_of(place)
    with warnings.catch_warnings(action="ignore"):  # `doubts_about` says which years it lacks
        # A fixed language, or the names would follow the machine's locale.
        proper, kept = (
            holidays.country_holidays(country, part, year, observed=observed, language="en_US")
            for observed in (False, substitutes)
        )
    own, taken = _named_days(proper), _named_days(kept)
    # One that is moved, as to a Monday, is not kept on its own date. It is still the same holiday.
    moved = {name for _, name in own - taken} & {name for _, name in taken - own}
    days = {(day, name) for day, name in own if name not in moved or (day, name) in taken}
    days |= {(day, name) for day, name in taken - own if name in moved}
    has_name = {day for day, _ in days}
    days |= {(day, SUBSTITUTE) for day in kept if day not in has_name}
    return sorted(days)


def _named_days(listed: holidays.HolidayBase) -> set[tuple[date, str]]:
    return {
        (day, SUBSTITUTE if _DAY_OFF.search(name) else _REMARKS.sub("", name))
        for day in listed
        for name in listed.get_list(day)
    }


def doubts_about(place: str, years: range) -> Iterator[str]:
    country, part = place_of(place)
    if missing := [year for year in years if not holidays_in(place, year, substitutes=False)]:
        yield f"No holidays of {place} are known for {missing[0]} to {missing[-1]}. Add them as events."
    parts = holidays.country_holidays(country).subdivisions
    if part is None and len(parts) > 1:

        def days_of(where: str) -> dict[date, str]:
            return dict(holidays_in(where, years[-1], substitutes=False))

        national = days_of(country)
        local = Counter(pair for each in parts for pair in days_of(f"{country}-{each}").items())
        lacking = [
            name
            for (day, name), count in local.items()
            if count >= WIDELY_KEPT * len(parts) and day not in national
        ]
        if lacking:
            yield (
                f"{country} alone lacks {', '.join(lacking[:3])}, which most of it keeps. Name a "
                f"subdivision, such as {country}-{parts[0]}, in country or for each store."
            )
