"""Bills and orders whose date, store and status stand only on their first line."""

from duckdb import DuckDBPyConnection

from shelfcast.inputs.layers import text_at
from shelfcast.inputs.layout import Layout

NUMBERS, DAYS = ("order_id", "order_number"), ("date", "ordered_on")
OF_THE_WHOLE = (
    *NUMBERS,
    *DAYS,
    "expected_on",
    "cancelled_on",
    "store_id",
    "region",
    "channel",
    "supplier",
    "status",
)


def with_first_lines(session: DuckDBPyConnection, query: str, table: str, layout: Layout) -> str:
    """A line with no date carries on the bill above, if it has that bill's number, or a product and no number."""
    cells = {name: text_at(place) for name, place in layout.found.items()}
    number, day = (
        next((cells[name] for name in names if name in cells), None) for names in (NUMBERS, DAYS)
    )
    if not (
        number and day and session.execute(f"from ({query}) where {day} is null limit 1").fetchall()
    ):
        return query
    places = {layout.found[name] for name in OF_THE_WHOLE if name in cells}
    inherited = (
        f"if(carries_on and {text_at(place)} is null, first(c{place}) over bill, c{place}) as c{place}"
        for place in places
    )
    session.execute(f"""
        create temp table {table}_lines as
        with judged as (
            select *, {day} is null and coalesce(
                {number} = lag({number} ignore nulls) over (order by line),
                {number} is null and {cells.get("product_id", "null")} is not null
            ) as carries_on
            from ({query})
        ),
        numbered as (select *, count_if(not carries_on) over (order by line) as bill_index from judged)
        select * exclude (carries_on, bill_index) replace ({", ".join(inherited)}) from numbered
        window bill as (partition by bill_index order by line)
        order by line
    """)
    return f"select * from {table}_lines"
