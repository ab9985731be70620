"""Puts quantities into each product's base unit, and costs into our own money. No later stage meets any other."""

from duckdb import DuckDBPyConnection

from shelfcast.inputs.schema import RAW_SCHEMA
from shelfcast.inputs.vocabulary import words_for
from shelfcast.settings import InputName

#: The `unit` of a row that has been converted. Among the sales it is blank, as most of theirs are.
BASE_UNIT = "the base unit"
#: The names of a metric unit and of its thousandth. A conversion of any one gives those of the rest.
METRIC = {
    "mass": (["kg", "kgs", "kilo", "kilos", "kilogram", "kilograms"], ["g", "gram", "grams"]),
    "volume": (["l", "litre", "litres", "liter", "liters"], ["ml"]),
}
QUANTITIES: dict[InputName, tuple[str, ...]] = {
    "sales": ("units",),
    "stock": ("on_hand", "on_order", "reserved"),
    "deliveries": ("units", "received_units", "cancelled_units"),
    "receipts": ("units",),
    "sent_orders": ("units", "received_units"),
}
_METRIC_ROWS = ", ".join(
    f"('{kind}', '{name}', {size})"
    for kind, sizes in METRIC.items()
    for names, size in zip(sizes, (1, 0.001), strict=True)
    for name in names
)
#: One that makes no sense, or is given twice in different ways, is null, and so is as good as none.
_CONVERSIONS = f"""(
    with metric(kind, unit, size) as (values {_METRIC_ROWS}),
    given as (
        select lower(unit) as unit, coalesce(product_id, '') as product_id,
            if(min(base_units) = max(base_units) and min(base_units) > 0 and bool_and(outcome = 'read'),
                min(base_units), null) as base_units
        from {RAW_SCHEMA}.units_of_measure where unit != '' group by all
    ),
    candidates as (
        select *, 1 as rank from given
        union all
        select other.unit, product_id, base_units * other.size / metric.size, 2
        from given join metric using (unit) join metric as other using (kind)
        union all
        select unnest($singles), '', 1, 3
    )
    select unit, product_id, arg_min_null(base_units, (rank, base_units)) as base_units from candidates group by all
)"""


def convert_units(session: DuckDBPyConnection, name: InputName) -> None:
    """A row whose unit has no conversion keeps it, which withholds that product's orders."""
    table = f"{RAW_SCHEMA}.{name}"
    columns = session.table(table).columns
    if name == "products":
        session.execute(f"alter table {table} add column buying_unit_size double")
        _update(session, table, "buying_unit", "buying_unit_size = base_units")
    elif name in QUANTITIES and "unit" in columns:
        changes = [f"{each} = {each} * base_units" for each in QUANTITIES[name] if each in columns]
        changes += ["price = price / base_units"] * ("price" in columns)
        changes += [f"unit = '{'' if name == 'sales' else BASE_UNIT}'"]
        _update(session, table, "unit", ", ".join(changes))


def _update(session: DuckDBPyConnection, table: str, unit: str, changes: str) -> None:
    """A product's own conversion wins over the general one."""
    if not session.execute(f"from {table} where {unit} != '' limit 1").fetchall():
        return
    product = "coalesce(product_id, '')" if "product_id" in session.table(table).columns else "''"
    session.execute(
        f"""
        update {table} set {changes}
        from (
            select its_unit, its_product, arg_max_null(base_units, known.product_id) as base_units
            from (select distinct {unit} as its_unit, {product} as its_product from {table})
            join {_CONVERSIONS} as known on lower(its_unit) = known.unit and known.product_id in ('', its_product)
            group by all
        )
        where {unit} = its_unit and {product} = its_product and base_units is not null
    """,
        {"singles": words_for("single")},
    )


def convert_money(session: DuckDBPyConnection) -> None:
    """A product's cost and breaks are in its supplier's money. A currency's rate need be given only once."""
    suppliers, products = f"{RAW_SCHEMA}.suppliers", f"{RAW_SCHEMA}.products"
    if not session.execute(f"from {suppliers} where exchange_rate > 0").fetchall():
        return
    rates = f"""(
        select supplier, arg_min(exchange_rate, (file, line)) as rate from {suppliers}
        where exchange_rate > 0 group by all
    )"""
    session.execute(f"""
        update {suppliers} set exchange_rate = rate
        from (
            select upper(currency) as money, min(exchange_rate) as rate from {suppliers}
            where currency != '' group by all having rate = max(exchange_rate)
        )
        where exchange_rate is null and upper(currency) = money;
        update {suppliers} set min_order_value = min_order_value * exchange_rate where exchange_rate > 0;
        update {products} set unit_cost = unit_cost * rate from {rates} as rates
        where products.supplier = rates.supplier;
        update {RAW_SCHEMA}.price_breaks set unit_cost = unit_cost * rate
        from (select product_id as id, min(rate) as rate from {products} join {rates} using (supplier) group by all)
        where product_id = id;
    """)
