"""Knows the files of FRED, Google Trends and Open-Meteo by their first rows."""

import re
from collections.abc import Sequence

from shelfcast.inputs.sheet import Origin

Rows = Sequence[Sequence[str]]
#: In Chinese and Japanese the colon may be a wide one.
TERM_AND_PLACE = re.compile(r".+[:：] ?[(（].+[)）]")
INTEREST = re.compile(r"< ?1|\d{1,2}|100|")


def origin_of(header: Sequence[str], body: Rows = (), raw_start: str = "") -> Origin | None:
    first, *others = (title.strip() for title in header)
    others = [title for title in others if title]
    if not others:
        return None
    if all(TERM_AND_PLACE.fullmatch(title) for title in others):
        return "trends"
    # The newer export has no title and no place. It quotes its header, and nothing else does with "Time".
    is_interest = all(INTEREST.fullmatch(cell) for row in body for cell in row[1:])
    if raw_start.startswith('"Time","') and is_interest:
        return "trends"
    are_codes = all(re.fullmatch(r"(?=.*[A-Z])[A-Z0-9][A-Z0-9_]+", title) for title in others)
    return "fred" if first in ("DATE", "observation_date") and are_codes else None


def is_open_meteo(raw_start: str) -> bool:
    return raw_start.removeprefix("location_id,").startswith("latitude,longitude,")
