"""An order's number comes from its source, destination, date and lines, so it never stands for another order."""

from hashlib import md5

import polars as pl

#: Its date, and twelve characters. A pick list's start with T.
OWN_NUMBER = r"^\d{6}-[0-9A-FT][0-9A-F]{11}$"


def with_numbers(lines: pl.DataFrame, sent: pl.DataFrame) -> pl.DataFrame:
    """Adds the `order_number` of each line that is to be bought, or sent by a warehouse."""
    is_bought = pl.col("supplied_by").is_null()
    ordered = lines.with_columns(
        is_bought=is_bought,
        source=pl.coalesce("supplied_by", "supplier"),
        units=pl.when(is_bought).then("order_quantity").otherwise("transfer_quantity"),
        price=pl.when(is_bought).then("unit_cost"),
    )
    return lines.with_columns(_numbers(ordered, sent))


def moves_with_numbers(
    moves: pl.DataFrame, sent: pl.DataFrame, points: pl.DataFrame
) -> pl.DataFrame:
    givers = points.select(giver_index="series_index", source="store_id")
    named = moves.join(givers, "giver_index", maintain_order="left").join(
        points.select("series_index", "series_id", "store_id"),
        "series_index",
        maintain_order="left",
    )
    return moves.with_columns(_numbers(named.with_columns(is_bought=False, price=None), sent))


def _numbers(lines: pl.DataFrame, sent: pl.DataFrame) -> pl.Series:
    """Null for a line of no units."""
    line = pl.concat_str("series_id", "units", "price", separator=" ", ignore_nulls=True)
    lines = lines.with_row_index()
    orders = (
        lines.filter(pl.col("units") > 0)
        .group_by("store_id", "is_bought", "source")
        .agg("index", pl.min("order_date"), lines=line.sort().str.join(","))
    )
    taken = set(sent["order_number"])
    numbers = [_number(order, taken) for order in orders.drop("index").iter_rows(named=True)]
    numbered = orders.select("index", order_number=pl.Series(numbers, dtype=pl.String)).explode(
        "index"
    )
    return lines.select("index").join(numbered, "index", "left", maintain_order="left")[
        "order_number"
    ]


def _number(order: dict[str, object], taken: set[str]) -> str:
    """One that was sent and then cancelled may be needed again, line for line, and is then a new order."""
    text = repr([order[name] for name in ("source", "store_id", "lines")])
    while True:
        text = md5(text.encode()).hexdigest().upper()
        number = f"{order['order_date']:%y%m%d}-{'' if order['is_bought'] else 'T'}{text}"[:19]
        if number not in taken:
            return number
