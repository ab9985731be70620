"""Guesses which column is which, from their names and their values. A build itself never guesses."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from shelfcast.ingest import dates, numbers
from shelfcast.ingest._fiscal_dates import is_label
from shelfcast.ingest.cells import unmarked
from shelfcast.ingest.layout import expected_names
from shelfcast.ingest.schema import DRIVER_DATE_NAMES, INPUTS, Kind, plain_name
from shelfcast.ingest.sheet import Sheet

SAMPLE_ROWS = 2_000
#: What exports call each column, the likeliest first.
ALIASES = {
    "date": "created at, sold at, order date, sale date, transaction date, invoice date, "
    "week end date, timestamp, datetime, datum, fecha, time, day, week, month, observation date",
    "store_id": "store, store number, store num, store no, store code, store name, location, shop, "
    "shop code, shop id, branch, outlet, site, filiale, tienda, magasin",
    "product_id": "sku, lineitem sku, item number, item id, item code, stock code, product code, upc, "
    "ean, barcode, product, item, product name, item name, lineitem name, artikel, description",
    "category": "category name, product category, product type, product line, product group, "
    "department, dept, family, warengruppe, kategorie",
    "channel": "sales channel, source",
    "region": "state, province, area, address state prov code",
    "brand": "manufacturer, vendor name",
    "store_type": "type, format",
    "units": "quantity, qty, lineitem quantity, units sold, quantity sold, pieces, menge, cantidad",
    "revenue": "net sales, sales, sale dollars, spend, amount, line total, turnover, gross sales, umsatz, total",
    "price": "unit price, lineitem price",
    "line_discount": "lineitem discount",
    "order_id": "order, order number, transaction id, receipt, invoice, invoice no",
    "status": "financial status, order status",
    "on_hand": "stock, quantity, qty, inventory",
}  # fmt: skip
#: Failing those, a word that its name may hold.
WORDS = {
    "date": "date|day|week|month|period|time",
    "units": "qty|quantity|units|sold|pcs",
    "revenue": "sales|revenue|turnover|dollars|amount",
    "store_id": "store|shop|branch",
    "category": "category|department",
}
#: A key is worth having if this share of its cells is filled. Shops leave the rest on later lines blank.
LEAST_FILLED = {"product_id": 0.8, "category": 0.5, "date": 0.5, "units": 0.5, "revenue": 0.5}


class Guess(NamedTuple):
    #: A column's name, or a constant.
    source: str | int
    why: str
    is_by_name: bool = False


@dataclass(frozen=True)
class Sample:
    """Some of one column's cells."""

    title: str
    filled: list[str]
    row_count: int

    def share(self, test: Callable[[str], object]) -> float:
        distinct = set(self.filled)
        return sum(bool(test(text)) for text in distinct) / max(len(distinct), 1)

    def could_be(self, column: str, kind: Kind) -> bool:
        if not self.filled or len(self.filled) < LEAST_FILLED.get(column, 0) * self.row_count:
            return False
        if kind == "date":
            return (
                self.share(
                    lambda text: (
                        dates.readings(re.sub(dates.CLOCK, "", text))
                        or dates.lacks_year(text)
                        or is_label(text)
                    )
                )
                > 0.5
            )
        return kind == "text" or self.share(numbers.readings) > 0.5

    @property
    def examples(self) -> str:
        return ", ".join(repr(text[:20]) for text in list(dict.fromkeys(self.filled))[:2])


def known_names(name: str) -> dict[str, Kind]:
    """The names by which to find the header of a file that has no mapping yet."""
    columns = INPUTS[name].columns
    aliases = {alias: kind for column, kind in columns.items() for alias in _aliases(column)}
    return aliases | expected_names(name, {})


def samples_of(session: DuckDBPyConnection, sheet: Sheet, table: str) -> list[Sample]:
    places = [place for place, title in enumerate(sheet.header) if title.strip()]
    query = sheet.load(session, table, places)
    cells = ", ".join(f"c{place}::varchar" for place in places)
    rows = session.execute(
        f"select {cells} from ({query}) order by hash(line) limit {SAMPLE_ROWS}"
    ).fetchall()
    texts = ([unmarked(row[index] or "").strip() for row in rows] for index in range(len(places)))
    return [
        Sample(sheet.header[place].strip(), [text for text in own if text], len(rows))
        for place, own in zip(places, texts, strict=True)
    ]


def guess_mapping(name: str, samples: list[Sample]) -> dict[str, Guess]:
    """Only for the columns that the file does not have under their own names."""
    spec, titles = INPUTS[name], {plain_name(sample.title) for sample in samples}
    ours = set(map(plain_name, spec.columns))
    free = {plain_name(each.title): each for each in samples if plain_name(each.title) not in ours}
    wanted = [column for column in spec.columns if plain_name(column) not in titles]
    if spec.rest == "drivers" and titles & set(DRIVER_DATE_NAMES):
        wanted = [column for column in wanted if column != "date"]
    guesses: dict[str, Guess] = {}
    for find in (_by_alias, _by_word, _by_values):
        for column in wanted:
            fitting = (
                pair
                for pair in find(column, free)
                if pair[0].could_be(column, spec.columns[column])
            )
            if column not in guesses and (found := next(fitting, None)):
                sample, why = found
                guesses[column] = Guess(
                    sample.title, f"{why}; it holds {sample.examples}", find is not _by_values
                )
                del free[plain_name(sample.title)]
    if name == "sales":
        _settle_sales(guesses, titles, free)
    return {column: guesses[column] for column in spec.columns if column in guesses}


def _aliases(column: str) -> list[str]:
    return [plain_name(alias) for alias in ALIASES.get(column, "").split(",") if alias]


def _by_alias(column: str, free: dict[str, Sample]) -> Iterator[tuple[Sample, str]]:
    return ((free[alias], "by its name") for alias in _aliases(column) if alias in free)


def _by_word(column: str, free: dict[str, Sample]) -> Iterator[tuple[Sample, str]]:
    for sample in list(free.values()):
        words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", sample.title)
        if column in WORDS and any(re.fullmatch(WORDS[column], word.lower()) for word in words):
            yield sample, "by a word in its name"


def _by_values(column: str, free: dict[str, Sample]) -> Iterator[tuple[Sample, str]]:
    """Only a date gives itself away. A plain number could be one, or a code."""
    if column == "date":
        for sample in list(free.values()):
            if sample.share(str.isdecimal) < 0.5:
                yield sample, "by its values"


def _settle_sales(guesses: dict[str, Guess], titles: set[str], free: dict[str, Sample]) -> None:
    def has(column: str) -> bool:
        return column in guesses or column in titles

    # Shopify calls the order number Name. Without it, later lines lose their store and status.
    if "lineitemquantity" in titles and "name" in free:
        guesses.setdefault("order_id", Guess(free["name"].title, "as in Shopify's exports"))
        # Its Total is the whole order's, and stands on the first line only.
        guesses.pop("revenue", None)
    if has("units") or has("revenue"):
        return
    amounts = [each for each in free.values() if each.could_be("units", "number")]
    if len(amounts) == 1:
        column = (
            "units"
            if amounts[0].share(lambda text: re.fullmatch(r"-?\d+(\.0)?", text)) == 1
            else "revenue"
        )
        guesses[column] = Guess(
            amounts[0].title, f"the only number left; it holds {amounts[0].examples}"
        )
    elif not amounts:
        guesses["units"] = Guess(1, "there is no quantity, so each row counts as one unit")
