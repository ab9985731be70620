import time
from types import SimpleNamespace

import duckdb
import polars as pl
import pyarrow as pa
import pytest
from dbt_common.events.event_manager_client import get_event_manager
from support import make_settings

from shelfcast.loading.outputs import Layout, Outputs
from shelfcast.runtime import heartbeat
from shelfcast.runtime.memory import Budget
from shelfcast.runtime.work_folder import written


@pytest.mark.parametrize(
    ("budget", "workers", "spare"), [("1GB", 1, 0), ("2.2GB", 2, 0), ("64GB", 8, 5e8)]
)
def test_a_budget_decides_how_many_partitions_run_at_once(budget, workers, spare):
    with duckdb.connect(config={"memory_limit": "512MiB"}) as session:
        session.execute("set memory_limit = '476MiB'")
        found = Budget.of(make_settings(memory_budget=budget, workers=8), session)
    assert (found.workers, found.spare) == pytest.approx((workers, spare), abs=2e6)


def test_only_a_budget_that_was_passed_gives_a_warning():
    assert "memory_budget of 1 MB" in Budget(10**6, 1, 0).overrun()
    assert Budget(10**12, 1, 0).overrun() is None


def test_a_models_tables_change_together_and_take_rows_from_memory_or_files(tmp_path):
    layout = Layout("main", {"rows": {"kind": pl.String, "x": pl.Int32, "y": pl.Float64}})
    on_disk = written(pa.table({"kind": ["b"], "y": [2.5]}), tmp_path)
    with duckdb.connect() as session:
        with Outputs(session).replacing(layout) as outputs:
            outputs.add({"rows": pa.table({"kind": ["a"], "x": [1]})}, {"rows": on_disk})
        with pytest.raises(ZeroDivisionError), Outputs(session).replacing(layout):
            _ = 1 / 0
        assert session.sql("from rows").fetchall() == [("a", 1, None), ("b", None, 2.5)]


def test_a_quiet_model_is_named_until_it_ends(monkeypatch):
    said, manager = [], get_event_manager()
    monkeypatch.setattr(heartbeat, "say", said.append)
    monkeypatch.setattr(manager, "callbacks", [])
    heartbeat.start_heartbeat(quiet=0.05)

    def tell(name):
        node = SimpleNamespace(node_name="int_panel", unique_id="model.shelfcast.int_panel")
        info = SimpleNamespace(name=name, level="debug")
        manager.callbacks[0](SimpleNamespace(info=info, data=SimpleNamespace(node_info=node)))
        time.sleep(0.3)

    tell("NodeStart")
    tell("NodeFinished")
    assert said[0].startswith("int_panel: still running")
    said.clear()
    time.sleep(0.1)
    assert not said
