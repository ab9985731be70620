"""Makes keys that differ only in case or spaces match across files, unless one file has both."""

from duckdb import DuckDBPyConnection

from shelfcast.core.hierarchy import KEYS
from shelfcast.inputs.schema import RAW_SCHEMA, READ_BY
from shelfcast.settings import InputName

#: Every key of the inputs that have been read, as each file spells it.
TABLE = f"{RAW_SCHEMA}.spellings"
#: The key that each column holds.
KEY_IN = {
    **{key: key for key in (*KEYS, "supplier")},
    **dict.fromkeys(("like_store_id", "replaces_store_id", "supplied_by"), "store_id"),
    **dict.fromkeys(("like_product_id", "replaces_product_id", "component_id"), "product_id"),
}


def match_spellings(session: DuckDBPyConnection, name: InputName) -> None:
    """Respells one input's table as the first file with that key has it. Inputs are read in the order of READ_BY."""
    table, rank = f"{RAW_SCHEMA}.{name}", list(READ_BY).index(name)
    columns = [each for each in session.table(table).columns if each in KEY_IN]
    session.execute(f"""
        create table if not exists {TABLE} (rank integer, file varchar, title varchar, key varchar, value varchar);
        delete from {TABLE} where rank >= {rank};
    """)
    for column in columns:
        session.execute(f"""
            insert into {TABLE}
            select distinct {rank}, file, '{column}', '{KEY_IN[column]}', {column} from {table} where {column} != ''
        """)
    respelt = f"""
        with folded as (select *, regexp_replace(lower(value), '\\s', '', 'g') as fold from {TABLE}),
        usual as (
            select key, fold, arg_min(value, (rank, title != key, file)) as usual from folded group by all
            having count(*) = count(distinct (rank, file, title))
        )
        select distinct title, value, usual from folded join usual using (key, fold)
        where rank = {rank} and value != usual
    """
    for (column,) in session.execute(f"select distinct title from ({respelt})").fetchall():
        session.execute(f"""
            update {table} set {column} = respelt.usual from ({respelt}) as respelt
            where respelt.title = '{column}' and respelt.value = {name}.{column}
        """)
