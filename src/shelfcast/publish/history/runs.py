"""Adds a run to the history.

A run is stored as `unpublished` first, and turns `green` only once its release has been published. So
wherever a build is killed, whatever was published is in the history.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from duckdb import DuckDBPyConnection

from shelfcast.orders.loading import STORED_SENT_ORDERS
from shelfcast.orders.sent.lines import STORED
from shelfcast.publish.history.formats import FORMAT
from shelfcast.publish.project import Project
from shelfcast.runtime.sql import literal, transaction

NOW = "make_timestamp(epoch_us(now()))"


@dataclass(frozen=True)
class History:
    """Of the run whose marts are in the database."""

    project: Project

    @cached_property
    def run_id(self) -> str:
        """The command that made the forecasts, which need not be the one that publishes them."""
        return str(self._run("select run_id from {int_run_facts}").fetchall()[0][0])

    @property
    def status(self) -> str | None:
        query = "select max(status) from shelfcast_history.runs semi join {int_run_facts} using (run_id)"
        status: str | None = self._run(query).fetchall()[0][0]
        return status

    def store(self) -> None:
        with transaction(self.project.session):
            self.store_sent()
            self._store_orders()  # accepting a fault gives a published run the orders that it had withheld
            if self.status != "green":
                self._store_forecasts()
                self.log("unpublished")

    def store_sent(self) -> None:
        """The lines that are new or have changed. They were sent whatever becomes of this run."""
        columns, stored = (
            ", ".join(STORED),
            STORED_SENT_ORDERS.format(is_demo="(select is_demo from {int_run_facts})"),
        )
        self._run(f"""
            insert into shelfcast_history.sent_orders by name
            select changed.*, is_demo, run_id, {NOW} as stored_at
            from (select {columns} from shelfcast_orders.sent except ({stored})) as changed, {{int_run_facts}}
            where not is_backdated
        """)

    def log(self, status: str) -> None:
        timings = literal(json.dumps(self.project.timings())).replace("{", "{{").replace("}", "}}")
        self._run(f"""
            delete from shelfcast_history.runs where run_id = (select run_id from {{int_run_facts}});
            insert into shelfcast_history.runs by name
            select * exclude (grain, calendar, is_backdated), '{status}' as status, {timings} as timings,
                epoch({NOW} - started_at) as seconds,
                (select json_group_object(finding, count) from {{fct_data_health}} where severity != 'info') as findings
            from {{int_run_facts}};
        """)

    def accept(self, findings: Sequence[str], series: Mapping[str, str]) -> None:
        """`series` has values for some keys, or a series_id, if the acceptance is only for those."""
        is_named = " and ".join(
            [f"{key} = {literal(value)}" for key, value in series.items()] or ["true"]
        )
        is_named = is_named.replace("{", "{{").replace("}", "}}")
        self._run(f"""
            insert into shelfcast_history.acceptances by name
            with subjects as (
                select finding, subject from shelfcast_orders.faults
                left join {{int_stock_points}} using (series_index)
                where {is_named} or source_index in (select series_index from {{int_stock_points}} where {is_named})
                union
                select finding, examples from {{fct_data_health}} where not is_fault and {not series}
            )
            select subjects.*, origin, run_id, {NOW} as accepted_at
            from subjects cross join {{int_run_facts}}
            anti join shelfcast_history.acceptances using (run_id, finding, subject)
            where finding in ({", ".join(map(literal, findings))})
        """)

    @contextmanager
    def going_live(self) -> Iterator[None]:
        """Inside, this session sees the run as green. It stays so unless the body fails."""
        with transaction(self.project.session):
            set_status(self.project.session, self.run_id, "green")
            yield

    def _store_orders(self) -> None:
        columns = self.project.session.table("shelfcast_history.orders").columns
        self._run(f"""
            delete from shelfcast_history.orders where run_id = (select run_id from {{int_run_facts}});
            insert into shelfcast_history.orders by name
            select columns(lambda name: name in {columns})
            from (
                -- A backdated run is given today's stock, which says nothing of the stock at its origin.
                select * replace (if(is_backdated, null, counted_units) as counted_units),
                    started_at as made_at, order_quantity as exact_order_quantity
                from shelfcast_orders.lines join {{int_stock_points}} using (series_index), {{int_run_facts}}
            );
        """)

    def _store_forecasts(self) -> None:
        self._run(f"""
            update shelfcast_history.forecasts as stored set actual = mart.actual
            from {{fct_forecast_history}} as mart
            where stored.run_id = mart.run_id and stored.series_id = mart.series_id
                and stored.period_start = mart.period_start and stored.actual is distinct from mart.actual;

            insert into shelfcast_history.forecasts by name
            select *, {FORMAT} as format_version from {{int_history_entries}}
            where not exists (from shelfcast_history.forecasts where run_id = {literal(self.run_id)});

            update shelfcast_history.runs set status = 'withdrawn'
            where run_id in (select run_id from {{int_premature_runs}});
        """)

    def _run(self, query: str) -> DuckDBPyConnection:
        """It names models as `{int_run_facts}`."""
        return self.project.session.execute(query.format_map(self.project.relations))


def log_unfinished(
    session: DuckDBPyConnection,
    run_id: str,
    started_at: str,
    is_demo: bool,
    status: str,
    timings: Mapping[str, float],
) -> None:
    """For a command that did not get as far as publishing. `started_at` is in UTC."""
    start = f"{literal(started_at)}::timestamp"
    session.execute(f"""
        insert into shelfcast_history.runs (run_id, started_at, seconds, status, is_demo, timings)
        values ({literal(run_id)}, {start}, epoch({NOW} - {start}), '{status}', {is_demo},
            {literal(json.dumps(timings))})
    """)


def set_status(session: DuckDBPyConnection, run_id: str, status: str) -> None:
    session.execute(
        f"update shelfcast_history.runs set status = '{status}' where run_id = {literal(run_id)}"
    )


def runs_that_are(session: DuckDBPyConnection, *statuses: str) -> set[str]:
    query = f"select run_id from shelfcast_history.runs where status in ({', '.join(map(literal, statuses))})"
    return {run_id for (run_id,) in session.execute(query).fetchall()}
