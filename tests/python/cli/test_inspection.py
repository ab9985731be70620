from pathlib import Path

from support import steady_sales

from shelfcast.cli import main


def test_inspect_suggests_a_mapping_and_shows_the_totals(tmp_path, capsys):
    path = Path(tmp_path, "export.csv")
    sales = steady_sales("2023-01-10", "2023-01-14", units=1.5).set_axis(
        ["Sold At", "Location", "Qty"], axis=1
    )
    sales.to_csv(path, sep=";", decimal=",", date_format="%d.%m.%Y", index=False)
    assert main(["inspect", str(path)]) == 0
    shown = capsys.readouterr().out
    for expected in (
        'date: "Sold At"',
        'units: "Qty"',
        "';'",
        "2023-01-10 to 2023-01-14",
        "total 15.0",
    ):
        assert expected in shown
    assert main(["inspect", str(tmp_path / "absent.csv")]) == 1
    assert "absent.csv" in capsys.readouterr().err
