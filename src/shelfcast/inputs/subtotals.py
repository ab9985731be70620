"""Finds the rows of a sheet that only add up its other rows."""

from itertools import product

from duckdb import DuckDBPyConnection

from shelfcast.core.hierarchy import KEYS
from shelfcast.inputs.rows import LoadedSheet
from shelfcast.inputs.sheet import Remark
from shelfcast.runtime.sql import literal

WORD = (
    "(grand |sub-? ?|overall )?totals?|totale|totaal|(zwischen|gesamt)?summe|gesamt"
    "|итого|всего|разом|合计|合計|总计|합계"
)
#: A key that says nothing else is a total, unless the figures say otherwise.
PLAIN_LABEL = rf"(?i)[^\pL\pN]*({WORD})[^\pL\pN]*"
#: These are totals only if the figures agree, as "Colgate Total" is a toothpaste.
POSSIBLE_LABEL = rf"(?i)|all( \w+)?|({WORD})\b.*|.*\b({WORD})\W*"
#: The share of dates on which such rows must equal the sum of the others.
LEAST_AGREEMENT = 0.8
#: The columns that a total would add up, the likeliest first.
AMOUNTS = ("units", "revenue", "on_hand", "forecast")


def mark_subtotals(session: DuckDBPyConnection, sheet: LoadedSheet, measure: str) -> list[Remark]:
    """Sets `sheet.is_subtotal`. Each key is judged on the rows that the earlier keys leave."""
    columns = (
        sheet.named[name] for name in (measure, *AMOUNTS, *sheet.named) if name in sheet.named
    )
    amount = next((each.value for each in columns if each.kind == "number"), "null::double")
    day = sheet.named["date"].value if "date" in sheet.named else "current_date"
    names = ("supplier",) if sheet.input_name == "suppliers" else KEYS
    keys = [sheet.named[key] for key in names if key in sheet.named]
    if "order_id" in sheet.named:
        return []
    remarks = []
    for pattern, key in product((PLAIN_LABEL, POSSIBLE_LABEL), keys):
        found = (
            f"select distinct value from {key.lookup} where regexp_full_match(value, ?) order by 1"
        )
        labels = [label for (label,) in session.execute(found, [pattern]).fetchall()]
        if not labels:
            continue
        is_total = f"{key.value} in ({', '.join(map(literal, labels))})"
        [(agreement, dates, others)] = session.execute(f"""
            select avg((abs(totals - parts) <= 0.01 * abs(parts) and rows > 1)::integer),
                count(*), count(nullif(rows, 0))
            from (
                select sum({amount}) filter ({is_total}) as totals,
                    sum({amount}) filter (not {is_total}) as parts,
                    count(*) filter (not {is_total}) as rows
                from {sheet.source()} where not ({sheet.is_subtotal}) and {day} is not null
                group by {day} having bool_or({is_total})
            )
        """).fetchall()
        is_plain = pattern == PLAIN_LABEL and others > 0
        is_repeated = dates > 1 or "date" not in sheet.named
        if is_plain or (is_repeated and (agreement or 0) >= LEAST_AGREEMENT):
            sheet.is_subtotal += f" or {is_total}"
            shown = ", ".join(repr(each) if each else "blank" for each in labels[:3])
            remarks.append(
                Remark(None, f"Rows whose {key.name} is {shown} are subtotals, and were left out.")
            )
    return remarks
