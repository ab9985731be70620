"""Keys that can be read, but are probably not what was meant."""

from collections.abc import Iterator, Sequence

from duckdb import DuckDBPyConnection

from shelfcast.core.hierarchy import KEYS
from shelfcast.inputs.rows import LoadedSheet
from shelfcast.inputs.sheet import Remark

#: As Excel shows a long number, and as it stores one: with only fifteen digits.
ROUNDED = r"(?i)\d([.,]\d+)?e\+\d\d|[1-9]\d{14}00+"


def doubtful_keys(session: DuckDBPyConnection, sheets: Sequence[LoadedSheet]) -> Iterator[Remark]:
    for key in KEYS:
        lookups = [
            f"select value from {sheet.named[key].lookup}" for sheet in sheets if key in sheet.named
        ]
        if not lookups:
            continue
        keys = f"(select distinct value from ({' union all '.join(lookups)}))"
        in_one_file = (
            f"select list(distinct value order by value) from ({each}) group by lower(value) "
            "having count(distinct value) > 1"
            for each in lookups
        )
        twins = session.execute(f"{' union '.join(in_one_file)} order by 1").fetchall()
        if twins:
            examples = "; ".join(" and ".join(map(repr, each)) for (each,) in twins[:3])
            yield Remark("keys_differ_in_case", f"{key} has {examples}.")
        [(rounded,)] = session.execute(
            f"select min(value) from {keys} where regexp_full_match(value, ?)", [ROUNDED]
        ).fetchall()
        if rounded:
            yield Remark("rounded_keys", f"{key} has {rounded}, a barcode that Excel has rounded.")
