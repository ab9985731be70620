"""Finds sales that were exported twice: in files that overlap, or again at the end of one file."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from duckdb import DuckDBPyConnection

from shelfcast.inputs.hive import PART_FILE
from shelfcast.inputs.rows import LoadedSheet
from shelfcast.runtime.sql import literal

#: A row for each repeated line: its file, line and date, whether that `is_certain`, and the `reason`.
TABLE = "repeated_lines"
#: Two files hold the same sales if this share of them agrees. A later export restates a few.
AGREEING_SHARE = 0.8
#: Two tills can agree by chance, and two kinds of sale be of one size, so a few cells show nothing.
LEAST_CELLS, MOST_CHANCE_OF_FILES = 5, 0.1
#: Files that cover the same days in totals within this ratio may be two versions of one export.
LIKE_TOTALS = 1.5
#: If files have done that for longer, they are separate sources, such as shops and a website.
NEW_OVERLAP_DAYS = 91
#: The chance allowed that, on some day, every line of a file has a twin by luck.
MOST_CHANCE_OF_DAYS = 0.001


def find_repeats(session: DuckDBPyConnection, sheets: Sequence[LoadedSheet], rows: str) -> bool:
    """Fills TABLE, and says whether it has any rows. Lines with ids are left to those ids."""
    session.execute(f"""create or replace temp table {TABLE} (
        file varchar, line bigint, date date, is_certain boolean, reason varchar
    )""")
    days: Counter[date] = Counter()
    for sheet in sheets:
        if not {"order_id", "line_id"} <= sheet.named.keys():
            days.update(_find_within(session, sheet))
    if max(days.values(), default=0) > 1:
        _find_across(session, f"(from ({rows}) where outcome = 'read')", min(days))
    return bool(session.execute(f"from {TABLE} limit 1").fetchall())


def _find_within(session: DuckDBPyConnection, sheet: LoadedSheet) -> list[date]:
    """Notes the days on which each of a sheet's lines is there twice. Returns all of its days."""
    day, cells = sheet.named["date"], ", ".join(column.cell for column in sheet.columns)
    lines = f"""(
        select line, {day.value} as date, hash({cells}) as content from ({sheet.query}) {day.join}
        where {day.value} is not null
    )"""
    # Equal hashes cancel out, which finds such days without comparing any lines.
    found = session.execute(f"select date, bit_xor(content) = 0 from {lines} group by 1").fetchall()
    if any(is_paired for _, is_paired in found) and not sheet.launch_weeks:
        _note_paired_days(session, sheet.sheet.file, lines)
    return [each for each, _ in found]


def _note_paired_days(session: DuckDBPyConnection, file: str, lines: str) -> None:
    session.execute(f"""
        insert into {TABLE}
        with days as (
            select date, count(*) as lines, count(distinct content) as kinds, bit_xor(content) = 0 as is_paired
            from {lines} group by date
        ),
        usual as (
            select count(*) as day_count, count_if(is_paired) < day_count / 2 as is_certain,
                least(0.5, (sum(lines - kinds) filter (not is_paired) + 1) / sum(kinds) filter (not is_paired))
                    as chance_of_a_twin
            from days
        ),
        doubled as (
            select date, is_certain, format(
                '{{}} holds each of its lines twice from {{}} to {{}}',
                {literal(file)}, min(date) over (), max(date) over ()
            ) as reason
            from days, usual
            where is_paired and day_count * chance_of_a_twin ^ kinds < {MOST_CHANCE_OF_DAYS}
        )
        select {literal(file)}, line, date, is_certain, reason from {lines} join doubled using (date)
        qualify row_number() over (partition by date, content order by line) % 2 = 0
    """)


def _find_across(session: DuckDBPyConnection, rows: str, first_day: date) -> None:
    """A cell is what one store sold of one thing on one day. Of its copies, the fullest is kept."""
    lines = f"""(
        select file, line, date, hash(date, coalesce(store_id, region)) as store_day,
            hash(store_day, coalesce(product_id, category), channel, order_id) as cell,
            coalesce(units, revenue, 1)::decimal(18, 4) as amount
        from {rows} where coalesce(order_id = '' or line_id = '', true)
    )"""
    session.execute(f"""
        create or replace temp table shared_cells as
        with ends as (select file, max(date) as last_day from {lines} group by file)
        select file, date, store_day, cell, sum(amount) as total, (count(*), last_day, file) as preference
        from {lines}
        semi join (select store_day from {lines} group by 1 having min(file) != max(file)) using (store_day)
        join ends using (file)
        group by file, last_day, date, store_day, cell having total != 0
    """)
    session.execute(f"""
        insert into {TABLE}
        with overlapping as ({_overlapping_files(first_day)}),
        copies as (
            select own.file, cell, max(is_certain) as is_certain, min(reason) as reason
            from shared_cells as own join shared_cells as other using (cell)
            join overlapping on files = [least(own.file, other.file), greatest(own.file, other.file)]
            where own.preference < other.preference
            group by all
        )
        select file, line, date, is_certain, reason from {lines} join copies using (file, cell)
        anti join {TABLE} using (file, line)
    """)


def _overlapping_files(first_day: date) -> str:
    return f"""
        with store_days as (select file, store_day, count(*) as cells from shared_cells group by all),
        comparable as (
            select [own.file, other.file] as files, sum(least(own.cells, other.cells)) as could_share
            from store_days as own join store_days as other using (store_day)
            where own.file < other.file and {_export_of("own.file")} != {_export_of("other.file")} group by all
        ),
        compared as (
            select [own.file, other.file] as files, min(own.date) as first_day, max(own.date) as last_day,
                count(*) as shared, count_if(own.total = other.total) as agreeing,
                -- Two Poisson counts of about n are equal once in sqrt(4 pi n) times.
                exp(-sum(ln(4 * pi() * greatest(abs(own.total), 1)) / 2) filter (own.total = other.total))
                    as chance,
                sum(abs(own.total)) / sum(abs(other.total)) as size_ratio
            from shared_cells as own join shared_cells as other using (cell)
            where own.file < other.file group by all
        ),
        judged as (
            select *, agreeing >= {AGREEING_SHARE} * shared and chance < {MOST_CHANCE_OF_FILES} as is_certain
            from compared join comparable using (files)
            where shared >= {AGREEING_SHARE} * could_share
                and (is_certain or shared >= {LEAST_CELLS} and abs(ln(size_ratio)) < ln({LIKE_TOTALS}))
        )
        select files, is_certain, format(
            '{{}} and {{}} hold {{}} from {{}} to {{}}', files[1], files[2],
            if(is_certain, 'the same sales', 'different figures for the same things'), first_day, last_day
        ) as reason
        from judged
        qualify is_certain or min(first_day) filter (not is_certain) over ()
            > greatest(date '{first_day}', max(last_day) over () - {NEW_OVERLAP_DAYS})
    """


def _export_of(file: str) -> str:
    """The files of one partition, and the parts of one job, are one export."""
    folder, name = f"parse_filename(parse_dirpath({file}))", f"parse_filename({file})"
    is_part = f"'=' in {folder} or regexp_matches({name}, '^({PART_FILE})')"
    return f"if({is_part}, parse_dirpath({file}), {file})"
