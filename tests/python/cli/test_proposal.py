import pandas as pd
import yaml
from support import steady_sales

from shelfcast.cli import main
from shelfcast.settings import parse_settings


def proposed(start, folder, *flags):
    assert main(["init", str(folder), "--from", str(start), *flags]) == 0
    text = (folder / "dbt_project.yml").read_text()
    return parse_settings(yaml.safe_load(text)["vars"]["shelfcast"]), text


def test_a_folder_of_exports_gives_every_setting(tmp_path, capsys):
    data = tmp_path / "exports"
    data.mkdir()
    for year in (2022, 2023):
        sales = steady_sales(f"{year}-01-01", f"{year}-12-31", every="W-SAT", units=2.5)
        sales = sales.set_axis(["W/E ending", "Branch", "Net_Sales_EUR"], axis=1).assign(
            SKU=None, Item="Mug: #1"
        )
        sales.to_csv(
            data / f"Sales {year}.csv", sep=";", decimal=",", date_format="%d.%m.%Y", index=False
        )
    pd.DataFrame({"Item": ["Mug: #1"], "Dept": ["Home"]}).to_csv(data / "master.csv", index=False)
    pd.DataFrame({"date": ["2023-01-01"], "footfall": [5]}).to_csv(data / "misc.csv", index=False)

    settings, text = proposed(data, tmp_path / "project")
    assert settings.columns == {
        "sales": {
            "store_id": "Branch",
            "product_id": "Item",
            "date": "W/E ending",
            "revenue": "Net_Sales_EUR",
        },
        "products": {"product_id": "Item", "category": "Dept"},
    }
    assert (settings.measure, settings.series_keys) == ("revenue", ["store_id", "category"])
    assert (settings.grain, settings.week_start) == ("week", "sunday")
    sales = settings.inputs["sales"]
    assert (len(sales.path), sales.date_format, sales.decimal_mark) == (2, "%d/%m/%Y", ",")
    assert "# TO DO: misc.csv was left out" in text
    assert settings.data_dir is None
    (data / "misc.csv").unlink()
    assert proposed(data, tmp_path / "tidy")[0].data_dir == str(data)
    assert "Total revenue: 525, from 2022-01-01 to 2023-12-30" in capsys.readouterr().out


def test_what_cannot_be_told_is_left_to_fill_in(tmp_path):
    file = tmp_path / "export.csv"
    file.write_text("When,Qty\n01/02/2024,3\n01/03/2024,4\n01/04/2024,5\n")
    assert "Set date_format" in proposed(file, tmp_path / "unsure")[1]
    settings, text = proposed(file, tmp_path / "told", "--date-format", "%d/%m/%Y")
    assert (settings.grain, "TO DO" in text) == ("month", False)
