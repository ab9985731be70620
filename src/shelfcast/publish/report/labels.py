"""How the report names things to its readers."""

import re

from shelfcast.publish.order_lines import ORDER_LINES
from shelfcast.runtime.sql import literal

#: For any row with a series_id.
LABEL = """(
    select left(text, 160) from (select series_id as id, label as text from {dim_series_groups}) where id = series_id
)"""
#: For a row of ORDER_LINES.
LINE_LABEL = f"{LABEL} || if(is_warehouse, ' (warehouse)', '')"
LINES = f"""(
    select *, {LINE_LABEL} as label, coalesce(supplier, 'No supplier') as supplier_name from {ORDER_LINES}
)"""
#: The lines of stores that a warehouse supplies, each with the warehouse's own line.
SUPPLIED = f"""(
    select stores.*, warehouses.series_id as warehouse_series_id
    from {LINES} as stores
    join {{fct_warehouse_orders}} as warehouses
        on stores.supplied_by = warehouses.warehouse_id
        and (stores.category, stores.product_id) is not distinct from (warehouses.category, warehouses.product_id)
)"""
#: The folders of a file's full path, which mean nothing to a buyer.
_FOLDERS = re.compile(r"(?<![^\s(])(?:s3:/)?/(?:[^/\s]+/)+")


def without_folders(text: str) -> str:
    return _FOLDERS.sub("", text)


def in_words(column: str, words: dict[str, str]) -> str:
    """SQL that puts a code in those words."""
    cases = " ".join(f"when {literal(code)} then {literal(text)}" for code, text in words.items())
    return f"case {column} {cases} else {column} end"
