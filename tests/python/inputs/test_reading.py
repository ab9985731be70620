"""A file as people save it gives the clean file's totals, or a message that names the cause."""

import csv
import gzip
import io
from datetime import date, datetime, timedelta

import duckdb
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import make_settings

from shelfcast.errors import UserError
from shelfcast.inputs import numbers, text_files
from shelfcast.inputs.read import read_input

HEADER = ["date", "store_id", "units"]
LINES = [
    (date(2023, 1, 2) + timedelta(day), store, 1200.5 - 150.25 * day)
    for day in range(20)
    for store in ("007", 'Café "Süd"; 1,\n2')
]
DATES = {
    "iso": lambda day: f"{day}",
    "late with an offset": lambda day: f"{day}T23:30:00-04:00",
    "day first": lambda day: f"{day:%d.%m.%Y}",
    "short year": lambda day: f"{day:%d/%m/%y}",
    "month first": lambda day: f"{day.month}/{day.day}/{day.year} 11:45 PM",
    "month name": lambda day: f"{day:%a, %B %d, %Y}",
    "short month name": lambda day: f"{day:%d-%b-%y}",
    "serial": lambda day: f"{(day - date(1899, 12, 30)).days}.75",
}
NUMBERS = {
    "plain": str,
    "american": lambda n: f"${n:,.2f} " if n >= 0 else f"(${-n:,.2f})",
    "german": lambda n: f"{n:,.2f} €".translate(str.maketrans(",.", ".,")),
    "french": lambda n: f"{n:,.2f}".replace(",", "\u00a0").replace(".", ","),
    "swiss": lambda n: f"CHF {n:,.2f}".replace(",", "'"),
    "trailing minus": lambda n: f"{abs(n)}{'-' * (n < 0)}",
}


def read(folder, name="sales", **settings):
    with duckdb.connect() as session:
        return session.sql(read_input(session, name, make_settings(**settings), folder)).df()


def as_lines(rows):
    kept = rows[rows["outcome"] == "read"]
    return sorted(zip(kept["date"].dt.date, kept["store_id"], kept["units"], strict=True))


def save(path, rows, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    path.parent.mkdir(exist_ok=True)
    content = text.getvalue().encode(encoding)
    path.write_bytes(gzip.compress(content) if path.suffix == ".gz" else content)


@given(
    dates=st.sampled_from(list(DATES)),
    amounts=st.sampled_from(list(NUMBERS)),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    delimiter=st.sampled_from(",;\t|"),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    order=st.permutations(range(3)),
    extras=st.sets(st.sampled_from(["title", "totals", "blanks", "spaces", "gzip"])),
)
def test_any_mix_of_forms_gives_the_same_lines(
    tmp_path_factory, dates, amounts, encoding, delimiter, line_end, order, extras
):
    pad = " " * ("spaces" in extras)
    rows = [[" Date ", "STORE ID", "Units"] if pad else HEADER]
    rows += [[DATES[dates](d), pad + s + pad, NUMBERS[amounts](u)] for d, s, u in LINES]
    rows += [["Total", "", NUMBERS[amounts](99.5)]] * ("totals" in extras)
    rows = [[row[column] for column in order] for row in rows]
    if "blanks" in extras:
        rows[5:5] = [[], ["", "", ""]]
    if "title" in extras:
        rows[:0] = [["Sales report, 2023"], []]
    folder = tmp_path_factory.mktemp("forms")
    path = folder / ("sales.csv.gz" if "gzip" in extras else "sales.csv")
    save(path, rows, encoding, delimiter=delimiter, lineterminator=line_end)
    found = read(folder, encoding=encoding if encoding in ("cp1252", "utf-16-be") else None)
    assert as_lines(found) == sorted(LINES)
    assert "rejected" not in set(found["outcome"])


def test_a_named_sheet_keeps_its_numbers_whatever_the_decimal_mark(tmp_path):
    book = openpyxl.Workbook()
    for name, units in (("2022", 9.0), ("2023", 1.234)):
        sheet = book.create_sheet(name)
        for row in (["Title"], HEADER, [datetime(2023, 1, 2, 23, 30), 7, units]):
            sheet.append(row)
    book.save(tmp_path / "sales.xlsx")
    source = {"sales": {"path": str(tmp_path / "sales.xlsx"), "sheet": "2023"}}
    assert as_lines(read(None, inputs=source, decimal_mark=",")) == [(date(2023, 1, 2), "7", 1.234)]
    with pytest.raises(UserError, match="2022, 2023"):
        read(tmp_path)


def test_files_of_a_folder_may_differ_and_settle_each_others_doubts(tmp_path):
    save(tmp_path / "sales" / "it's [jan].csv", [HEADER, ["13/01/2023", "A", "1,5"]])
    save(
        tmp_path / "sales" / "feb.tsv", [HEADER[::-1], ["1,250", "A", "01/02/2023"]], delimiter="\t"
    )
    assert as_lines(read(tmp_path)) == [
        (date(2023, 1, 13), "A", 1.5),
        (date(2023, 2, 1), "A", 1.25),
    ]


def test_parquet_and_tables_keep_the_day_of_their_own_clock(tmp_path):
    late = pd.to_datetime(["2023-01-02 23:30"]).tz_localize("America/New_York")
    pd.DataFrame({"date": late, "store_id": 7.0, "units": 2}).to_parquet(tmp_path / "sales.parquet")
    with duckdb.connect(str(tmp_path / "erp.duckdb")) as other:
        other.execute(
            "create table \"till's\" as select '2023-01-02' as date, 7 as store_id, 2 as units"
        )
    table = {"sales": {"database": str(tmp_path / "erp.duckdb"), "table": "till's"}}
    assert (
        as_lines(read(tmp_path))
        == as_lines(read(None, inputs=table))
        == [(date(2023, 1, 2), "7", 2)]
    )


@pytest.mark.parametrize("blank_line", [False, True], ids=["duckdb's reader", "python's reader"])
def test_a_large_file_is_judged_whole_and_names_true_lines(tmp_path, blank_line):
    early = [["01/02/2023", "A", "1"]] * 6000
    rows = [HEADER, *[[]] * blank_line, *early, ["13/02/2023", "A", "2"], ["30/02/2023", "A", "x"]]
    save(tmp_path / "sales.csv", rows)
    found = read(tmp_path)
    assert set(found["date"].dropna().dt.month) == {2}
    rejected = found[found["outcome"] == "rejected"]
    assert rejected[["line", "problem"]].to_numpy().tolist() == [
        [len(rows), "date '30/02/2023' is not a date"]
    ]


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        (["1900-01-01", "A", 1], "far from the other sales"),
        (["2202-01-05", "A", 1], "far from the other sales"),
        (["2023-07-05", "A", 1], "far from the other sales"),
        (["2023-01-05", "A", ""], "units is blank"),
        (["2023-01-05", "A", "inf"], "not a number"),
        (["2023-01-05", "A", "1e30"], "too large"),
        (["2023-01-05", "A", "1", "5"], "has 4 fields"),
        (["", "A", 1], "date is blank"),
    ],
)
def test_a_bad_row_is_rejected_and_the_rest_are_kept(tmp_path, row, problem):
    save(tmp_path / "sales.csv", [HEADER, *LINES, row])
    found = read(tmp_path)
    assert as_lines(found) == sorted(LINES)
    assert problem in found.loc[found["outcome"] == "rejected", "problem"].item()


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b"", "is empty"),
        (b"date,units\n", "no rows"),
        (b"date,Menge\n2023-01-02,1\n", "date, Menge"),
        (b"date,units,Units\n2023-01-02,1,2\n", "several columns called"),
        (b"date,units\n01/02/2023,1\n", "date_format"),
        (b"date,units\n13/02/2023,1\n02/14/2023,1\n", "mixes day-first"),
        (b"date;units\n2023-01-02;1.250\n", "decimal_mark"),
        (b'date,store_id,units\n2023-01-02,"A,1\n2023-01-03,B,1\n', "line 2: a quotation mark"),
        ("date,store_id,units\n2023-01-02,é,1\n".encode() + b"2023-01-03,\xe9,1\n", "encoding"),
        (b"date,units" + b",x" * 2000 + b"\n", "2,002 columns"),
        (b"date,units\n" + b"9" * 3_000_000, "line of over"),
        (gzip.compress(b"date,units\n" + b"\n" * 70_000_000), "unpacks to over"),
        (gzip.compress(b"date,units\n2023-01-02,1\n")[:-9], "damaged"),
        (b"date,units\n1901-01-01,1\n2023-01-02,1\n", "40 years"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named_with_its_file(tmp_path, content, named):
    (tmp_path / "sales.csv").write_bytes(content)
    with pytest.raises(UserError, match=named) as refusal:
        read(tmp_path)
    assert "sales.csv" in str(refusal.value)


def test_settings_decide_what_the_file_cannot(tmp_path):
    (tmp_path / "sales.csv").write_text("date;store_id;units\n01/02/2023 10:15;A;1.250\n")
    found = read(tmp_path, date_format="%m/%d/%Y %H:%M", decimal_mark=",")
    assert as_lines(found) == [(date(2023, 1, 2), "A", 1250)]


def test_a_trial_opening_is_kept(tmp_path):
    early = (date(2022, 10, 1), "007", 1)
    save(tmp_path / "sales.csv", [HEADER, early, *LINES])
    assert as_lines(read(tmp_path)) == sorted([early, *LINES])


@pytest.mark.parametrize("rule", [{"exclude_channels": ["b2b"]}, {"max_order_value": 500}])
def test_an_exclusion_without_its_column_is_refused(tmp_path, rule):
    save(tmp_path / "sales.csv", [HEADER, *LINES])
    with pytest.raises(UserError, match=next(iter(rule))):
        read(tmp_path, **rule)


def test_empty_last_lines_do_not_send_a_large_file_the_slow_way(tmp_path, monkeypatch):
    monkeypatch.delattr(text_files, "load_rows")
    save(tmp_path / "sales.csv", [HEADER, *[["2023-01-02", "A", 1]] * 6000, [], []])
    assert read(tmp_path)["units"].sum() == 6000


def test_a_stale_export_stops_the_build(tmp_path):
    save(tmp_path / "sales.csv", [HEADER, [date.today() - timedelta(9), "A", 1]])
    assert len(read(tmp_path, max_data_age_days=9)) == 1
    with pytest.raises(UserError, match="9 days ago"):
        read(tmp_path, max_data_age_days=8)


def test_launch_relative_weeks_follow_the_release_date(tmp_path):
    save(
        tmp_path / "sales.csv",
        [["release_date", "store_id", 0, 1, 2], ["2023-01-04", "A", 5, 3, ""]],
    )
    assert as_lines(read(tmp_path)) == [(date(2023, 1, 4), "A", 5), (date(2023, 1, 11), "A", 3)]


@pytest.mark.parametrize(
    ("text", "value"),
    [("Yes", 1), ("FALSE", 0), ("15%", 0.15), ("1,23,456.5", 123456.5), ("$ -", 0)],
)
def test_flags_and_other_spellings(text, value):
    assert float(numbers.readings(text)["."]) == value


def test_overlapping_trends_downloads_are_put_on_one_scale(tmp_path):
    top = [["Category: All categories"], [], ["Week", "soup: (Ohio)"]]
    save(tmp_path / "signals" / "b.csv", [*top, ["2023-01-01", "<1"], ["2023-01-08", 100]])
    save(tmp_path / "signals" / "a.csv", [*top, ["2023-01-08", 50], ["2023-01-15", 80]])
    found = read(
        tmp_path, "signals", signal_options={"soup: (Ohio)": {"region": "OH"}}
    ).sort_values("date")
    assert found["value"].tolist() == [0.5, 100, 160]
    assert set(found["region"]) == {"OH"}
    assert found["ends_on"].dt.day.tolist() == [7, 14, 21]


def test_fred_and_open_meteo_files_are_read_as_downloaded(tmp_path):
    months = [[f"2023-0{month}-01", value] for month, value in enumerate([3.1, ".", 3.3], start=1)]
    save(tmp_path / "signals" / "fred.csv", [["observation_date", "UNRATE"], *months])
    place = [["latitude", "longitude", "timezone"], [52.5, 13.4, "GMT"], []]
    days = [["time", "temperature_2m_max (°C)", "rain_sum (mm)", "sunrise (iso8601)"]]
    days += [
        [f"2023-01-0{day}", 4.5, "NaN" if day == 3 else 0.2, f"2023-01-0{day}T08:17"]
        for day in (1, 2, 3)
    ]
    save(tmp_path / "signals" / "weather.csv", place + days)
    found = (
        read(tmp_path, "signals").groupby(["name", "row_grain", "aggregate", "delay_days"]).size()
    )
    assert found.to_dict() == {
        ("UNRATE", "month", "mean", 45): 2,
        ("rain_sum (mm)", "day", "sum", 0): 2,
        ("temperature_2m_max (°C)", "day", "max", 0): 3,
    }
