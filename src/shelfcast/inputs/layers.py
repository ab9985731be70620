"""What a sheet's rows mean beyond their cells: their headings, and which of them count."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError, unknown
from shelfcast.inputs.numbers import FLAGS, MISSING
from shelfcast.inputs.rows import TOTALS_LABEL
from shelfcast.inputs.schema import plain_name
from shelfcast.inputs.sheet import FILTERED, SUMMARY, Sheet, extended
from shelfcast.inputs.values import SPACES
from shelfcast.runtime.sql import literal
from shelfcast.settings import Choices, InputSource


def as_given(sheet: Sheet, source: InputSource) -> Sheet:
    """With the input's own `headings`, `keep` and `drop` applied."""
    if source.headings:
        sheet = _under_headings(sheet, source.headings)
    tests = [
        *_tests(sheet, source.keep, "keep"),
        *((place, f"not {test}") for place, test in _tests(sheet, source.drop, "drop")),
    ]
    if not tests:
        return sheet
    places, is_kept = {place for place, _ in tests}, " and ".join(test for _, test in tests)

    def load(session: DuckDBPyConnection, table: str, wanted: Sequence[int]) -> str:
        query = sheet.load(session, table, sorted({*wanted, *places}))
        flaw = f"coalesce(flaw, if({is_kept}, null, {literal(FILTERED)}))"
        return f"select * replace ({flaw} as flaw) from ({query})"

    return replace(sheet, load=load)


def text_at(place: int) -> str:
    return f"nullif(nfc_normalize(trim(c{place}::varchar, {literal(SPACES)})), '')"


def outline(sheet: Sheet, query: str) -> str:
    """Its rows, each with its text as `heading` if it is one: a row's only cell, that closes no group."""
    cells = f"[{', '.join(map(text_at, range(len(sheet.header))))}]"
    label = literal(TOTALS_LABEL + r"(\W+for\b)?\W*")
    return f"""
        with listed as (
            select *, list_filter({cells}, lambda cell: cell is not null) as filled from ({query})
        ),
        lone as (select distinct filled[1] as text from listed where len(filled) = 1),
        judged as (
            select *, regexp_replace(filled[1], {label}, '') as of_what,
                of_what != filled[1] and (of_what = '' or of_what in (from lone)) as is_total
            from listed
        )
        select * exclude (filled, of_what), if(len(filled) = 1 and not is_total, filled[1], null) as heading
        from judged
    """


def _under_headings(sheet: Sheet, keys: Sequence[str]) -> Sheet:
    """In a run of headings, the last is of the innermost key. Each holds until the next of its own depth."""

    def load(session: DuckDBPyConnection, table: str, wanted: Sequence[int]) -> str:
        rows = outline(sheet, sheet.load(session, table, range(len(sheet.header))))
        return f"""
            select * replace (if(heading is not null or is_total, {literal(SUMMARY)}, flaw) as flaw),
                count(heading) over (partition by rows_left order by line desc) as depth
            from (select *, count_if(heading is null) over (order by line desc) as rows_left from ({rows}))
        """

    carried = {
        key: f"last(if(depth = {depth}, heading, null) ignore nulls) over (order by line)"
        for depth, key in enumerate(reversed(keys), start=1)
        if key != "ignore"
    }
    return extended(replace(sheet, load=load), carried)


def _tests(sheet: Sheet, choices: Mapping[str, Choices], setting: str) -> list[tuple[int, str]]:
    """For each column: its place, and SQL that is true where it has one of the values."""
    titles, found = list(map(plain_name, sheet.header)), []
    for title, values in choices.items():
        if plain_name(title) not in titles:
            wrong = unknown("one of its columns", title, filter(None, sheet.header))
            raise UserError(f"{sheet.file}, under the setting {setting}: {wrong}")
        place, listed = (
            titles.index(plain_name(title)),
            values if isinstance(values, list) else [values],
        )
        words = ", ".join(
            f"lower(nfc_normalize({literal(each)}))"
            for value in listed
            for each in _spellings(value)
        )
        found.append((place, f"lower(coalesce({text_at(place)}, '')) in ({words})"))
    return found


def _spellings(value: str | bool) -> list[str]:
    """YAML's true and false stand for every way of writing yes and no. A blank is a no."""
    if not isinstance(value, bool):
        return [value.strip()]
    digit = str(int(value))
    words = [word for word, meaning in FLAGS.items() if meaning == digit]
    return [digit, f"{digit}.0", *words, *(["x"] if value else sorted(MISSING))]
