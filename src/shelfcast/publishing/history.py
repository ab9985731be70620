"""Adds a run to the forecast history. Nothing is ever deleted from that.

A run is stored as `unpublished` first, and turns `green` only once its set has been published. So
wherever a build is killed, whatever was published is in the history.
"""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from duckdb import DuckDBPyConnection

from shelfcast.sql import literal


@dataclass(frozen=True)
class History:
    session: DuckDBPyConnection
    #: Each model's relation, by name.
    relations: Mapping[str, str]

    @cached_property
    def run_id(self) -> str:
        """The command that made the forecasts, which need not be the one that publishes them."""
        query = f"select run_id from {self.relations['int_run_facts']}"
        return str(self.session.execute(query).fetchall()[0][0])

    def is_published(self) -> bool:
        query = "from shelfcast_history.runs where run_id = ? and status = 'green'"
        return bool(self.session.execute(query, [self.run_id]).fetchall())

    def store(self, timings: Mapping[str, float]) -> None:
        if self.is_published():
            return
        at, this_run = self.relations, f"run_id = {literal(self.run_id)}"
        with self._transaction():
            self.session.execute(f"""
                update shelfcast_history.forecasts as kept set actual = mart.actual
                from {at["fct_forecast_history"]} as mart
                where kept.run_id = mart.run_id and kept.series_id = mart.series_id
                    and kept.period_start = mart.period_start
                    and kept.actual is distinct from mart.actual;

                insert into shelfcast_history.forecasts by name
                from {at["int_history_entries"]}
                where not exists (from shelfcast_history.forecasts where {this_run});

                delete from shelfcast_history.runs where {this_run};
                insert into shelfcast_history.runs by name
                select *, 'unpublished' as status, {literal(json.dumps(timings))} as timings,
                    epoch(make_timestamp(epoch_us(now())) - started_at) as seconds
                from {at["int_run_facts"]};
            """)
            self._show()

    @contextmanager
    def going_live(self) -> Iterator[None]:
        """Inside, this session sees the run as green. It stays so unless the body fails."""
        with self._transaction():
            query = "update shelfcast_history.runs set status = 'green' where run_id = ?"
            self.session.execute(query, [self.run_id])
            self._show()
            yield

    def _show(self) -> None:
        """Brings the marts up to date. A run changes what counts at no origin but its own."""
        at = self.relations
        this_origin = f"origin = (select origin from {at['int_run_facts']})"
        self.session.execute(f"""
            delete from {at["fct_forecast_history"]} where {this_origin};
            insert into {at["fct_forecast_history"]} by name
            select * exclude (is_current_kind) from {at["int_stored_forecasts"]} where {this_origin};

            delete from {at["fct_runs"]};
            insert into {at["fct_runs"]} by name
            from shelfcast_history.runs where is_demo = (select is_demo from {at["int_run_facts"]});
        """)

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        self.session.begin()
        try:
            yield
        except BaseException:
            self.session.rollback()
            raise
        self.session.commit()
