"""Drops plans and signals that could teach a model nothing new."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import polars as pl

MOST_CORRELATION = 0.9
FEWEST_PAIRS = 12


class Span(NamedTuple):
    """The values that a driver takes."""

    low: float | None
    high: float | None
    has_gaps: bool


def reasons_to_drop(
    role: str,
    labels: Mapping[str, str],
    spans: Mapping[str, Span],
    sample: Callable[[], pl.DataFrame],
) -> dict[str, str]:
    """By column. `sample` gives their values by `subseries_index`, and is called only if some need comparing."""
    reasons = {
        column: reason
        for column in labels
        if (reason := uninformative(role, column, spans[column]))
    }
    rest = {
        column: name
        for column, name in labels.items()
        if column not in reasons and not is_price(column)
    }
    return reasons | (redundant(sample(), "subseries_index", rest) if len(rest) > 1 else {})


def is_price(column: str) -> bool:
    """Price and base price are close by nature, and their difference is the discount: both stay."""
    return column in ("price", "base_price")


def uninformative(role: str, column: str, span: Span) -> str | None:
    """The reason to drop a driver that is empty or constant."""
    if span.low is None:
        when = " by the first scored origin" if role == "signal" else ""
        return f"no values for any series{when}"
    # A gap in a plan counts as 0, so a plan with gaps does vary.
    is_constant = span.low == span.high and (role == "signal" or not span.has_gaps)
    return "constant" if is_constant and not is_price(column) else None


def redundant(values: pl.DataFrame, node: str, labels: Mapping[str, str]) -> dict[str, str]:
    """For each labelled column that follows an earlier kept one too closely, why it is dropped.

    Values are ranked within each node, or any two figures that grow with a store's size would look alike.
    """
    columns = pl.col(list(labels))
    ranks = values.select((columns.rank() / columns.count()).over(node))
    kept: list[str] = []
    reasons = {}
    for column in labels:
        correlations = {other: _correlation(ranks.select(column, other)) for other in kept}
        if twin := next((c for c in kept if abs(correlations[c]) > MOST_CORRELATION), None):
            reasons[column] = (
                f"Spearman correlation of {correlations[twin]:.2f} with {labels[twin]}"
            )
        else:
            kept.append(column)
    return reasons


def _correlation(pair: pl.DataFrame) -> float:
    both = pair.drop_nulls()
    return both.select(pl.corr(*pair.columns)).item() if len(both) >= FEWEST_PAIRS else 0.0
