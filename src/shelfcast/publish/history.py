"""Adds a run to the history of forecasts and orders. No run is ever deleted from that.

A run is stored as `unpublished` first, and turns `green` only once its release has been published. So
wherever a build is killed, whatever was published is in the history.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from duckdb import DuckDBPyConnection

from shelfcast.publish.refilling import refill, transaction
from shelfcast.publish.run_log import log_run, status_of
from shelfcast.runtime.sql import literal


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
        return status_of(self.session, self.run_id) == "green"

    def store(self, timings: Mapping[str, float]) -> None:
        at, this_run = self.relations, f"run_id = {literal(self.run_id)}"
        with transaction(self.session):
            # Accepting a fault gives a published run the orders that it had withheld.
            self.session.execute(f"""
                delete from shelfcast_history.orders where {this_run};
                insert into shelfcast_history.orders by name from {at["int_order_entries"]};
            """)
            if self.is_published():
                return
            self.session.execute(f"""
                update shelfcast_history.forecasts as kept set actual = mart.actual
                from {at["fct_forecast_history"]} as mart
                where kept.run_id = mart.run_id and kept.series_id = mart.series_id
                    and kept.period_start = mart.period_start
                    and kept.actual is distinct from mart.actual;

                insert into shelfcast_history.forecasts by name
                from {at["int_history_entries"]}
                where not exists (from shelfcast_history.forecasts where {this_run});

                update shelfcast_history.runs set status = 'withdrawn'
                where run_id in (select run_id from {at["int_premature_runs"]});
            """)
            log_run(self.session, at["int_run_facts"], "unpublished", timings)
            self._show()

    @contextmanager
    def going_live(self) -> Iterator[None]:
        """Inside, this session sees the run as green. It stays so unless the body fails."""
        with transaction(self.session):
            query = "update shelfcast_history.runs set status = 'green' where run_id = ?"
            self.session.execute(query, [self.run_id])
            self._show()
            yield

    def _show(self) -> None:
        """Brings the marts up to date. A run changes what counts at no origin but its own."""
        at = self.relations
        for mart in ("fct_forecast_history", "fct_order_history"):
            refill(self.session, at[mart], f"origin = (select origin from {at['int_run_facts']})")
        refill(self.session, at["fct_runs"])
