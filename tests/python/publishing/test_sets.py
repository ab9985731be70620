import json
import os

import duckdb
import pytest
from support import Project, published

from shelfcast import publishing
from shelfcast.errors import UserError
from shelfcast.publishing._folder import Folder


@pytest.mark.parametrize("has_links", [True, False])
def test_a_failed_publish_leaves_the_last_set(tmp_path, monkeypatch, has_links):
    def refuse(*arguments, **options):
        raise OSError

    if not has_links:
        monkeypatch.setattr(os, "symlink", refuse)
    project, marts = Project(tmp_path), {"fct_runs": "runs"}
    with duckdb.connect() as session:
        session.execute(
            "create table runs as select unnest(['one', 'two', 'three']) as run_id, 1 as started_at, 1 as origin"
        )
        publishing.publish(session, marts, tmp_path / "published", "one", lambda: "one")
        with pytest.raises(OSError):  # noqa: PT011
            publishing.publish(session, marts, tmp_path / "published", "two", refuse)
        assert published(project) == "one"
        publishing.publish(session, marts, tmp_path / "published", "three", lambda: "three")
    assert published(project) == "three"
    # Bytes 12 to 20 of a DuckDB file hold its format; 64 is that of DuckDB 1.0.
    assert (tmp_path / "published/shelfcast.duckdb").read_bytes()[12] == 64


def writer(run_id):
    def write(folder):
        (folder / "parquet").mkdir(parents=True)
        (folder / "parquet/mart.parquet").write_text(run_id)
        (folder / "run.json").write_text(json.dumps({"run_id": run_id}))

    return write


@pytest.mark.parametrize("has_links", [True, False])
def test_rolling_back_passes_over_withdrawn_runs_and_ends_with_the_kept_sets(
    tmp_path, monkeypatch, has_links
):
    def refuse(*arguments, **options):
        raise OSError

    def roll_back(*withdrawn):
        folder.roll_back(withdrawn, lambda *sets: None)
        assert (tmp_path / "parquet/mart.parquet").read_text() == folder.current().run_id
        return folder.current().run_id

    if not has_links:
        monkeypatch.setattr(os, "symlink", refuse)
    folder = Folder(tmp_path)
    for run_id in "abcdee":
        folder.publish(run_id, writer(run_id), kept=5)
    assert roll_back("d") == "c"
    folder.publish("f", writer("f"), kept=5)
    assert (roll_back(), roll_back()) == ("c", "b")
    with pytest.raises(UserError, match="keeps no set from before run b"):
        roll_back()


def test_the_sets_of_an_earlier_release_can_be_rolled_back_to(tmp_path):
    for run_id, day in (("z", 1), ("a", 8), ("half written", 15)):
        writer(run_id)(tmp_path / ".sets" / run_id)
        facts = {"run_id": run_id, "started_at": f"2025-03-{day:02} 06:00:00Z"}
        (tmp_path / ".sets" / run_id / "run.json").write_text(json.dumps(facts))
    (tmp_path / ".current").symlink_to(".sets/a")
    Folder(tmp_path).publish("new", writer("new"))
    restored = [Folder(tmp_path).roll_back((), lambda *sets: None)[1].run_id for _ in range(2)]
    assert restored == ["a", "z"]
