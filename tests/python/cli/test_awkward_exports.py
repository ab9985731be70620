"""Synthetic look-alikes of real exports. Each holds 12 sales of a mug at 8, for 24 units and a revenue of 192."""

from datetime import date, timedelta

import duckdb
import pandas as pd
import pytest
import yaml
from support import steady_sales

from shelfcast.cli import main
from shelfcast.errors import UserError
from shelfcast.inputs.read import read_input
from shelfcast.settings import parse_settings

SALES = [(date(2024, 1, 16) + timedelta(5 * n), 1 + n % 3) for n in range(12)]


def proposed(start, *flags):
    folder = start.parent / f"project{len(list(start.parent.iterdir()))}"
    assert main(["init", str(folder), "--from", str(start), *flags]) == 0
    text = (folder / "dbt_project.yml").read_text()
    return parse_settings(yaml.safe_load(text)["vars"]["shelfcast"]), text


def export(tmp_path, header, *rows, name="export.csv", top="", end=""):
    """Each of the `rows` is written for each sale."""
    lines = [
        row.format(day=day, n=n, units=units, value=8 * units)
        for n, (day, units) in enumerate(SALES)
        for row in rows
    ]
    path = tmp_path / name
    path.write_text("\n".join(filter(None, [header, top, *lines, end])) + "\n", encoding="utf-8")
    return path


def rows_read(settings, name="sales"):
    with duckdb.connect() as session:
        return session.sql(read_input(session, name, settings, None)).df()


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        (
            "Transaction date,Type,Net amount,Item title,Quantity,Item subtotal",
            ["{day},Order,7,Mug,{units},{value}", "{day},Other fee,-1,--,--,--", "{day},Payout,-6,--,--,--"],
        ),
        (
            "Order Id,Order #,Order Date,Item Id,Menu Item,Net Price,Qty,Void?",
            ["5E+17,{n},{day},5E+17,Mug,{value},{units},FALSE", "5E+17,{n},{day},5E+17,Mug,8,1,TRUE"],
        ),
        ("Date,Item,Net Price,Qty,Voided", ["{day},Mug,8,{units},", "{day},Mug,8,1,Yes"]),
        (
            "Ngày đặt hàng,Trạng Thái Đơn Hàng,Tên sản phẩm,Giá ưu đãi,Số lượng,Mã giảm giá của Shop",
            ["{day},Hoàn thành,Mug,8.00,{units},0.00", "{day},Đã hủy,Mug,8.00,1,0.00"],
        ),
        ("Dato,Navn,Antal,Pris (DKK)", ["{day},Mug,{units},{value}"]),
        ("注文日,商品名,数量,単価,ステータス", ["{day},Mug,{units},8,完了", "{day},Mug,1,8,キャンセル"]),
        (
            "Receipt,Date,Item,Quantity,Net sales,Status",
            ["{n},{day},Mug,{units},{value},Closed", "x{n},{day},Mug,1,8,Cancelled", "x{n},{day},Mug,1,8,"],
        ),
        (
            "product,quantity,sales,retail_disc,week_no,ship_date,stamp",
            ["Mug,{units},{value},1.{n},{n},2024-05-01,{day} 10:00:00"],
        ),
    ],
)  # fmt: skip
def test_the_total_to_check_is_that_of_the_real_sales(tmp_path, capsys, header, rows):
    settings, text = proposed(export(tmp_path, header, *rows))
    assert (
        "Total units: 24, from 2024-01-16 to 2024-03-11. Total revenue: 192."
        in capsys.readouterr().out
    )
    assert (settings.series_keys, "TO DO" in text) == (["product_id"], False)
    read = rows_read(settings)
    assert set(read.query("outcome == 'read'")["product_id"]) == {"Mug"}
    assert "rejected" not in set(read["outcome"])


def test_a_day_book_has_its_sales_among_the_debits(tmp_path, capsys):
    rows = ["{day},Sales,{value},", "{day},Purchase,,3", "{day},Rebate,1,"]
    settings, text = proposed(export(tmp_path, "Date,Vch Type,Debit Amount,Credit Amount", *rows))
    assert "Total revenue: 192," in capsys.readouterr().out
    assert settings.inputs["sales"].keep == {"Vch Type": ["Sales"]}
    assert "TO DO: export.csv: Rows whose Vch Type is 'Rebate' are left out" in text


def test_headings_carry_their_keys_down(tmp_path, capsys):
    end = "Total Mug,,24\nTotal Yogurt\nInvoice,2024-03-12,5\nTotal for Total Yogurt,,5\nTotal Home,,29\nTOTAL,,29"
    path = export(
        tmp_path,
        "Type,Date,Qty",
        "Invoice,{day},{units}",
        name="by item.csv",
        top="Home\nMug,,",
        end=end,
    )
    assert proposed(path)[0].inputs["sales"].headings == ["product_id"]
    assert "Rows: 13 read, 7 skipped" in capsys.readouterr().out
    settings, _ = proposed(path, "--headings", "category", "--headings", "product_id")
    sold = (
        rows_read(settings)
        .query("outcome == 'read'")
        .groupby(["category", "product_id"])["units"]
        .sum()
    )
    assert sold.to_dict() == {("Home", "Mug"): 24, ("Home", "Total Yogurt"): 5}
    assert "--headings product_id" in proposed(path.rename(path.with_name("report.csv")))[1]


def test_it_asks_when_unsure_and_works_the_rest_out_from_the_answer(tmp_path, capsys):
    path = export(tmp_path, "Opened,Closed,Where,Qty", "{day},2024-06-30,Leeds,{units}")
    assert (
        "Its date could be 'Opened' or 'Closed'. Say which it is, as in --column \"date=Opened\""
        in proposed(path)[1]
    )
    settings, text = proposed(path, "--column", "date=Opened", "--column", "store_id=Where")
    assert (settings.series_keys, settings.grain, "TO DO" in text) == (["store_id"], "week", False)
    assert main(["inspect", str(path), "--column", "dat=Opened"]) == 1
    assert "Did you mean 'date'" in capsys.readouterr().err


def test_returns_that_would_add_to_the_sales_are_pointed_out(tmp_path):
    path = export(tmp_path, "Date,Type,Qty", "{day},Sale,{units}", "{day},Refund,1")
    assert '--drop "Type=Refund"' in proposed(path)[1]
    assert "TO DO" not in proposed(path, "--drop", "Type=Refund")[1]


def test_a_filter_that_fits_nothing_is_refused(tmp_path):
    path = str(export(tmp_path, "date,Type,units", "{day},Order,{units}"))
    for keep, message in [
        ({"Typ": "Order"}, "Did you mean 'Type'"),
        ({"Type": "Orders"}, "No row of"),
    ]:
        with pytest.raises(UserError, match=message):
            rows_read(parse_settings({"inputs": {"sales": {"path": path, "keep": keep}}}))


def test_plans_by_product_ask_for_product_series_and_their_rows_count_once(tmp_path, capsys):
    (data := tmp_path / "data").mkdir()
    export(
        data,
        "date,store_id,category,product_id,units",
        "{day},A,Home,Mug,{units}",
        name="sales.csv",
    )
    assert proposed(data)[0].series_keys == ["store_id", "category"]
    export(data, "date,product_id,price,promo,display", "{day},Mug,8,1,0", name="plans.csv")
    assert proposed(data)[0].series_keys == ["store_id", "product_id"]
    assert "plans.csv\n  Rows: 12 read" in capsys.readouterr().out


def test_partitioned_folders_keep_their_keys(tmp_path):
    sales = steady_sales("2023-12-25", "2024-01-07", stores=("007", "Bad Tölz/Süd", None))
    sales.assign(year=pd.DatetimeIndex(sales["date"]).year).to_parquet(
        tmp_path / "sales", partition_cols=["store_id", "year"]
    )
    settings, _ = proposed(tmp_path / "sales")
    assert settings.inputs["sales"].path == str(tmp_path / "sales")
    assert rows_read(settings).groupby("store_id")["units"].sum().to_dict() == {
        "": 140,
        "007": 140,
        "Bad Tölz/Süd": 140,
    }


def folder_of(tmp_path, **files):
    folder = tmp_path / "exports"
    folder.mkdir()
    export(
        folder,
        "Invoice Date,Ref,Item Name,Quantity",
        "{day},M-1,Mug,{units}",
        "{day},J-2,Jug,1",
        name="a.csv",
    )
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def test_inputs_are_told_by_their_columns_and_keys_by_the_other_files(tmp_path, capsys):
    settings, _ = proposed(
        folder_of(
            tmp_path,
            items="Product ID,Label,On hand,Committed\n9001,Mug,5,1\n9002,Jug,6,0\n",
            orders="Purchase Order Number,Purchase Order Date,Delivery Date,Purchase Order Status,Product ID,Item Name,"
            "QuantityOrdered,QuantityReceived\nP1,2024-03-01,2024-03-20,Issued,9001,Mug,9,2\n"
            "P2,2024-03-01,2024-03-20,Draft,9002,Jug,9,0\n",
        )
    )
    assert capsys.readouterr().out.endswith("Next: shelfcast build\n")
    assert rows_read(settings, "stock").query("outcome == 'read'")[
        ["product_id", "reserved"]
    ].to_numpy().tolist() == [
        ["Mug", 1],
        ["Jug", 0],
    ]
    coming = rows_read(settings, "deliveries").query("outcome == 'read'")
    assert coming[["product_id", "date", "received_units"]].to_numpy().tolist() == [
        ["Mug", pd.Timestamp("2024-03-20"), 2]
    ]


def test_a_chosen_key_reaches_the_products(tmp_path):
    folder = folder_of(tmp_path, products="Item Name,Ref,unit_cost\nMug,M-1,3\nJug,J-2,4\n")
    settings, _ = proposed(folder, "--column", "product_id=Ref")
    assert set(rows_read(settings, "products")["product_id"]) == {"M-1", "J-2"}


def test_what_was_left_out_is_said_last_with_its_flag(tmp_path, capsys):
    folder = folder_of(tmp_path, x7="Label,Left\nMug,5\nJug,6\n")
    for flags, next_flag in (
        ([], '--file "stock=x7.csv"'),
        (["--file", "stock=x7.csv"], '--column "stock.on_hand='),
    ):
        proposed(folder, *flags)
        said = capsys.readouterr().out
        assert next_flag in said.splitlines()[-1]
        assert "Next:" not in said
    proposed(folder, "--file", "stock=x7.csv", "--column", "stock.on_hand=Left")
    assert capsys.readouterr().out.endswith("Next: shelfcast build\n")


def test_an_encoding_is_proposed_with_names_to_check(tmp_path, capsys):
    path = export(tmp_path, "Дата,Товар,Количество", "{day},Кружка большая,{units}")
    path.write_bytes(path.read_text().encode("cp1251"))
    settings, _ = proposed(path)
    assert "'Кружка большая'" in capsys.readouterr().out.splitlines()[-1]
    assert set(rows_read(settings)["product_id"]) == {"Кружка большая"}
