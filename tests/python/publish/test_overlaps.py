"""Shelfcast writes nowhere that is the user's."""

from datetime import date

import duckdb
import pytest
from support import make_settings

from shelfcast.errors import UserError
from shelfcast.inputs.demo import write_demo
from shelfcast.publish.overlaps import check_no_overlap


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("data/sales.csv", "out/parquet/stock.parquet", "exports/a.csv"):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).touch()
    (tmp_path / "alias").symlink_to(tmp_path)
    (tmp_path / "data/stock.parquet").symlink_to(tmp_path / "out/parquet/stock.parquet")
    with duckdb.connect("shelfcast.duckdb") as session:
        yield lambda given: check_no_overlap(session, make_settings(data_dir="data", **given))


@pytest.mark.parametrize(
    ("given", "whose"),
    [
        ({"publish_dir": "."}, "the warehouse"),
        ({"publish_dir": "alias"}, "the warehouse"),
        ({"publish_dir": "data/.."}, "the warehouse"),
        ({"publish_dir": "data/Plans"}, "the input plans"),
        ({"publish_dir": "out"}, "the input stock"),
        ({"publish_dir": "exports", "inputs": {"sales": "exports/*.csv"}}, "the input sales"),
        ({"publish_dir": "exports/x", "inputs": {"sales": "exports/**/*.csv"}}, "the input sales"),
        ({"work_dir": "exports", "inputs": {"sales": "exports"}}, "the input sales"),
        ({"inputs": {"sales": {"database": "published/shelfcast.duckdb", "table": "a"}}}, "the input sales"),
        ({"work_dir": "published/parquet"}, "work_dir"),
        ({"publish_dir": "shelfcast.work/fits"}, "work_dir"),
    ],
)  # fmt: skip
def test_an_overlap_is_refused(check, given, whose):
    with pytest.raises(UserError, match=f"overlaps {whose}"):
        check(given)


@pytest.mark.parametrize(
    "given",
    [
        {"publish_dir": "data/published", "work_dir": "."},
        {"publish_dir": "exports/published", "inputs": {"sales": "exports/*.csv"}},
    ],
)
def test_a_neighbour_is_no_overlap(check, given):
    assert check(given) is None


def test_the_demo_replaces_only_the_files_that_it_wrote(tmp_path):
    write_demo(tmp_path, date(2026, 3, 1))
    write_demo(tmp_path, date(2026, 3, 1))
    (tmp_path / "stock.csv").write_text("mine")
    with pytest.raises(UserError, match=r"stock\.csv is not as the demo wrote it"):
        write_demo(tmp_path, date(2026, 3, 1))
    assert (tmp_path / "stock.csv").read_text() == "mine"
