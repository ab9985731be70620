"""Stops a build when too much of an input cannot be read."""

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.settings import InputName, Settings

#: A row of these bears on one order or one question, so only a file that is mostly wrong stops the build.
LENIENT = (
    "deliveries",
    "scenarios",
    "suppliers",
    "receipts",
    "sent_orders",
    "units_of_measure",
    "components",
    "price_breaks",
    "supplier_closures",
)


def check_rejections(
    session: DuckDBPyConnection, name: InputName, table: str, settings: Settings
) -> None:
    is_rejected = "outcome = 'rejected'" + " and fault is null" * (name == "sales")
    [(rejected, lines_rejected, first)] = session.execute(
        f"select count(*), count(distinct (file, line)), min((file, line, problem)) from {table} where {is_rejected}"
    ).fetchall()
    if not rejected:
        return
    # A file's row can become several, one for each plan or period. Sales are too many to tell apart.
    count_lines = "count(*)" if name == "sales" else "count(distinct (file, line))"
    [(rows, lines)] = session.execute(
        f"select count(*), {count_lines} from {table} where outcome in ('read', 'rejected')"
    ).fetchall()
    share, limit, fix = 0.5, "half", "Correct the rows or the formats"
    if name not in LENIENT:
        share, limit, fix = (
            settings.max_rejected_share,
            "max_rejected_share allows",
            f"{fix}, or raise that setting",
        )
    if rejected > share * rows:
        file, line, problem = first
        raise UserError(
            f"{lines_rejected} of the {lines} rows of {name} cannot be read, which is more than {limit}. The first "
            f"is {file}, line {line}: {problem}. {fix}. {table} has them all, with the outcome rejected."
        )
