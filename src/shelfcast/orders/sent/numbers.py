"""An order's number comes from its source, destination, date and lines, so it never stands for another order."""

from hashlib import md5

import polars as pl

#: Its date, and twelve characters. A pick list's start with T.
OWN_NUMBER = r"^\d{6}-[0-9A-FT][0-9A-F]{11}$"


def with_numbers(lines: pl.DataFrame, sent: pl.DataFrame) -> pl.DataFrame:
    """Adds the `order_number` of each line that is to be bought or moved."""
    is_bought = pl.col("supplied_by").is_null()
    units = pl.when(is_bought).then("order_quantity").otherwise("transfer_quantity")
    line = pl.concat_str(
        "series_id", units, pl.when(is_bought).then("unit_cost"), separator=" ", ignore_nulls=True
    )
    orders = (
        lines.filter(units > 0)
        .group_by("store_id", is_bought=is_bought, source=pl.coalesce("supplied_by", "supplier"))
        .agg("series_index", pl.min("order_date"), lines=line.sort().str.join(","))
    )
    taken = set(sent["order_number"])
    numbers = [_number(order, taken) for order in orders.drop("series_index").iter_rows(named=True)]
    numbered = orders.select("series_index", order_number=pl.Series(numbers, dtype=pl.String))
    return lines.join(
        numbered.explode("series_index"), "series_index", "left", maintain_order="left"
    )


def _number(order: dict[str, object], taken: set[str]) -> str:
    """One that was sent and then cancelled may be needed again, line for line, and is then a new order."""
    text = repr([order[name] for name in ("source", "store_id", "lines")])
    while True:
        text = md5(text.encode()).hexdigest().upper()
        number = f"{order['order_date']:%y%m%d}-{'' if order['is_bought'] else 'T'}{text}"[:19]
        if number not in taken:
            return number
