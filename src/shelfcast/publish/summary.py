"""The few lines that end a build."""

from collections.abc import Iterator

from shelfcast.orders.sent.states import ON_ITS_WAY
from shelfcast.publish import workbook
from shelfcast.publish.age import age_of_sales
from shelfcast.publish.headline import headline_scores
from shelfcast.publish.holds import finding_line, how_to_accept
from shelfcast.publish.marts import Marts
from shelfcast.settings import Settings


def summary(marts: Marts, settings: Settings) -> Iterator[str]:
    findings = marts.rows(
        "from {fct_data_health} where severity != 'info' order by severity, finding"
    )
    standing = [
        row["finding"] for row in findings if row["severity"] == "warning" and not row["is_new"]
    ]
    findings = [row for row in findings if row["finding"] not in standing]
    yield from (
        finding_line(row) for row in findings if row["is_fault"] or row["severity"] == "error"
    )
    if errors := [row for row in findings if row["severity"] == "error"]:
        yield how_to_accept(errors)
    [span] = marts.rows("""
        select count(distinct series_id) as series, min(period_start) as first, max(period_start) as last
        from {fct_forecasts}
    """)
    subject = f"{settings.measure} for {span['series']:,} series"
    demo = " of the synthetic demo" if settings.is_demo else ""
    if span["series"]:
        yield f"Shelfcast forecast {subject}{demo}, by {settings.period_word}, from {span['first']} to {span['last']}."
    else:
        yield "Shelfcast forecast nothing: min_history and still_trading_only leave no series."
    if age := age_of_sales(marts):
        yield age
    if best := headline_scores(marts):
        yield (
            f"In backtests the ensemble missed by {best['wape']:.1%} of sales (naive: {best['naive_wape']:.1%}), "
            f"and its 80% interval held {best['coverage_80']:.0%} of actuals."
        )
        if best["swamping"]:
            yield f"Warning: {best['swamping']}"
    else:
        yield "No backtest had sales to compare with, so its accuracy is not known."
    yield from _orders(marts, settings)
    yield from (
        finding_line(row)
        for row in findings
        if not row["is_fault"] and row["severity"] == "warning"
    )
    if standing:
        counted = "1 warning stands" if len(standing) == 1 else f"{len(standing)} warnings stand"
        yield f"{counted} from last time: {', '.join(standing)}. See fct_data_health."
    if alerts := marts.rows("select distinct series_id from {fct_alerts}"):
        yield f"Warning: The forecasts of {len(alerts):,} series missed by more than in backtests. See fct_alerts."
    if settings.publish_connection:
        yield f"The marts are also in the schema {settings.marts_schema} of {settings.publish_connection}."
    yield (
        f"Query {settings.marts_schema}.fct_forecasts and {settings.marts_schema}.fct_leaderboard, or open "
        f"{settings.publish_dir}/report.html. BI tools read {settings.publish_dir}/shelfcast.duckdb."
    )


def _orders(marts: Marts, settings: Settings) -> Iterator[str]:
    [bought] = marts.rows(
        "select sum(line_count) as lines, sum(order_units) as units from {fct_supplier_orders}"
    )
    [series] = marts.rows("""
        select sum(transfer_quantity) as sent, count_if(transfer_quantity > 0) as transfers,
            count(withheld_for) + (select count(withheld_for) from {fct_warehouse_orders}) as withheld
        from {fct_order_recommendations}
    """)
    if bought["lines"]:
        yield (
            f"It recommends ordering {bought['units']:,.0f} units for {bought['lines']:,} series. "
            f"They are in {settings.publish_dir}/{workbook.FILE}, by supplier."
        )
    [sent] = marts.rows(
        f"select count(distinct order_number) as count from {{fct_sent_orders}} where state in {ON_ITS_WAY}"
    )
    if sent["count"]:
        counted = "1 sent order is" if sent["count"] == 1 else f"{sent['count']:,} sent orders are"
        yield f"{counted} still to come. See fct_sent_orders."
    if series["transfers"]:
        yield f"Warehouses should send their stores {series['sent']:,.0f} units for {series['transfers']:,} series."
    [moved] = marts.rows(
        "select sum(units) as units, count(distinct order_number) as lists from {fct_store_transfers}"
    )
    if moved["lists"]:
        yield f"Stores should send each other {moved['units']:,.0f} units first. See {settings.publish_dir}/pick_lists."
    if series["withheld"]:
        yield f"The orders of {series['withheld']:,} series are withheld, for the errors above."
