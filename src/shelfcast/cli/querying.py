"""`shelfcast query`: SQL on the published marts, for those who have no SQL client at hand."""

from collections.abc import Iterator
from pathlib import Path

import duckdb

from shelfcast.errors import UserError
from shelfcast.publish.destination import DATABASE

MOST_ROWS = 200


def query(sql: str, published: Path) -> Iterator[str]:
    """The marts may be named without their schema."""
    if not (published / DATABASE).is_file():
        raise UserError(
            f"There is no {published / DATABASE}. Run dbt build first, or give --published its folder."
        )
    try:
        with duckdb.connect(published / DATABASE, read_only=True) as session:
            session.execute("use marts")
            result = session.execute(sql)
            names, rows = (
                [column[0] for column in result.description],
                result.fetchmany(MOST_ROWS + 1),
            )
    except duckdb.Error as error:
        raise UserError(str(error)) from None
    lines = [names, *([_shown(value) for value in row] for row in rows[:MOST_ROWS])]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for cells in lines:
        yield "  ".join(map(str.ljust, cells, widths)).rstrip()
    if len(rows) > MOST_ROWS:
        yield f"Only the first {MOST_ROWS} rows are shown."


def _shown(value: object) -> str:
    if isinstance(value, float):
        return f"{value:z.0f}" if abs(value) >= 100 else f"{value:z.3g}"
    return "" if value is None else str(value)
