import json
import os
import time
from functools import partial

import duckdb
import pytest
from support import Project, make_settings, published
from tiny_releases import publish, refuse, roll_back, write_runs

from shelfcast.errors import UserError
from shelfcast.publish.folder import Folder
from shelfcast.publish.places import objection


@pytest.fixture(params=["with links", "without links"])
def folder(request, tmp_path, monkeypatch):
    if request.param == "without links":
        monkeypatch.setattr(os, "symlink", refuse)
    return Folder(tmp_path / "published")


def test_a_failed_publish_leaves_the_last_set(folder, tmp_path):
    def publish_run(run_id, then=lambda _: None):
        folder.publish(run_id, partial(write_runs, session, "runs", run_id), 4, then)

    with duckdb.connect() as session:
        session.execute("""create table runs as
            select unnest(['one', 'two', 'three']) as run_id, 1 as started_at, 1 as origin, false as is_demo""")
        publish_run("one")
        with pytest.raises(PermissionError):
            publish_run("two", refuse)
        assert published(Project(tmp_path)) == "one"
        publish_run("three")
    assert published(Project(tmp_path)) == "three"
    # Bytes 12 to 20 of a DuckDB file hold its format; 64 is that of DuckDB 1.0.
    assert (folder.root / "shelfcast.duckdb").read_bytes()[12] == 64


def test_rolling_back_passes_over_withdrawn_runs_and_ends_with_the_kept_sets(folder):
    publish(folder, "demo", is_demo=True)
    for run_id in "abcdee":
        publish(folder, run_id, kept=5)
    assert roll_back(folder, "d") == "c" == (folder.root / "parquet/mart.parquet").read_text()
    publish(folder, "f", kept=5)
    assert (roll_back(folder), roll_back(folder)) == ("c", "b")
    with pytest.raises(UserError, match="keeps no set from before run b"):
        roll_back(folder)


def test_neither_the_demo_nor_a_set_that_was_never_shown_comes_back(folder, monkeypatch):
    monkeypatch.setattr(Folder, "_delete", refuse)
    publish(folder, "demo", is_demo=True)
    publish(folder, "a")
    with pytest.raises(PermissionError):
        publish(folder, "failed", then=refuse)
    publish(folder, "b")
    assert roll_back(folder) == "a"
    with pytest.raises(UserError, match="keeps no set"):
        roll_back(folder)


def test_what_someone_saved_there_is_neither_replaced_nor_pruned(folder):
    publish(folder, "a")
    (folder.root / "report.html").unlink()
    (folder.root / "report.html").write_text("edited")
    (folder.root / "parquet/notes.txt").write_text("mine")
    for run_id in "bcd":
        publish(folder, run_id, kept=2)
    assert (folder.root / "report.html").read_text() == "d"
    texts = {path.read_text() for path in folder.root.rglob("*.*") if path.is_file()}
    assert texts >= {"edited", "mine"}
    assert not texts & {"a", "b"}


def test_a_folder_with_files_of_the_users_or_with_real_orders_is_objected_to(folder):
    real, demo = (
        make_settings(publish_dir=str(folder.root), is_demo=each) for each in (False, True)
    )
    folder.root.mkdir()
    (folder.root / "run.json").write_text("[]")
    assert "run.json, which Shelfcast did not make" in objection(real)
    (folder.root / "run.json").unlink()
    publish(folder, "demo", is_demo=True)
    assert (objection(real), objection(demo)) == (None, None)
    publish(folder, "real")
    assert objection(real) is None
    assert "has real forecasts and orders" in objection(demo)


def test_the_sets_of_an_earlier_release_can_be_rolled_back_to(tmp_path):
    for run_id, day in (("z", 1), ("a", 8), ("half written", 15)):
        (tmp_path / ".sets" / run_id).mkdir(parents=True)
        facts = {"run_id": run_id, "marts": [], "started_at": f"2025-03-{day:02} 06:00:00Z"}
        (tmp_path / ".sets" / run_id / "run.json").write_text(json.dumps(facts))
    (tmp_path / ".current").symlink_to(".sets/a")
    publish(Folder(tmp_path), "new")
    assert [roll_back(Folder(tmp_path)) for _ in range(2)] == ["a", "z"]


def test_an_order_that_was_changed_where_it_lay_outlives_its_set(folder):
    publish(folder, "a")
    order = (
        next((folder.root / ".sets").iterdir()) / "purchase_orders/Mill 240101-0123456789AB.xlsx"
    )
    order.parent.mkdir()
    order.write_text("edited")
    os.utime(order, (time.time() + 60,) * 2)
    for run_id in "bcd":
        publish(folder, run_id, kept=1)
    assert [each.read_text() for each in order.parent.iterdir()] == ["edited"]
