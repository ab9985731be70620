"""Which tests are run on which forecasters, and the families in which they are adjusted."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np
import polars as pl

from shelfcast.analysis import significance as tests
from shelfcast.core.arrays import Floats, mean_of_known
from shelfcast.core.outcomes import Outcomes

Finding = tuple[str, str | None, tests.Result]


class Comparison(NamedTuple):
    test: str
    forecaster: str
    other_forecaster: str | None
    points: int
    estimate: float
    statistic: float
    p_value: float
    statistic_if_independent: float
    adjusted_p_value: float
    verdict: str


def compare_forecasters(predicted: Mapping[str, Floats], outcomes: Outcomes) -> list[Comparison]:
    """Each forecaster's array is [origins, series, horizon], on the scored folds."""
    apart = _without_overlap(outcomes.origins, outcomes.horizon)
    names = sorted(predicted, key=lambda name: name != "ensemble")
    pairs = list(combinations(names, 2))

    def loss(name: str) -> Floats:
        return np.abs(outcomes.scaled_errors(predicted[name]))

    def by_loss(a: str, b: str) -> tests.Result:
        gaps = tests.by_period(loss(a) - loss(b), outcomes.periods)
        return tests.diebold_mariano(gaps, outcomes.horizon)

    rmsse = {
        name: np.sqrt(mean_of_known((predicted[name] - outcomes.actual) ** 2, 2))
        / outcomes.root_square_scale[..., 0]
        for name in names
    }

    def by_rmsse(a: str, b: str) -> tests.Result:
        return tests.paired_t((rmsse[a] - rmsse[b])[apart])

    def direction(name: str) -> tests.Result:
        last = outcomes.sales[:, outcomes.origins].T[..., None]
        changes = (
            (values - last)[apart].reshape(len(apart), -1)
            for values in (predicted[name], outcomes.actual)
        )
        return tests.pesaran_timmermann(*changes)

    return [
        *_judged("diebold_mariano", [(a, b, by_loss(a, b)) for a, b in pairs]),
        *_judged("paired_t", [(a, b, by_rmsse(a, b)) for a, b in pairs]),
        *_judged("pesaran_timmermann", [(name, None, direction(name)) for name in names]),
    ]


def compare_with_outside(shared: pl.DataFrame, horizon: int) -> list[Comparison]:
    """`shared` has a row for each outside forecast, with the ensemble's and the actual beside it."""
    ours, theirs = ((pl.col(c) - pl.col("actual")).abs() for c in ("ensemble_forecast", "forecast"))
    gaps = (
        shared.filter(pl.col("naive_error") > 0)
        .sort("forecaster", "period_index", "series_index")
        .group_by("forecaster", "period_index", maintain_order=True)
        .agg(gap=((ours - theirs) / pl.col("naive_error")).mean())
    )
    findings: list[Finding] = [
        ("ensemble", own["forecaster"][0], tests.diebold_mariano(own["gap"].to_numpy(), horizon))
        for own in gaps.partition_by("forecaster")
    ]
    return list(_judged("diebold_mariano_outside", findings))


def _without_overlap(origins: list[int], horizon: int) -> list[int]:
    """Folds that share periods are not separate evidence."""
    kept: list[int] = []
    for fold, origin in enumerate(origins):
        if not kept or origin >= origins[kept[-1]] + horizon:
            kept.append(fold)
    return kept


def _judged(test: str, findings: list[Finding]) -> Iterator[Comparison]:
    """Two questions, each a family: "which does the ensemble differ from?" and "which others differ?".

    Neither depends on what the forecasters are called.
    """
    of_ensemble = [each for each in findings if each[0] == "ensemble" and each[1]]
    for family in (of_ensemble, [each for each in findings if each not in of_ensemble]):
        adjusted = tests.holm(np.array([result.p_value for _, _, result in family]))
        for (a, b, result), p_value in zip(family, adjusted, strict=True):
            words = (
                (f"{a} is better", f"{b} is better") if b else ("", "calls the direction of change")
            )
            yield Comparison(
                test, a, b, *result, p_value, tests.verdict(result.estimate, p_value, *words)
            )
