"""Stops a build whose recipes go round in a circle."""

from graphlib import CycleError, TopologicalSorter

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.inputs.schema import RAW_SCHEMA


def check_no_loop(session: DuckDBPyConnection) -> None:
    rows = session.execute(f"""
        select product_id, component_id, file, line from {RAW_SCHEMA}.components
        where outcome = 'read' order by file, line
    """).fetchall()
    recipes = TopologicalSorter[str]()
    for product, component, _, _ in rows:
        recipes.add(component, product)
    try:
        recipes.prepare()
    except CycleError as error:
        loop = error.args[1]
        file, line = next(row[2:] for row in rows if list(row[:2]) == loop[-2:])
        raise UserError(
            f"{file}, line {line}: {loop[0]} is made of {', which is made of '.join(loop[1:])}. "
            "A product cannot be part of itself. Remove one of those rows."
        ) from None
