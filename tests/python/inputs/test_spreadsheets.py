"""The shapes that spreadsheets have give the clean file's rows, or a message that names the cause."""

import re
import tracemalloc
import zipfile
from datetime import date, datetime, timedelta

import duckdb
import openpyxl
import pandas as pd
import pytest
import xlwt
from support import make_settings

from shelfcast.errors import UserError
from shelfcast.inputs.drivers import default_aggregate
from shelfcast.inputs.read import read_input

HEADER = ["date", "store_id", "units"]
#: They run through week 53 of 2020.
WEEKS = [date(2020, 11, 2) + timedelta(weeks=n) for n in range(16)]
MONTHS = [date(2023 + n // 12, n % 12 + 1, 1) for n in range(6, 20)]
STORES = {"101": 10, "102": 20}


def clean(days=WEEKS):
    return [(day, store, units) for day in days for store, units in STORES.items()]


def read(folder, name="sales", **settings):
    with duckdb.connect() as session:
        return session.sql(read_input(session, name, make_settings(**settings), folder)).df()


def kept(folder, **settings):
    rows = read(folder, **settings).query("outcome == 'read'")
    return sorted(zip(rows["date"].dt.date, rows["store_id"], rows["units"], strict=True))


def said(rows, outcome):
    return " ".join(rows[rows["outcome"] == outcome][["file", "problem"]].astype(str).sum(axis=1))


def save(path, rows, encoding="utf-8"):
    path.parent.mkdir(exist_ok=True)
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows), encoding)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


@pytest.mark.parametrize(
    ("days", "written", "date_format"),
    [
        (WEEKS, "%G-W%V", None), (WEEKS, "%GW%V", None), (WEEKS, "KW %V/%G", None), (WEEKS, "%G%V", None),
        (WEEKS, "%G-%V", None), (WEEKS, "%G-W%V", "%Y-W%W"), (WEEKS, "%Y%W", "%Y%W"), (WEEKS[-5:], "%G%V", "%G%V"),
        (MONTHS, "%b-%y", None), (MONTHS, "%Y%m", None), (MONTHS, "%Y-%m", None), (MONTHS[:3], "%Y%m", "%Y%m"),
    ],
)  # fmt: skip
@pytest.mark.parametrize("is_pivoted", [False, True])
def test_weeks_and_months_down_or_across(tmp_path, days, written, date_format, is_pivoted):
    rows = [HEADER, *((day.strftime(written), *rest) for day, *rest in clean(days))]
    if is_pivoted:
        rows = [["store_id", *(day.strftime(written) for day in days), "Total"]]
        rows += [
            [store, *[units] * len(days), units * len(days)] for store, units in STORES.items()
        ]
        rows += [["Total", *[30] * len(days), 30 * len(days)]]
    save(tmp_path / "sales.csv", rows)
    assert kept(tmp_path, date_format=date_format) == clean(days)


@pytest.mark.parametrize(
    ("days", "titles", "written"),
    [(WEEKS, "Year,Week", "%G,%V"), (MONTHS, "Year,Month", "%Y,%b"), (MONTHS, "Month,Year", "%m,%Y"),
     (WEEKS, "Year,Month,Day", "%Y,%m,%d")],
)  # fmt: skip
def test_a_date_in_several_columns(tmp_path, days, titles, written):
    save(
        tmp_path / "sales.csv",
        [[titles, *HEADER[1:]], *((day.strftime(written), *rest) for day, *rest in clean(days))],
    )
    assert kept(tmp_path) == clean(days)


def test_months_across_take_the_year_above_them(tmp_path):
    years = [None, *(day.year if day.month in (1, 7) else None for day in MONTHS)]
    rows = [[store, *[units] * len(MONTHS)] for store, units in STORES.items()]
    workbook(Sales=[years, ["store_id", *(f"{day:%b}" for day in MONTHS)], *rows]).save(
        tmp_path / "sales.xlsx"
    )
    assert kept(tmp_path) == clean(MONTHS)


def as_excel_left_it(day):
    return f"{day:%Y-%d-%m}" if day.day <= 12 else f"{day:%d/%m/%Y}"


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        ([f"{day:%d/%m}" for day in WEEKS], "no year"),
        ([f"{day:%b-%d}" for day in WEEKS], "no year"),
        (["Jan", "Feb", "Mar"], "no year"),
        (["202401", "202402", "202403"], "'%G%V' for weeks"),
        (list(map(as_excel_left_it, WEEKS)), "swapped day and month"),
        (
            [date(2021, 1, 3) + timedelta(weeks=13 * (n // 3) + 4 * (n % 3)) for n in range(9)],
            "4-4-5",
        ),
    ],
)
def test_dates_that_cannot_be_trusted_are_refused_by_name(tmp_path, texts, cause):
    save(tmp_path / "sales.csv", [HEADER, *((text, "A", 1) for text in texts)])
    with pytest.raises(UserError, match=cause):
        read(tmp_path)


def test_rows_of_several_measures_are_not_added_up(tmp_path):
    save(
        tmp_path / "sales.csv",
        [["store_id", "Measure", *WEEKS[:2]], ["A", "Units", 1, 2], ["A", "Revenue", 9, 18]],
    )
    with pytest.raises(UserError, match="rows of Revenue and of Units"):
        read(tmp_path)


@pytest.mark.parametrize("label", ["Total", "Grand total", "North Total", "All stores", ""])
def test_subtotals_are_left_out_and_counted(tmp_path, label):
    save(tmp_path / "sales.csv", [HEADER, *clean(), *((day, label, 30) for day in WEEKS)])
    assert kept(tmp_path) == clean()
    assert (read(tmp_path)["outcome"] == "skipped").sum() == len(WEEKS)


def test_a_name_that_ends_in_total_is_kept_if_it_is_no_sum(tmp_path):
    save(tmp_path / "sales.csv", [HEADER, *clean(), *((day, "Colgate Total", 7) for day in WEEKS)])
    assert len(kept(tmp_path)) == 3 * len(WEEKS)


def test_a_sheet_for_each_year_is_read_and_a_summary_is_not(tmp_path):
    old, new = ([row for row in clean() if row[0].year == year] for year in (2020, 2021))
    summary = [["date", "units"], *((day, 30) for day in WEEKS)]
    sheets = {
        "2020": [HEADER, *old],
        "Summary": summary,
        "2021": [[*HEADER, "revenue"], *((*row, 5) for row in new)],
    }
    workbook(**sheets).save(tmp_path / "sales.xlsx")
    assert kept(tmp_path) == clean()
    assert "'Summary' was not read" in said(read(tmp_path), "warning")
    workbook(**sheets, Copy=sheets["2021"]).save(tmp_path / "sales.xlsx")
    with pytest.raises(UserError, match="overlap"):
        read(tmp_path)


@pytest.mark.parametrize("suffix", ["xlsx", "xls"])
def test_merged_keys_hold_for_their_rows(tmp_path, suffix):
    rows, count = sorted(clean(), key=lambda row: row[1]), len(WEEKS)
    if suffix == "xlsx":
        book = workbook(Sales=[HEADER, *((day, int(store), units) for day, store, units in rows)])
        for top in (2, 2 + count):
            book["Sales"].merge_cells(f"B{top}:B{top + count - 1}")
    else:
        book = xlwt.Workbook()
        sheet, as_date = book.add_sheet("Sales"), xlwt.easyxf(num_format_str="dd/mm/yyyy")
        for place, title in enumerate(HEADER):
            sheet.write(0, place, title)
        for line, (day, _, units) in enumerate(rows, 1):
            sheet.write(line, 0, day, as_date)
            sheet.write(line, 2, units)
        for top, store in zip((1, 1 + count), STORES, strict=True):
            sheet.write_merge(top, top + count - 1, 1, 1, int(store))
    book.save(str(tmp_path / f"sales.{suffix}"))
    assert kept(tmp_path) == clean()


def test_a_merged_quantity_counts_once(tmp_path):
    book = workbook(Sales=[HEADER, *clean(WEEKS[:1])])
    book["Sales"].merge_cells("C2:C3")
    book.save(tmp_path / "sales.xlsx")
    assert kept(tmp_path) == clean(WEEKS[:1])[:1]


def test_a_far_cell_costs_no_memory(tmp_path):
    book = workbook(Sales=[HEADER, *clean()])
    book["Sales"]["XFD1000000"] = "note"
    book["Sales"]["ZZ900000"].number_format = "0.00"
    book.save(tmp_path / "sales.xlsx")
    tracemalloc.start()
    assert kept(tmp_path) == clean()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1e8


def test_a_discount_shrinks_its_line_however_it_is_written(tmp_path):
    lines = [(2, "10%"), (2, "-$10.00"), (2, 10), (2, 0.1), (-2, 10), (-2, "10%")]
    book = workbook(
        Sales=[
            ["date", "units", "price", "line_discount"],
            *((WEEKS[0], n, 50, off) for n, off in lines),
        ]
    )
    book["Sales"]["D5"].number_format = "0%"
    book.save(tmp_path / "sales.xlsx")
    assert (
        read(tmp_path, measure="revenue").sort_values("line")["line_discount"].tolist()
        == [10] * 4 + [-10] * 2
    )


@pytest.mark.parametrize(
    ("row", "outcome", "cause"),
    [
        (("A", 4006381333931), "rejected", "looks like a barcode"),
        (("4.00638E+12", 1), "warning", "Excel has rounded"),
        (("a", 1), "warning", "'A' and 'a'"),
    ],
)
def test_doubtful_keys_and_numbers_are_named(tmp_path, row, outcome, cause):
    save(tmp_path / "sales.csv", [HEADER, (WEEKS[0], "A", 1), (WEEKS[1], *row)])
    assert cause in said(read(tmp_path), outcome)


def test_a_zero_date_is_a_blank(tmp_path):
    save(
        tmp_path / "stores.csv",
        [("store_id", "closed_on"), ("A", "0000-00-00"), ("B", "00.00.0000"), ("C", "1899-12-30")],
    )
    rows = read(tmp_path, "stores")
    assert (rows["outcome"].tolist(), rows["closed_on"].count()) == (["read"] * 3, 0)


def test_zoned_nanoseconds_stay_on_their_own_clocks_day(tmp_path):
    late = pd.Series([datetime(2024, 1, 5, 23, 50)], dtype="datetime64[ns]").dt.tz_localize(
        "America/Chicago"
    )
    pd.DataFrame({"date": late, "store_id": "A", "units": 1}).to_parquet(tmp_path / "sales.parquet")
    assert kept(tmp_path) == [(date(2024, 1, 5), "A", 1)]


def test_files_that_are_not_read_are_listed(tmp_path):
    for name in ("sales.csv", "stock.csv", "stock (1).csv", "old/plans.json", "README.txt"):
        save(tmp_path / name, [HEADER, *clean()])
    assert re.findall(r"[\w ()]+\.\w+", said(read(tmp_path), "warning")) == [
        "plans.json",
        "stock (1).csv",
    ]


def test_a_failed_formula_is_no_key_that_means_everywhere(tmp_path):
    workbook(
        OrderPlan=[["date", "store_id", "is_open"], [WEEKS[0], "#N/A", 0], [WEEKS[0], None, 1]]
    ).save(tmp_path / "plans.xlsx")
    assert read(tmp_path, "plans").sort_values("line")["outcome"].tolist() == ["rejected", "read"]


def test_a_plans_key_is_mapped_as_in_the_sales_or_named(tmp_path):
    save(tmp_path / "plans.csv", [("date", "Shop", "promo"), (WEEKS[0], 1, 1), (WEEKS[0], 2, 0)])
    rows = read(tmp_path, "plans", columns={"sales": {"store_id": "Shop"}})
    assert sorted(zip(rows["store_id"], rows["name"], rows["value"], strict=True)) == [
        ("1", "promo", 1),
        ("2", "promo", 0),
    ]
    with pytest.raises(UserError, match="only the column 'Shop' tells apart"):
        read(tmp_path, "plans")
    with pytest.raises(UserError, match=r"'On Dael'.*date, Shop, promo"):
        read(tmp_path, "plans", columns={"plans": {"store_id": "Shop", "deal": "On Dael"}})


def test_each_kind_of_mark_is_a_flag(tmp_path):
    save(
        tmp_path / "plans.csv",
        [("date", "promo"), *zip(WEEKS, ["x", "", "X", "BOGOF", "no"], strict=False)],
    )
    rows = read(tmp_path, "plans").query("outcome == 'read'").sort_values("date")
    assert rows.groupby("name")["value"].agg(list).to_dict() == {
        "promo: x": [1, 0, 1, 0, 0],
        "promo: bogof": [0, 0, 0, 1, 0],
    }


def test_a_yearly_fred_figure_has_three_decimals_and_waits_for_its_year_to_end(tmp_path):
    save(
        tmp_path / "signals.csv",
        [
            ("observation_date", "MADEUP"),
            *((f"{year}-01-01", "123.456") for year in (2020, 2021, 2022)),
        ],
    )
    first = read(tmp_path, "signals").sort_values("date").iloc[0]
    assert (first["value"], first["ends_on"], first["delay_days"]) == (
        123.456,
        pd.Timestamp("2020-12-31"),
        270,
    )


@pytest.mark.parametrize(
    "top", ['"Time","tea"', "Catégorie : Toutes catégories\n\nSemaine,thé: (France)"]
)
def test_trends_downloads_are_joined_in_either_form_and_any_language(tmp_path, top):
    sundays = [day - timedelta(1) for day in WEEKS]
    save(tmp_path / "signals/a.csv", [[top], *((day, 80) for day in sundays[:10])])
    save(tmp_path / "signals/b.csv", [[top], *((day, 20) for day in sundays[5:])])
    rows = read(tmp_path, "signals")
    assert (rows["value"].tolist(), rows["name"].str.contains(" in ").any()) == ([80] * 16, False)
    assert set((rows["ends_on"] - rows["date"]).dt.days) == {6}


def test_open_meteos_sections_keep_their_own_headers(tmp_path):
    hourly, daily = (
        [("time", "rain (mm)"), ("2024-01-01T05:00", 0.125)],
        [("time", "uv_index_max ()"), ("2024-01-01", 3)],
    )
    save(
        tmp_path / "signals.csv",
        [("latitude", "longitude", "elevation"), (1, 2, 3), (), *hourly, (), *daily],
    )
    rows = read(tmp_path, "signals")
    assert sorted(zip(rows["name"], rows["value"], rows["line"], strict=True)) == [
        ("rain (mm)", 0.125, 5),
        ("uv_index_max ()", 3, 8),
    ]


@pytest.mark.parametrize(
    ("name", "way"),
    [
        ("snow_depth_max (m)", "max"), ("snow_depth (m)", "mean"), ("precipitation_probability (%)", "mean"),
        ("showers_sum (mm)", "sum"), ("sunshine_duration (s)", "sum"), ("relative_humidity_2m_min (%)", "min"),
        ("weather_code (wmo code)", "max"), ("max discount", "mean"),
    ],
)  # fmt: skip
def test_how_weather_combines(name, way):
    assert default_aggregate(name) == way


@pytest.mark.parametrize(
    ("shown", "is_percentage"),
    [
        *(
            (each, True)
            for each in ("0%", "0.00\\ %", "[$-409]0%", "+0%;-0%", "0.0%_)", '0% "off"')
        ),
        *((each, False) for each in ("0.00", '0.00"%"', "0.00\\%", "0.00_%")),
    ],
)
def test_a_percentage_is_known_by_any_format_that_scales_it(tmp_path, shown, is_percentage):
    rows = [["date", "units", "price", "line_discount"], ["2024-01-05", 10, 10, 0.15]]
    book, old = workbook(sales=rows), xlwt.Workbook()
    book["sales"]["D2"].number_format = shown
    (tmp_path / "sales").mkdir()
    book.save(tmp_path / "sales/new.xlsx")
    sheet = old.add_sheet("sales")
    for place, (title, cell) in enumerate(zip(*rows, strict=True)):
        sheet.write(0, place, title)
        sheet.write(1, place, cell, xlwt.easyxf(num_format_str=shown if place == 3 else "General"))
    old.save(tmp_path / "sales/old.xls")
    # Excel keeps a zipped theme inside an old workbook.
    with zipfile.ZipFile(tmp_path / "sales/old.xls", "a") as theme:
        theme.writestr("theme/theme1.xml", "<theme/>")
    assert read(tmp_path)["line_discount"].tolist() == [15 if is_percentage else 0.15] * 2


def test_open_meteos_workbook_has_a_table_for_each_section(tmp_path):
    rows = [
        ["latitude", "longitude", "elevation"], [52.5, 13.4, 38], [],
        ["time", "rain (mm)"], [datetime(2024, 1, 5, 9), 1.5], [datetime(2024, 1, 5, 10), 2], [],
        ["time", "temperature_2m_max (°C)"], [datetime(2024, 1, 5), 7.5],
    ]  # fmt: skip
    workbook(weather=rows).save(tmp_path / "signals.xlsx")
    found = read(tmp_path, "signals").groupby("name")["value"].agg(list).to_dict()
    assert found == {"rain (mm)": [1.5, 2], "temperature_2m_max (°C)": [7.5]}


def test_a_fred_id_may_start_with_a_digit(tmp_path):
    save(
        tmp_path / "signals.csv",
        [("observation_date", "4BIGEUROREC"), *((day, 1) for day in MONTHS)],
    )
    assert set(read(tmp_path, "signals")["delay_days"]) == {45}
