"""Some cells of each column of a file, and what they could be."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import nan

from duckdb import DuckDBPyConnection

from shelfcast.core.hierarchy import KEYS
from shelfcast.inputs import dates, numbers
from shelfcast.inputs.cells import unmarked
from shelfcast.inputs.doubts import ROUNDED
from shelfcast.inputs.fiscal_dates import is_label
from shelfcast.inputs.layers import text_at
from shelfcast.inputs.schema import Kind
from shelfcast.inputs.sheet import Sheet

SAMPLE_ROWS = 2_000
#: A column with more values than this holds no types or statuses.
MOST_KINDS = 30
#: Columns are matched across files by this many of their values.
MOST_MATCHED = 5_000
#: A key is worth having if this share of its cells is filled. Shops leave the rest on later lines blank.
LEAST_FILLED = {"product_id": 0.6, "category": 0.5, "date": 0.1, "units": 0.5, "revenue": 0.5}
#: Of a column of codes, more than this share is never money, or a number that Excel has rounded.
MOST_ODD_CODES = 0.3
MONEY, ROUNDED_ID = re.compile(r"-?\d+[.,]\d\d"), re.compile(ROUNDED)


@dataclass(frozen=True)
class Sample:
    """Some of one column's cells."""

    title: str
    filled: list[str]
    row_count: int
    #: The same with the blanks, so that those of different columns line up.
    cells: Sequence[str]
    #: All the values that it has in the whole file, if they are few.
    kinds: Sequence[str]
    #: Its values in lower case. Those with the lowest hashes, so that two large files give the same ones.
    values: frozenset[str]

    def share(self, test: Callable[[str], object]) -> float:
        distinct = set(self.filled)
        return sum(bool(test(text)) for text in distinct) / max(len(distinct), 1)

    def could_be(self, column: str, kind: Kind) -> bool:
        if not self.filled or len(self.filled) < LEAST_FILLED.get(column, 0) * self.row_count:
            return False
        if kind == "date":
            return (
                self.share(lambda text: dates_in(text) or dates.lacks_year(text) or is_label(text))
                > 0.5
            )
        if kind == "number":
            return self.share(numbers.readings) > 0.5
        is_code = column in (*KEYS, "order_id")
        return (
            not is_code
            or self.share(lambda text: ROUNDED_ID.fullmatch(text) or MONEY.fullmatch(text))
            <= MOST_ODD_CODES
        )

    @property
    def numbers(self) -> list[float]:
        """NaN for a cell that is none."""
        return [float(next(iter(numbers.readings(text).values()), nan)) for text in self.cells]

    @property
    def examples(self) -> str:
        return ", ".join(repr(text[:20]) for text in list(dict.fromkeys(self.filled))[:2])


def samples_of(session: DuckDBPyConnection, sheet: Sheet, table: str) -> list[Sample]:
    """Of the rows that count."""
    places = [place for place, title in enumerate(sheet.header) if title.strip()]
    rows = f"({sheet.load(session, table, places)}) where flaw is null"
    cells = ", ".join(f"c{place}::varchar" for place in places)
    some = session.execute(
        f"select {cells} from {rows} order by hash(line) limit {SAMPLE_ROWS}"
    ).fetchall()
    samples = []
    for index, place in enumerate(places):
        texts = [unmarked(row[index] or "").strip() for row in some]
        texts = ["" if text.casefold() in numbers.MISSING else text for text in texts]
        every = (
            f"select distinct {text_at(place)} as text from (select distinct c{place} from {rows})"
        )
        found = session.execute(
            f"from ({every}) order by hash(lower(text)) limit {MOST_MATCHED}"
        ).fetchall()
        values = sorted(
            text for (text,) in found if text and text.casefold() not in numbers.MISSING
        )
        kinds, filled = values * (len(values) <= MOST_KINDS), list(filter(None, texts))
        title = sheet.header[place].strip()
        samples.append(
            Sample(title, filled, len(some), texts, kinds, frozenset(map(str.lower, values)))
        )
    return samples


def dates_in(text: str) -> object:
    return dates.readings(re.sub(dates.CLOCK, "", text))
