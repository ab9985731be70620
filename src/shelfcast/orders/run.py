"""A whole order run, from top to bottom."""

import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.loading.loader import Loader
from shelfcast.loading.outputs import Outputs
from shelfcast.loading.tables import as_tables, from_rows, only_row
from shelfcast.orders import findings
from shelfcast.orders.gate.astray import astray
from shelfcast.orders.gate.changes import changes, with_facts
from shelfcast.orders.gate.faults import Gate
from shelfcast.orders.gate.misdated import misdated
from shelfcast.orders.gate.open_orders import open_order_faults
from shelfcast.orders.gate.places import with_places
from shelfcast.orders.gate.unusable import unusable
from shelfcast.orders.gate.withholding import fault_summaries
from shelfcast.orders.health import health_of
from shelfcast.orders.loading import (
    frame_of,
    load_bad_plans,
    load_gate,
    load_last,
    load_plan_ends,
    load_published,
    load_sales_since_counts,
    order_loader,
)
from shelfcast.orders.outputs import LINE_COLUMNS, ORDERS, REPLAY, SENT_COLUMNS
from shelfcast.orders.reach import Reach, check_within
from shelfcast.orders.sent.lines import lines_of
from shelfcast.orders.sent.matching import matched, oldest_in_play
from shelfcast.orders.sent.numbers import moves_with_numbers, with_numbers
from shelfcast.orders.sent.reviews import with_commitments
from shelfcast.orders.sent.states import as_deliveries, with_states
from shelfcast.orders.stock import deliveries_of, positions_of
from shelfcast.orders.tables.deciding import decide_orders
from shelfcast.orders.terms import terms_of
from shelfcast.runtime.turns import one_heavy_step


@one_heavy_step
def run_orders(
    session: DuckDBPyConnection, *, on_cluster: bool = True, **inputs: DuckDBPyRelation | str
) -> pa.Table:
    loader, outputs = order_loader(session, inputs), Outputs(session)
    loader = loader if on_cluster else loader.without_cluster(loader.budget.workers)
    with outputs.noting_problems():
        _run(loader, outputs)
    return outputs.listing()


def _run(loader: Loader, outputs: Outputs) -> None:
    gate = load_gate(loader)
    network, last = gate.network, load_last(loader, gate.network, "int_last_published")
    check_within(Reach(**only_row(loader.relation("order_reach"))), network.files)
    terms = terms_of(network)

    # What has been sent, which recommendation it answered, and whether it is still to come.
    sent = lines_of(network)
    published = load_published(loader, oldest_in_play(sent, network))
    sent = with_states(matched(sent, published, network), terms, last, network)

    # Where each stock point stands: its terms, its stock, and what is on its way.
    deliveries = deliveries_of(network, as_deliveries(sent, network))
    positions = positions_of(network, terms, deliveries, load_sales_since_counts(loader, network))

    # The gate's first question: is what they rest on usable, and as it was?
    trusted = load_last(loader, network, "int_last_trusted").drop("series_index")
    inputs = only_row(loader.relation("int_run_facts"))["inputs"] or []
    positions = with_facts(
        with_places(positions, network), network, trusted, load_plan_ends(loader)
    )
    positions = with_commitments(positions, sent, published, network)
    faults = gate.faults(
        last,
        [
            *unusable(network, positions, load_bad_plans(loader, network)),
            *astray(network, positions, sent),
            *misdated(network, positions, sent),
            *open_order_faults(sent, published, network),
            *changes(positions, network, trusted, inputs),
        ],
    )

    with outputs.replacing(ORDERS):
        # What to order, from the forecast as the replay has corrected it. Each line meets the second question here.
        corrections = frame_of(loader.session.sql(REPLAY.query("corrections")))
        lines, moves, faults = decide_orders(
            loader, gate, positions, corrections, faults, outputs.add
        )

        # What a buyer or an engineer should be told.
        launches = frame_of(loader.relation("int_launches").filter("is_planned"))["series_index"]
        found = [
            *findings.of_files(network, lines, deliveries, faults),
            *findings.of_lines(lines, network, launches),
            *findings.of_sent(sent),
            *_findings_of_replay(loader, gate, corrections),
        ]
        outputs.add(
            as_tables(
                lines=[with_numbers(lines, sent).select(list(LINE_COLUMNS))],
                sent=[_with_costs(sent, terms).select(list(SENT_COLUMNS))],
                moves=[moves_with_numbers(moves, sent, network.points)],
                health=[health_of(lines, network, launches)],
                faults=[faults],
                fault_summaries=[fault_summaries(faults, network.points, lines)],
                findings=[from_rows(findings.Finding, found)],
            )
        )


def _with_costs(sent: pl.DataFrame, terms: pl.DataFrame) -> pl.DataFrame:
    """Only those that are real money."""
    known = (pl.when(f"has_{name}").then(name) for name in ("shortage_cost", "holding_cost"))
    return sent.join(terms.select("series_index", "unit_cost", *known), "series_index", "left")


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
