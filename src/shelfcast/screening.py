"""Drops plans and signals that could teach a model nothing new."""

from collections.abc import Sequence

import pandas as pd

MOST_CORRELATION = 0.9
FEWEST_PAIRS = 12


def redundant(
    values: pd.DataFrame, nodes: "pd.Series[int]", labels: Sequence[str]
) -> dict[str, str]:
    """For each column that follows an earlier kept one too closely, the reason to drop it.

    Values are ranked within each node, or any two figures that grow with a store's size would look alike.
    """
    correlations = values.groupby(nodes).rank(pct=True).corr(min_periods=FEWEST_PAIRS).to_numpy()
    kept: list[int] = []
    reasons = {}
    for index, column in enumerate(values.columns):
        twin = next(
            (other for other in kept if abs(correlations[index, other]) > MOST_CORRELATION), None
        )
        if twin is None:
            kept.append(index)
        else:
            reasons[column] = (
                f"Spearman correlation of {correlations[index, twin]:.2f} with {labels[twin]}"
            )
    return reasons
