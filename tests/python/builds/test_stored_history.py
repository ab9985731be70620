"""What a release stored opens, whole, in this one."""

import duckdb
import pytest
from support import QUICK, ROOT, Project, planted_weeks, write_planted

#: The mart brings actuals up to date, and the other three only explain a revision.
SHOWN = "columns(lambda name: name not in ('actual', 'usual_sales', 'plan_effect', 'calendar'))"


@pytest.mark.parametrize(
    "stored", sorted(ROOT.glob("tests/released/*/history")), ids=lambda path: path.parent.name
)
def test_every_stored_row_is_found(stored, tmp_path):
    project = Project(tmp_path)
    with duckdb.connect(str(tmp_path / "warehouse.duckdb")) as warehouse:
        warehouse.execute((stored / "schema.sql").read_text())
        for table in stored.glob("*.csv"):
            warehouse.execute(f"copy shelfcast_history.{table.stem} from '{table}' (header)")
        forecasts = warehouse.sql(f"select {SHOWN} from shelfcast_history.forecasts")
        runs = warehouse.sql("from shelfcast_history.runs")
        expected = {
            "fct_forecast_history": (forecasts.columns, set(forecasts.fetchall())),
            "fct_runs": (runs.columns, set(runs.fetchall())),
        }
        tables = {"orders", "acceptances"} & {table.stem for table in stored.glob("*.csv")}
        others = {table: warehouse.sql(f"from shelfcast_history.{table}").df() for table in tables}

    write_planted(project, planted_weeks())
    project.build(**QUICK, horizon=2)
    for mart, (columns, rows) in expected.items():
        assert rows
        assert rows < set(project.rows(f"select {', '.join(columns)} from marts.{mart}"))
    for table, rows in others.items():
        assert len(rows.merge(project.frame(f"from shelfcast_history.{table}"))) == len(rows) > 0
    assert project.rows("""
        select count(*), count(*) filter (history.actual = sales.actual)
        from marts.fct_forecast_history as history
        join marts.fct_sales as sales using (series_id, period_start)
    """) == [(48, 48)]
