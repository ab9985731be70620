"""Finds the rows of a sheet that only add up its other rows."""

from duckdb import DuckDBPyConnection

from shelfcast.core.hierarchy import KEYS
from shelfcast.inputs.rows import LoadedSheet
from shelfcast.inputs.sheet import Remark
from shelfcast.runtime.sql import literal

WORD = "(grand |sub-? ?|overall )?totals?|totale|totaal|(zwischen|gesamt)?summe|gesamt"
#: A key that says nothing else is a total, unless the figures say otherwise.
PLAIN_LABEL = rf"(?i)\W*({WORD})\W*"
#: These are totals only if the figures agree, as "Colgate Total" is a toothpaste.
POSSIBLE_LABEL = rf"(?i)|all( \w+)?|({WORD})\b.*|.*\b({WORD})\W*"
#: The share of dates on which such rows must equal the sum of the others.
LEAST_AGREEMENT = 0.8


def mark_subtotals(session: DuckDBPyConnection, sheet: LoadedSheet, measure: str) -> list[Remark]:
    """Sets `sheet.is_subtotal`. Each key is judged on the rows that the earlier keys leave."""
    amount = sheet.named.get(measure) or sheet.named.get("units") or sheet.named.get("revenue")
    keys = [sheet.named[key] for key in KEYS if key in sheet.named]
    if amount is None or "order_id" in sheet.named:
        return []
    remarks = []
    for key in keys:
        for pattern in (PLAIN_LABEL, POSSIBLE_LABEL):
            found = f"select distinct value from {key.lookup} where regexp_full_match(value, ?) order by 1"
            labels = [label for (label,) in session.execute(found, [pattern]).fetchall()]
            if not labels:
                continue
            is_total = f"{key.value} in ({', '.join(map(literal, labels))})"
            [(agreement, dates, others)] = session.execute(f"""
                select avg((abs(totals - parts) <= 0.01 * abs(parts) and rows > 1)::integer), count(*), count(parts)
                from (
                    select sum({amount.value}) filter ({is_total}) as totals,
                        sum({amount.value}) filter (not {is_total}) as parts,
                        count(*) filter (not {is_total}) as rows
                    from {sheet.source()} where not ({sheet.is_subtotal}) and {sheet.named["date"].value} is not null
                    group by {sheet.named["date"].value} having totals is not null
                )
            """).fetchall()
            is_plain = pattern == PLAIN_LABEL and others > 0
            if is_plain or (dates > 1 and (agreement or 0) >= LEAST_AGREEMENT):
                sheet.is_subtotal += f" or {is_total}"
                shown = ", ".join(map(repr, labels[:3]))
                remarks.append(
                    Remark(
                        None, f"Rows whose {key.name} is {shown} are subtotals, and were left out."
                    )
                )
    return remarks
