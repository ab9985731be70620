"""Findings about the service that the recommended orders reached when they were replayed."""

from collections.abc import Iterator

import numpy as np
import polars as pl
from scipy.special import bdtrc

from shelfcast.orders.findings.finding import Finding, of_series

#: A gap between the service asked for and reached is told if it is this wide, and two standard errors.
LEAST_GAP = 0.03
#: A correction is told from these sizes.
LEAST_BIAS, LEAST_WIDENING = 0.01, 0.1
#: A series is named if chance alone would give so many stock-outs less often than this.
LEAST_CHANCE = 0.005


def of_replay(
    results: pl.DataFrame, corrections: pl.DataFrame, periods: range
) -> Iterator[Finding]:
    """`results` are those of the ensemble's recommended orders over `periods`, for the series whose sales are sound."""
    judged = results.drop_nulls("service_level").filter(pl.col("cycle_count") > 0)
    yield from _of_service_levels(judged)
    yield from _of_series(judged, periods)
    if len(corrections):
        bias, spread = corrections.select(
            pl.max("bias") - 1, (pl.col("spread") * pl.col("stretch").replace(0, None)).median() - 1
        ).row()
        if abs(bias) >= LEAST_BIAS or abs(spread) >= LEAST_WIDENING:
            yield Finding(
                "orders_corrected",
                f"demand {bias:+.0%}, and its usual spread {spread:+.0%}",
                len(corrections),
            )


def _of_service_levels(judged: pl.DataFrame) -> Iterator[Finding]:
    cycles = pl.col("cycle_count")
    by_level = judged.group_by(pl.col("service_level").round(3)).agg(
        pl.len(),
        cycles.sum(),
        reached=(pl.col("cycle_service_level") * cycles).sum() / cycles.sum(),
    )
    for asked, series_count, cycle_count, reached in by_level.rows():
        if abs(reached - asked) > max(LEAST_GAP, 2 * np.sqrt(asked * (1 - asked) / cycle_count)):
            finding = "service_level_missed" if reached < asked else "service_level_exceeded"
            yield Finding(finding, f"asked for {asked:.0%}, reached {reached:.0%}", series_count)


def _of_series(judged: pl.DataFrame, periods: range) -> Iterator[Finding]:
    short = judged.filter(pl.col("cycle_service_level") < pl.col("service_level"))
    for series, asked, reached, cycles in short.select(
        "series_index", "service_level", "cycle_service_level", pl.col("cycle_count").cast(pl.Int64)
    ).rows():
        stockouts = round(cycles * (1 - reached))
        if (
            bdtrc(stockouts - 1, cycles, 1 - asked) < LEAST_CHANCE
        ):  # the binomial chance of at least that many
            reason = (
                f"Replayed, its orders ran out in {stockouts} of {cycles} cycles, where a service level of "
                f"{asked:.0%} was asked for."
            )
            yield of_series("short_of_service", series, reason, periods)
