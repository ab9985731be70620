"""What exports mean: columns that change a quantity, layouts, clocks and formulas. All files are synthetic."""

from datetime import UTC, date, datetime

import duckdb
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter
from support import make_settings

from shelfcast.errors import UserError
from shelfcast.inputs.read import read_input

JAN = [date(2024, 1, day) for day in range(1, 32)]


def rows(folder, wanted, name="sales", outcome="read", **settings):
    with duckdb.connect() as session:
        query = read_input(session, name, make_settings(**settings), folder)
        return session.sql(
            f"select {wanted} from ({query}) where outcome = '{outcome}' order by line, 1"
        ).fetchall()


def saved(folder, name, *lines):
    (folder / f"{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder


@pytest.mark.parametrize(
    ("name", "title", "harmless", "telling", "ours"),
    [
        ("sales", "Invoice Status", "Paid", "Void", "status"),
        ("sales", "Situação", "Entregue", "Cancelada pelo comprador", "status"),
        ("sales", "Cancelled at", "", "2024-01-03", "cancelled_on"),
        ("sales", "Discount Amount", "0.00", "1.50", "order_discount"),
        ("sales", "UoM", "pcs", "box", "unit"),
        ("stock", "Committed (not editable)", "0", "10", "reserved"),
        ("stock", "Qty Incoming", "", "20", "on_order"),
        ("deliveries", "QuantityReceived", "0", "4", "received_units"),
        ("deliveries", "PO Status", "Issued", "Draft", "status"),
    ],
)
def test_a_column_that_changes_a_quantity_is_mapped_or_set_aside(
    tmp_path, name, title, harmless, telling, ours
):
    header = f"date,order_id,product_id,units,on_hand,price,{title}"
    assert rows(
        saved(tmp_path, name, header, f"2024-01-02,1,A,5,5,2,{harmless}"), "line", name
    ) == [(2,)]
    saved(tmp_path, name, header, f"2024-01-02,1,A,5,5,2,{telling}")
    with pytest.raises(UserError) as stop:
        rows(tmp_path, "line", name)
    assert f'{ours}: "{title}"' in str(stop.value)
    assert f'"{title}": null' in str(stop.value)
    for mapping in ({ours: title}, {title: None}):
        given = {"columns": {name: mapping}, "exclude_statuses": [telling]}
        assert rows(tmp_path, "line", name, **given) == [(2,)]


@pytest.mark.parametrize("word", ["Cancelled by buyer", "Storniert"])
def test_a_sale_that_was_cancelled_in_other_words_does_not_count_unseen(tmp_path, word):
    saved(
        tmp_path, "sales", "date,units,Status", "2024-01-02,1,Not cancelled", f"2024-01-02,2,{word}"
    )
    with pytest.raises(UserError, match=f"Status is '{word}'.*exclude_statuses"):
        rows(tmp_path, "units")
    assert rows(tmp_path, "units", exclude_statuses=[word]) == [(1,), (2,)]
    kept = {"sales": {"keep": {"Status": ["Not cancelled", word]}}}
    assert rows(tmp_path, "units", inputs=kept) == [(1,), (2,)]


def test_an_orders_discount_is_shared_by_value_and_a_date_of_cancellation_cancels(tmp_path):
    saved(
        tmp_path, "sales", "date,order_id,units,price,line_discount,order_discount,cancelled_on",
        "2024-01-02,1,3,10,2,10,", "2024-01-02,1,1,10,0,,", "2024-01-02,2,1,10,0,10%,2024-01-05",
    )  # fmt: skip
    assert rows(tmp_path, "line_discount, status") == [(8, ""), (2, ""), (1, "cancelled")]


@pytest.mark.parametrize("number", ["7", ""], ids=["repeated number", "no number"])
def test_a_bills_later_lines_have_its_date_and_store(tmp_path, number):
    saved(
        tmp_path, "sales", "order_id,date,store_id,product_id,units",
        "7,2024-01-02,S1,A,1", f"{number},,,B,2", "8,,S2,C,3", "9,2024-01-03,S2,A,4", ",,,,10",
    )  # fmt: skip
    assert rows(tmp_path, "date, store_id, units") == [
        (JAN[1], "S1", 1),
        (JAN[1], "S1", 2),
        (JAN[2], "S2", 4),
    ]
    assert rows(tmp_path, "line, problem", outcome="rejected") == [(4, "date is blank")]


def test_a_header_of_two_rows_that_each_page_repeats(tmp_path):
    page = ["Stock report,,", "store_id,product_id,Quantities", ",,on_hand"]
    saved(tmp_path, "stock", *page, "S1,A,5", *map(str.upper, page), "S1,B,7", ",,12")
    assert rows(tmp_path, "product_id, on_hand", "stock") == [("A", 5), ("B", 7)]
    assert not rows(tmp_path, "line", "stock", "rejected")


def test_several_measures_under_each_month(tmp_path):
    saved(
        tmp_path,
        "sales",
        ",Январь 2024 г.,,Feb 2024,,Total,",
        "product_id" + ",units,revenue" * 3,
        "A,1,10,2,20,3,30",
    )
    assert rows(tmp_path, "date, units, revenue") == [(JAN[0], 1, 10), (date(2024, 2, 1), 2, 20)]


@pytest.mark.parametrize(
    "day",
    ["2024-01-15 星期一", "2024/01/15(月)", "15.01.2024 Mo", "2024年1月15日", "1/15/2024 Monday"],
)
def test_a_weekday_after_the_date(tmp_path, day):
    assert rows(saved(tmp_path, "sales", "date,units", f"{day},1"), "date") == [(JAN[14],)]


def test_a_blank_balance_is_zero_only_if_that_is_said(tmp_path):
    saved(tmp_path, "stock", "product_id,on_hand", "A,", "B,3")
    [(problem,)] = rows(tmp_path, "problem", "stock", "rejected")
    assert "blank_is_zero" in problem
    assert rows(tmp_path, "on_hand", "stock", inputs={"stock": {"blank_is_zero": True}}) == [
        (0,),
        (3,),
    ]


def test_one_of_two_columns_with_one_title(tmp_path):
    saved(tmp_path, "sales", "date,units,units", "2024-01-02,1,2")
    assert rows(tmp_path, "units", columns={"sales": {"units": "units (2)"}}) == [(2,)]


@pytest.mark.parametrize(
    "stamp", ["2024-01-03T02:30:00Z", "2024-01-03 02:30:00+00:00", '"Jan 3, 2024 2:30:00 AM UTC"']
)
def test_an_evening_in_chicago(tmp_path, stamp):
    saved(tmp_path, "sales", "date,store_id,units", f"{stamp},Loop,1", f"{stamp},Soho,1")
    with pytest.raises(UserError, match="time_zone"):
        rows(tmp_path, "date")
    assert rows(tmp_path, "date", time_zone="America/Chicago") == [(JAN[1],), (JAN[1],)]
    saved(tmp_path, "stores", "store_id,time_zone", "SOHO,Europe/London", "Loop,America/Chicago")
    assert rows(tmp_path, "date") == [(JAN[1],), (JAN[2],)]
    saved(tmp_path, "stores", "store_id,time_zone", "Loop,America/Chicgo")
    with pytest.raises(UserError, match=r"line 2.*America/Chicago"):
        rows(tmp_path, "date")


@pytest.mark.parametrize(
    ("clocks", "zone"),
    [(["00:00:00Z"], "America/Chicago"), (["09:00:00Z", "12:10:00Z", "17:00:00Z"], None),
     (["23:30:00+00:00", "23:30:00+01:00"], "Asia/Tokyo")],
    ids=["dates", "daytime", "local offsets"],
)  # fmt: skip
def test_stamps_that_keep_their_day(tmp_path, clocks, zone):
    saved(tmp_path, "sales", "date,units", *(f"2024-01-03T{each},1" for each in clocks))
    assert set(rows(tmp_path, "date", time_zone=zone)) == {(JAN[2],)}


@pytest.mark.parametrize(("zone", "is_int96"), [("Z", False), ("UTC", True)])
def test_midnight_in_berlin_as_parquet_stores_it(tmp_path, zone, is_int96):
    stamps = pa.array([datetime(2024, 1, 2, 23, tzinfo=UTC)], pa.timestamp("us", "UTC")).view(
        pa.timestamp("us", zone)
    )
    table = pa.table({"date": stamps, "units": [1]})
    pq.write_table(
        table,
        tmp_path / "sales.parquet",
        use_deprecated_int96_timestamps=is_int96,
        store_schema=not is_int96,
    )
    with pytest.raises(UserError, match="time_zone"):
        rows(tmp_path, "date")
    assert rows(tmp_path, "date", time_zone="Europe/Berlin") == [(JAN[2],)]


@pytest.mark.parametrize("writer", ["openpyxl", "xlsxwriter"])
def test_a_formula_with_no_stored_result_is_not_taken_for_none(tmp_path, writer):
    cells, path = (
        [["product_id", "on_hand", "on_order"], ["A", 5, "=200+40"], ["B", 5, 0]],
        tmp_path / "stock.xlsx",
    )
    if writer == "openpyxl":
        book = openpyxl.Workbook()
        for row in cells:
            book.active.append(row)
        book.save(path)
    else:
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            for place, row in enumerate(cells):
                sheet.write_row(place, 0, row)
            sheet.write_formula(2, 1, "=2+3", None, 5)
    assert rows(tmp_path, "product_id, on_hand", "stock") == [("B", 5)]
    [(problem,)] = rows(tmp_path, "problem", "stock", "rejected")
    assert problem.startswith("on_order is a formula with no stored result")


def test_an_unstated_code_page_stops_the_build(tmp_path):
    (tmp_path / "sales.csv").write_bytes(
        "date,store_id,units\n2024-01-02,Plzeň,1\n".encode("cp1250")
    )
    with pytest.raises(UserError, match="Set encoding"):
        rows(tmp_path, "store_id")
    assert rows(tmp_path, "store_id", encoding="cp1250") == [("Plzeň",)]
