import os

import duckdb
import pytest
from support import Project, published

from shelfcast import publishing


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
