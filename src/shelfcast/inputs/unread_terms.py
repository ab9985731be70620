"""Columns that look like terms of ordering but are not read, so that an order would ignore them."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from shelfcast.inputs.layout import ColumnMapping
from shelfcast.inputs.rows import LoadedSheet
from shelfcast.inputs.schema import INPUTS, plain_name
from shelfcast.inputs.sheet import Remark

_INPUTS_WITH_TERMS = ("products", "stock", "stores", "suppliers")
#: Terms that have an input of their own, and what other names for them contain.
_ELSEWHERE = {
    "supplier_closures": "clos(ed|ure|es|ing)(from|to|until|start|end|date)|shut(down|from|until)|^closures?$",
    "price_breaks": "break|(tier|bulk|volume)(price|cost|qty|quantity|discount)",
    "components": "^(component|ingredient|recipe|bom|bundle|kit)",
    "units_of_measure": "conversion|^baseunits$",
}
#: The columns that can give each term, and what other names for it contain.
_TERMS = {
    ("lead_time", "lead_time_days"): "lead(time|days|weeks|wks)|deliverytime",
    ("transit_time", "transit_time_days"): "transit(time|days|weeks|wks)",
    ("review_period",): "review(period|days|weeks)|order(cycle|frequency|interval)",
    ("order_days",): "order(ing)?(week)?day",
    ("min_order_value",): "min(imum)?(order)?(value|amount|spend)|^mov$",
    ("min_order",): "min(imum)?order|^moq$",
    (
        "pack_size",
    ): "(pack|case|carton)(size|qty|quantity)|casepack|unitsper(pack|case)|ordermultiple",
    ("service_level",): "servicelevel",
    ("shelf_life_days",): "shelflife",
    ("expires_on",): "expir|bestbefore|useby|sellby",
    (
        "min_stock",
    ): "min(imum)?(stock|level|display|shelf|qty|quantity)|safetystock|reorder(point|level)|facings",
    ("max_stock",): "max(imum)?(stock|level|shelf|qty|quantity)|shelf(capacity|space)",
    ("reorder",): "(donot|no|stop)(re)?order|^replenish$|sellthrough",
    ("buying_unit",): "(buying|purchas(e|ing)|order)(unit|uom)$",
    ("currency",): "currency|^ccy$",
    ("exchange_rate",): "exchange|^fx",
    ("supplied_by",): "supplied(by|from)|^(supplying|source)(warehouse|depot|dc)",
}
#: How alike a name must be to a term's to be taken for a typo, from 0 to 1.
_TYPO_LIKENESS = 0.85


def unread_terms(sheet: LoadedSheet, mapping: ColumnMapping) -> Iterator[Remark]:
    if sheet.input_name not in _INPUTS_WITH_TERMS:
        return
    dismissed = {plain_name(name) for name in mapping}
    for index, title in enumerate(sheet.sheet.header):
        columns = _term_like(plain_name(title))
        is_settled = index in sheet.layout.found.values() or plain_name(title) in dismissed
        for name, pattern in _ELSEWHERE.items():
            is_a_stores_own = sheet.input_name == "stores"
            if re.search(pattern, plain_name(title)) and not (is_settled or is_a_stores_own):
                yield Remark(
                    "unread_terms", f"{title.strip()} looks like it belongs in the input {name}"
                )
        if not columns or is_settled or sheet.layout.found.keys() & columns:
            continue
        homes = [name for name in _INPUTS_WITH_TERMS if columns[0] in INPUTS[name].columns]
        place = "" if sheet.input_name in homes else f" in {' or '.join(homes)}"
        yield Remark("unread_terms", f"{title.strip()} looks like {' or '.join(columns)}{place}")


def _term_like(name: str) -> tuple[str, ...]:
    for columns, pattern in _TERMS.items():
        if re.search(pattern, name) or get_close_matches(
            name, list(map(plain_name, columns)), 1, _TYPO_LIKENESS
        ):
            return columns
    return ()
