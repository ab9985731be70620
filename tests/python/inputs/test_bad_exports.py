"""Lines that were exported twice or misdated are left out, and their look-alikes are kept."""

from datetime import date, timedelta

import duckdb
import numpy as np
import pandas as pd
import pytest
from support import Project, make_settings

from shelfcast.errors import UserError
from shelfcast.inputs.read import read_input
from shelfcast.inputs.stray_dates import real_span

SUNDAY = date(2025, 3, 2)
LAST_WEEK = "date > '2025-02-23'"


def sales(seed=0, mean=10, days=200):
    keys = [pd.date_range(end=SUNDAY, periods=days), ["A", "B"], ["tea", "jam", "oil", "rye"]]
    table = pd.MultiIndex.from_product(keys, names=["date", "store_id", "product_id"]).to_frame(
        index=False
    )
    return table.assign(units=np.random.default_rng(seed).poisson(mean, len(table))).query(
        "units > 0"
    )


def till(seed):
    """A line for each unit."""
    table = sales(seed, mean=1.5)
    return table.loc[table.index.repeat(table["units"])].assign(units=1)


def read(folder, name="sales", **files):
    for file, table in files.items():
        Project(folder).write(f"{name}/{file}.csv", table)
    with duckdb.connect() as session:
        return session.sql(read_input(session, name, make_settings(), folder / "data")).df()


def kept(rows):
    return rows.query("outcome == 'read'")["units"].sum()


@pytest.mark.parametrize(
    "table", [sales(), till(0), till(0).assign(order_id=lambda lines: lines.index // 3)]
)
@pytest.mark.parametrize(
    "parts",
    [
        ["units > 0", LAST_WEEK],
        ["units > 0", "units > 0", "units > 0"],
        ["date < '2025-02-27'", LAST_WEEK],
        ["units > 0", f"{LAST_WEEK} and store_id == 'B'"],
    ],
)
def test_files_that_overlap_count_once(tmp_path, table, parts):
    rows = read(tmp_path, **{f"part{n}": table.query(part) for n, part in enumerate(parts)})
    assert kept(rows) == table["units"].sum()
    assert set(rows.query("outcome != 'read'")["fault"]) == {"overlapping_files"}


def test_the_later_export_restates_the_earlier(tmp_path):
    table = sales()
    early = table.query("date < '2025-03-01'").copy()
    early.loc[early.index[-3:], "units"] = 1
    rows = read(tmp_path, a=table.query(LAST_WEEK), b=early)
    assert kept(rows) == table["units"].sum()
    assert (
        "b.csv hold the same sales from 2025-02-24 to 2025-02-28"
        in rows["problem"].dropna().iloc[0]
    )


@pytest.mark.parametrize("table", [sales(), till(0)])
def test_a_week_that_was_appended_twice_counts_once(tmp_path, table):
    table = pd.concat([table.assign(product_id=table["product_id"] + size) for size in "SMLX"])
    assert (
        kept(read(tmp_path, all=pd.concat([table, table.query(LAST_WEEK)]))) == table["units"].sum()
    )


@pytest.mark.parametrize(
    "files",
    [
        {"old": sales(), "new": sales(seed=1).query(LAST_WEEK)},
        {
            "all": pd.concat(
                [sales().assign(product_id=lambda t, n=n: t["product_id"] + n) for n in "SMLX" * 2]
            )
        },
    ],
)
def test_a_doubtful_repeat_is_marked_and_kept(tmp_path, files):
    rows = read(tmp_path, **files)
    assert kept(rows) == sum(table["units"].sum() for table in files.values())
    assert rows["fault"].dropna().unique().tolist() == ["overlapping_files"]


@pytest.mark.parametrize(
    "files",
    [
        {"one": till(0)},
        {"till1": till(0), "till2": till(1)},
        {"shop": sales(), "web": sales(seed=1)},
        {"shop": sales(), "new_web": sales(seed=1, mean=1).query(LAST_WEEK)},
        {"a": sales().assign(store_id="A"), "b": sales().assign(store_id="B")},
        {"a": till(0).assign(order_id="a"), "b": till(0).assign(order_id="b")},
    ],
)
def test_separate_sources_are_all_kept(tmp_path, files):
    rows = read(tmp_path, **files)
    assert (kept(rows), rows["fault"].count()) == (
        sum(each["units"].sum() for each in files.values()),
        0,
    )


def last_day(tail, every=1, lines=48, today=date(2026, 1, 1), **settings):
    """In days after SUNDAY, as the keys of `tail` are."""
    counts = dict.fromkeys(range(-700, 1, every), lines) | tail
    days = [(SUNDAY + timedelta(day), count) for day, count in sorted(counts.items())]
    return (real_span(days, make_settings(**settings), today)[1] - SUNDAY).days


@pytest.mark.parametrize(
    ("tail", "given", "last"),
    [
        ({28: 1}, {}, 0),
        ({9: 2, 20: 1, 30: 4}, {}, 0),
        ({28: 48}, {}, 0),  # a whole day, with its month mistyped
        ({7: 1}, {}, 0),  # it would make its week whole
        ({3: 1}, {}, 3),  # it would not
        ({3: 1}, {"grain": "day"}, 0),
        ({1: 48, 2: 48, 3: 48, 7: 1}, {}, 3),
        (dict.fromkeys(range(1, 7), 48) | {7: 1}, {}, 7),  # a quiet Sunday
        ({7: 1}, {"every": 7}, 0),
        ({7: 30}, {"every": 7}, 7),
        ({28: 1}, {"as_of": SUNDAY + timedelta(28)}, 28),
        (dict.fromkeys(range(22, 29), 48), {}, 28),  # it has opened again
        ({1: 30}, {"lines": 1000, "grain": "day"}, 1),  # a holiday
        ({10: 1}, {"every": 5, "lines": 1}, 10),  # it seldom sells
        ({}, {"today": SUNDAY - timedelta(5)}, -4),
        ({}, {"today": SUNDAY - timedelta(300)}, 0),
    ],
)
def test_where_the_sales_end(tail, given, last):
    assert last_day(tail, **given) == last


@pytest.mark.parametrize(
    ("column", "written", "day"),
    [
        ("counted_on", "2025-03-02", SUNDAY),
        ("Stock Date", "23/02/2025", date(2025, 2, 23)),
    ],
)
def test_the_day_of_a_count_is_found_under_its_usual_names(tmp_path, column, written, day):
    [row] = read(tmp_path, "stock", count=[{"on_hand": 5, column: written}]).to_dict("records")
    assert (row["outcome"], row["counted_on"].date()) == ("read", day)


@pytest.mark.parametrize(
    ("name", "rows", "said"),
    [
        ("stock", {"on_hand": [5], "date": "01/02/2025"}, "Set date_format"),
        ("stock", {"on_hand": [5, 6], "date": "soon"}, "in line 2, 'soon' is not a date"),
        ("stock", {"on_hand": 5, "expires_on": [None, "May", "June"]}, "columns.stock.expires_on to null"),
        ("products", {"product_id": ["a", "b"], "lead_time_days": "ten"}, "'ten' is not a number"),
        ("stores", {"store_id": ["a", "b"], "transit_time": "slow"}, "'slow' is not a number"),
        ("suppliers", {"name": ["Acme"], "phone": 1}, "lacks"),
        ("receipts", {"till": [1], "amount": 9.99}, "lacks"),
    ],
)  # fmt: skip
def test_a_file_or_column_that_cannot_be_read_is_not_passed_over(tmp_path, name, rows, said):
    with pytest.raises(UserError, match=said):
        read(tmp_path, name, file=rows)


def test_a_stock_file_of_no_bytes_stops_nothing(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/stock.csv").touch()
    assert read(tmp_path, "stock")["problem"].tolist() == ["The file is empty."]
