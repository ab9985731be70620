"""Guesses which column is which, from their names and their values. A build itself never guesses."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import isnan
from typing import NamedTuple

from shelfcast.inputs import dates
from shelfcast.inputs.guessing.samples import MOST_ODD_CODES, ROUNDED_ID, Sample, dates_in
from shelfcast.inputs.layout import expected_names
from shelfcast.inputs.meanings import meaning_of, telling
from shelfcast.inputs.schema import DRIVER_DATE_NAMES, INPUTS, Kind, plain_name
from shelfcast.inputs.vocabulary import rank_of, simplified, words_for

#: Where the vocabulary lacks a column's name, a word that it may hold.
WORDS = {
    "date": "date|day|week|month|period|time|timestamp",
    "units": "qty|quantity|units|sold|pcs",
    "revenue": "sales|revenue|turnover|dollars|amount",
    "store_id": "store|shop|branch",
    "category": "category|department",
}
#: A name with one of these is of something beside the sale, whatever other word it has.
SIDE_WORDS = re.compile(
    r"(disc|discount|voucher|coupon|tax|vat|fee|tip|refund|return|cost|margin|profit|balance|ship|deliver|due|paid"
    r"|payout|birth|update|cancel|expir|forecast|budget|target|volume|weight|address|phone|city|zip|rep|price)"
    r"(s|d|ed|led|ped|ping|y)?"
)
#: A column is whole if it is filled this often, beside the fullest.
LEAST_WHOLE = 0.98


class Guess(NamedTuple):
    #: A column's name, or a constant. None says that the file has no such column.
    source: str | int | None
    why: str
    is_by_name: bool = False


def meanings_of(name: str, column: str) -> tuple[str, ...]:
    """The entries of the vocabulary that name the column, the likeliest first."""
    if column == "expected_on" or (name, column) == ("deliveries", "date"):
        return ("arrival", column)
    return ("balance", "available", column) if column == "on_hand" else (column,)


def rank_as(title: str, name: str, column: str) -> tuple[int, int] | None:
    ranks = ((place, rank_of(title, each)) for place, each in enumerate(meanings_of(name, column)))
    own = (-1, 0) if simplified(title) == simplified(column) else None
    return own or next(((place, rank) for place, rank in ranks if rank is not None), None)


def known_names(name: str) -> dict[str, Kind]:
    """The names by which to find the header of a file that has no mapping yet."""
    columns = INPUTS[name].columns
    aliases = {
        plain_name(word): kind
        for column, kind in columns.items()
        for meaning in meanings_of(name, column)
        for word in words_for(meaning)
    }
    return aliases | expected_names(name, {})


class Guesser:
    """`given` are the user's own choices and the keys that match other files. The rest is worked out around them."""

    def __init__(self, name: str, samples: list[Sample], given: Mapping[str, Guess]) -> None:
        spec, self._by_title = INPUTS[name], {plain_name(each.title): each for each in samples}
        self._name, self._given = name, given
        # A name may have to serve as the key.
        names = [each for each in spec.columns if not each.endswith("_name")]
        taken = {
            plain_name(str(each)) for each in (*names, *(guess.source for guess in given.values()))
        }
        self._free = {title: each for title, each in self._by_title.items() if title not in taken}
        self._found = dict(given)
        #: By column, what the user is asked.
        self.doubts: dict[str, str] = {}

        wanted = [column for column in spec.columns if not self._has_own(column)]
        if spec.rest == "drivers" and self._by_title.keys() & DRIVER_DATE_NAMES:
            wanted = [column for column in wanted if column != "date"]
        for find, how in (
            (self._by_name, "by its name"),
            (self._by_meaning, "by a word in its name"),
            (self._by_word, "by a word in its name"),
            (self._by_values, "by its values"),
        ):
            for column in (each for each in wanted if each not in (*self._found, *self.doubts)):
                fitting = [
                    each for each in find(column) if each.could_be(column, spec.columns[column])
                ]
                self._choose(
                    column,
                    fitting[:1] if find in (self._by_name, self._by_meaning) else fitting,
                    how,
                )
        if name == "sales":
            self._settle_shopify()
            self._settle_money()
            if self.sample_of("revenue") and "price" not in given:
                self._found.pop("price", None)
            self._settle_measure()
            self._settle_discounts()
        self._settle_available()
        order = [*spec.columns, *self._found]
        self.guesses = {column: self._found[column] for column in order if column in self._found}

    def sample_of(self, column: str) -> Sample | None:
        source = self._found[column].source if column in self._found else column
        return self._by_title.get(plain_name(source)) if isinstance(source, str) else None

    def _has_own(self, column: str) -> bool:
        """An id that Excel has rounded is no use, even under our own name."""
        own = self._by_title.get(plain_name(column))
        return own is not None and own.share(ROUNDED_ID.fullmatch) <= MOST_ODD_CODES

    def _choose(self, column: str, fitting: list[Sample], how: str) -> None:
        """Between columns that differ, it asks."""
        told_apart = {
            tuple(re.sub(dates.CLOCK, "", cell) for cell in each.cells) for each in fitting
        }
        if len(told_apart) > 1:
            self._ask(
                column,
                f"Its {column} could be {' or '.join(repr(each.title) for each in fitting)}",
                fitting[0],
            )
        elif fitting:
            sample = self._free.pop(plain_name(fitting[0].title))
            self._found[column] = Guess(
                sample.title, f"{how}; it holds {sample.examples}", "name" in how
            )

    def _ask(self, column: str, doubt: str, example: Sample) -> None:
        flag = column if self._name == "sales" else f"{self._name}.{column}"
        self.doubts[column] = f'{doubt}. Say which it is, as in --column "{flag}={example.title}".'

    def _by_name(self, column: str) -> list[Sample]:
        ranks = {
            each.title: rank_as(each.title, self._name, column) for each in self._free.values()
        }
        named = [each for each in self._free.values() if ranks[each.title]]
        named.sort(key=lambda each: ranks[each.title] or ())
        if column != "date":
            return named
        # A date that is often missing is of something that happens to only some of the rows.
        dated = [
            each for each in named if each.could_be(column, "date") and not _is_bare_number(each)
        ]
        most = max((len(each.filled) for each in dated), default=0)
        is_arrival = self._name == "deliveries"
        return sorted(
            named,
            key=lambda each: (
                _is_bare_number(each),
                is_arrival and rank_of(each.title, "arrival") is None,
                len(each.filled) < LEAST_WHOLE * most,
            ),
        )

    def _by_meaning(self, column: str) -> list[Sample]:
        """Those that have something to tell come first."""
        found = [
            each for each in self._free.values() if meaning_of(each.title, self._name) == column
        ]
        return sorted(found, key=lambda each: not any(telling(column, each.values, ())))

    def _by_word(self, column: str) -> list[Sample]:
        found = [
            each
            for each in self._unaside()
            if column in WORDS
            and any(re.fullmatch(WORDS[column], word) for word in _words(each.title))
        ]
        # A number under such a name may count days or weeks. A real date wins over it.
        if column == "date" and self._by_values(column):
            return [each for each in found if not _is_bare_number(each)]
        return found

    def _by_values(self, column: str) -> list[Sample]:
        """Only a date gives itself away. A plain number could be one, or a code."""
        if column != "date":
            return []
        return [
            each
            for each in self._unaside()
            if not _is_bare_number(each) and each.share(dates_in) > 0.5
        ]

    def _unaside(self) -> Iterator[Sample]:
        return (
            each
            for each in self._free.values()
            if not any(map(SIDE_WORDS.fullmatch, _words(each.title)))
        )

    def _settle_shopify(self) -> None:
        """It calls the order number Name. Without that, later lines lose their store and status."""
        if "lineitemquantity" in self._by_title and "name" in self._free:
            self._found.setdefault(
                "order_id", Guess(self._free["name"].title, "as in Shopify's exports")
            )
            # Its Total is the whole order's, even where each has one line.
            if "revenue" not in self._given:
                self._found.pop("revenue", None)
                self.doubts.pop("revenue", None)

    def _settle_discounts(self) -> None:
        """A line's revenue is taken to be after them."""
        for column in ("line_discount", "order_discount"):
            is_useless = self.sample_of("revenue") or not self.sample_of("price")
            if is_useless and column not in self._given:
                self._found.pop(column, None)

    def _settle_available(self) -> None:
        on_hand, reserved = self.sample_of("on_hand"), self.sample_of("reserved")
        if on_hand and reserved and rank_of(on_hand.title, "available") is not None:
            self._found["reserved"] = Guess(None, f"{on_hand.title!r} is already without it")

    def _settle_money(self) -> None:
        """One name, such as Net Price, means a line's value in one export and a unit's in the next."""
        units, product = self.sample_of("units"), self.sample_of("product_id")
        revenue, price = self.sample_of("revenue"), self.sample_of("price")
        pairs = list(zip(revenue.cells, price.cells, strict=True)) if revenue and price else []
        valued = [bool(value) for value, each in pairs if each]
        if revenue and "revenue" not in self._given and sum(valued) < LEAST_WHOLE * len(valued):
            self._found["revenue"] = Guess(None, f"{revenue.title!r} is the whole bill's")
        for column, other in (("price", "revenue"), ("revenue", "price")):
            money = self.sample_of(column)
            is_open = (
                column in self._found
                and column not in self._given
                and self.sample_of(other) is None
            )
            if (
                is_open
                and units
                and product
                and money
                and _kind_of_money(money, units, product) == other
            ):
                why = (
                    "it grows with the quantity"
                    if other == "revenue"
                    else "it is the same at any quantity"
                )
                self._found[other] = self._found.pop(column)._replace(
                    why=f"{why}; it holds {money.examples}"
                )
                self.doubts.pop(other, None)
                return

    def _settle_measure(self) -> None:
        if any(
            column in (*self._found, *self._by_title, *self.doubts)
            for column in ("units", "revenue")
        ):
            return
        amounts = [each for each in self._free.values() if each.could_be("units", "number")]
        if len(amounts) == 1:
            [amount] = amounts
            is_whole = amount.share(lambda text: re.fullmatch(r"-?\d+(\.0)?", text)) == 1
            column = "units" if is_whole else "revenue"
            self._found[column] = Guess(
                amount.title, f"the only number left; it holds {amount.examples}"
            )
            self.doubts[column] = (
                f"Check that {amount.title!r} is its {column}. Only its values suggest that."
            )
        elif amounts:
            self._ask(
                "units",
                f"Its units could be {' or '.join(repr(each.title) for each in amounts)}",
                amounts[0],
            )
            self.doubts["units"] += " If each row is one unit, use --column units=1."
        else:
            self._found["units"] = Guess(1, "there is no quantity, so each row counts as one unit")


def _kind_of_money(money: Sample, units: Sample, product: Sample) -> str | None:
    """`price` or `revenue`, by whichever gives each product far fewer different prices."""
    as_price, as_revenue = defaultdict(set), defaultdict(set)
    for amount, count, item in zip(money.numbers, units.numbers, product.cells, strict=True):
        if count > 0 and not isnan(amount):
            as_price[item].add(amount)
            as_revenue[item].add(round(amount / count, 2))
    if_price, if_revenue = (
        sum(len(own) - 1 for own in each.values()) for each in (as_price, as_revenue)
    )
    if if_price > 2 * if_revenue + 1:
        return "revenue"
    if if_revenue > 2 * if_price + 1:
        return "price"
    return None


def _is_bare_number(sample: Sample) -> bool:
    return sample.share(lambda text: re.fullmatch(r"-?\d+([.,]\d+)?", text)) >= 0.5


def _words(title: str) -> list[str]:
    return [word.lower() for word in re.findall(r"[A-Z]?[^\W\dA-Z_]+|[A-Z]+(?![a-z])", title)]
