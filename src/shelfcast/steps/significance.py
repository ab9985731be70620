"""Runs the significance tests on the scored folds."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast import significance as tests
from shelfcast.panel import mean_of_known
from shelfcast.steps.tables import arrays, from_rows
from shelfcast.steps.training_set import Warehouse

Finding = tuple[str, str | None, tests.Result]


class TestRow(NamedTuple):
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


def significance_tests(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    outside: DuckDBPyRelation,
) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    names, (cube,) = warehouse.forecasts(forecasts, "forecast")
    scored = warehouse.folds.scored
    outcomes = replace(warehouse.outcomes, origins=scored)
    predicted = (
        dict(zip(names, cube[:, np.isin(warehouse.folds.origins, scored)], strict=True))
        if scored
        else {}
    )
    apart = _without_overlap(scored, outcomes.horizon)
    names = sorted(predicted, key=lambda name: name != "ensemble")

    def losses(a: str, b: str) -> tests.Result:
        gaps = np.abs(outcomes.scaled_errors(predicted[a])) - np.abs(
            outcomes.scaled_errors(predicted[b])
        )
        return tests.diebold_mariano(tests.by_period(gaps, outcomes.periods), outcomes.horizon)

    rmsse = {
        name: np.sqrt(mean_of_known((predicted[name] - outcomes.actual) ** 2, 2))
        / outcomes.root_square_scale[..., 0]
        for name in names
    }

    def direction(name: str) -> tests.Result:
        last = outcomes.sales[:, scored].T[..., None]
        changes = (
            (values - last)[apart].reshape(len(apart), -1)
            for values in (predicted[name], outcomes.actual)
        )
        return tests.pesaran_timmermann(*changes)

    pairs = list(combinations(names, 2))
    rows = [
        *_judged("diebold_mariano", [(a, b, losses(a, b)) for a, b in pairs]),
        *_judged(
            "paired_t", [(a, b, tests.paired_t((rmsse[a] - rmsse[b])[apart])) for a, b in pairs]
        ),
        *_judged("pesaran_timmermann", [(name, None, direction(name)) for name in names]),
        *_judged("diebold_mariano_outside", list(_against_outside(outside, outcomes.horizon))),
    ]
    return from_rows(TestRow, rows)


def _without_overlap(origins: list[int], horizon: int) -> list[int]:
    """Folds that share periods are not separate evidence."""
    kept: list[int] = []
    for fold, origin in enumerate(origins):
        if not kept or origin >= origins[kept[-1]] + horizon:
            kept.append(fold)
    return kept


def _against_outside(shared: DuckDBPyRelation, horizon: int) -> Iterator[Finding]:
    gap = "avg((abs(ensemble_forecast - actual) - abs(forecast - actual)) / nullif(naive_error, 0))"
    rows = arrays(
        shared.aggregate(f"forecaster, period_index, {gap} as gap")
        .filter("gap is not null")
        .order("1, 2")
    )
    for name in np.unique(rows["forecaster"]):
        yield (
            "ensemble",
            name,
            tests.diebold_mariano(rows["gap"][rows["forecaster"] == name], horizon),
        )


def _judged(test: str, findings: list[Finding]) -> Iterator[TestRow]:
    """Each forecaster's comparisons are one family: "which of the others does it differ from?"."""
    for name in dict.fromkeys(a if b else None for a, b, _ in findings):
        family = [finding for finding in findings if name in (None, finding[0])]
        adjusted = tests.holm(np.array([result.p_value for _, _, result in family]))
        for (a, b, result), p_value in zip(family, adjusted, strict=True):
            words = (
                (f"{a} is better", f"{b} is better") if b else ("", "calls the direction of change")
            )
            yield TestRow(
                test, a, b, *result, p_value, tests.verdict(result.estimate, p_value, *words)
            )
