"""A whole order run, from top to bottom."""

import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.loading.loader import Loader
from shelfcast.loading.outputs import Outputs
from shelfcast.loading.tables import as_tables, from_rows
from shelfcast.orders import findings
from shelfcast.orders.gate import Gate, fault_summaries, withheld_orders
from shelfcast.orders.loading import frame_of, load_gate, load_sales_since_counts, order_loader
from shelfcast.orders.outputs import LINE_COLUMNS, ORDERS, REPLAY
from shelfcast.orders.stock import deliveries_of, positions_of
from shelfcast.orders.tables.deciding import decide_orders
from shelfcast.orders.terms import terms_of
from shelfcast.runtime.turns import one_heavy_step


@one_heavy_step
def run_orders(
    session: DuckDBPyConnection, *, on_cluster: bool = True, **inputs: DuckDBPyRelation | str
) -> pa.Table:
    loader = order_loader(session, inputs)
    loader = loader if on_cluster else loader.without_cluster(loader.budget.workers)
    gate = load_gate(loader)
    network, points = gate.network, gate.network.points

    # Where each stock point stands: its terms, its stock, and what is on its way.
    deliveries = deliveries_of(network)
    positions = positions_of(
        network, terms_of(network), deliveries, load_sales_since_counts(loader, network)
    )

    # Which of them can be trusted.
    faults = gate.faults(frame_of(loader.relation("int_last_published")))
    positions = positions.join(
        withheld_orders(faults, points), "series_index", "left", maintain_order="left"
    )

    with Outputs(session).replacing(ORDERS) as outputs:
        # What to order, from the forecast as the replay has corrected it.
        corrections = frame_of(loader.session.sql(REPLAY.query("corrections")))
        lines = decide_orders(loader, network, positions, corrections, outputs.add)

        # What a buyer or an engineer should be told.
        launches = frame_of(loader.relation("int_launches").filter("is_planned"))["series_index"]
        found = [
            *findings.of_files(network, positions, deliveries, faults),
            *findings.of_lines(lines, network, launches),
            *_findings_of_replay(loader, gate, corrections),
        ]
        outputs.add(
            as_tables(
                lines=[lines.select(list(LINE_COLUMNS))],
                faults=[faults],
                fault_summaries=[fault_summaries(faults, points)],
                findings=[from_rows(findings.Finding, found)],
            )
        )
    return outputs.listing()


def _findings_of_replay(
    loader: Loader, gate: Gate, corrections: pl.DataFrame
) -> list[findings.Finding]:
    """With no stock there are no orders, and so nothing to say about them."""
    if gate.network.files.stock.is_empty():
        return []
    recommended = "forecaster = 'ensemble' and policy = 'recommended' and not is_warehouse"
    results = frame_of(loader.session.sql(REPLAY.query("results")).filter(recommended))
    sound = results.filter(~pl.col("series_index").is_in(gate.series_with_bad_sales().implode()))
    return list(
        findings.of_replay(sound, corrections, range(loader.folds.first_scored + 1, loader.periods))
    )
