"""Reads the marts that the dashboards show, from the published copy or from PostgreSQL."""

import argparse
import os
from contextlib import closing


def first_value(query: str, given: argparse.Namespace):
    if given.connection:
        import psycopg2

        connection = psycopg2.connect(os.environ[given.connection])
        query = query.replace(" marts.", f' "{given.schema}".')
    else:
        import duckdb

        connection = duckdb.connect()
        file = str(given.published / "shelfcast.duckdb").replace("'", "''")
        connection.execute(f"attach '{file}' as checked (read_only)")
        query = query.replace(" marts.", " checked.marts.")
    with closing(connection):
        cursor = connection.cursor()
        cursor.execute(query)
        return cursor.fetchall()[0][0]
