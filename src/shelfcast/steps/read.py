"""Reads each of a model's inputs into a table. A fault fails that model, so `dbt retry` reads the corrected file."""

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.inputs import check_rejections, read_input
from shelfcast.inputs.conversions import convert_money, convert_units
from shelfcast.inputs.digests import note_digests
from shelfcast.inputs.loops import check_no_loop
from shelfcast.inputs.schema import RAW_SCHEMA, READ_BY
from shelfcast.inputs.spellings import match_spellings
from shelfcast.loading.outputs import Outputs
from shelfcast.loading.tables import folder_in, settings_in
from shelfcast.settings import InputName


def read_inputs(session: DuckDBPyConnection, model: str, checked: DuckDBPyRelation) -> pa.Table:
    settings, folder = settings_in(checked), folder_in(checked)
    outputs = Outputs(session)
    names = [name for name in READ_BY if READ_BY[name] == model]
    for name in names:
        with outputs.noting_problems():
            note_digests(outputs.session, name, settings, folder)
            outputs.create(
                f"{RAW_SCHEMA}.{name}", read_input(outputs.session, name, settings, folder)
            )
            check_rejections(outputs.session, name, f"{RAW_SCHEMA}.{name}", settings)
            match_spellings(outputs.session, name)
    if not outputs.has_problems:
        with outputs.noting_problems():
            _relate(outputs.session, names)
    return outputs.listing()


def _relate(session: DuckDBPyConnection, names: list[InputName]) -> None:
    """What takes more than one input, or a whole one."""
    for name in names:
        convert_units(session, name)
    if "suppliers" in names:
        convert_money(session)
    if "components" in names:
        check_no_loop(session)
