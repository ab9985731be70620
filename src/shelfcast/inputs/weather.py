"""Open-Meteo writes its places, and then a table for each of its hourly and daily figures."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby
from pathlib import Path

from shelfcast.errors import UserError
from shelfcast.inputs.sheet import NumberedRow, Sheet, load_rows


def weather_sections(rows: Iterable[NumberedRow], path: Path) -> Iterator[Sheet]:
    blocks = groupby(rows, lambda row: any(row[1]))
    _, *tables = (list(own) for is_filled, own in blocks if is_filled)
    if not tables:
        raise UserError(f"{path} names a place but has no weather. Download it again.")
    for (line, header), *body in tables:
        load = partial(load_rows, header=header, rows=body)
        yield Sheet(str(path), list(header), load, {"header row": str(line)}, origin="open_meteo")
