"""Backtests variants of the forecasters, to see what is worth having."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shelfcast.analysis import significance
from shelfcast.core import Panel
from shelfcast.core.arrays import Floats, mean_of_known, ratio
from shelfcast.core.families import group_of
from shelfcast.core.training import Group, Source
from shelfcast.errors import UserError
from shelfcast.forecast.backtest.backtester import Backtester, Fitter
from shelfcast.forecast.backtest.choices import tune_groups
from shelfcast.forecast.backtest.tuning import tuned_groups
from shelfcast.forecast.backtest.tuning_groups import group_labels, groups_of
from shelfcast.forecasters.catalogue import running_forecasters
from shelfcast.runtime.progress import Progress, say

GROUPINGS = ("all", "store_type", "region", "cluster")
GROUPING_TRIALS = 5
MOST_SINGLE_SIGNALS = 12
SINGLE_SIGNAL = "signal: "


class Variant(NamedTuple):
    name: str
    compared_with: str | None
    backtester: Backtester
    groups: list[Group]


class StudyRow(NamedTuple):
    study: str
    forecaster: str
    variant: str
    compared_with: str | None
    mase: float
    wape: float
    gain: float | None
    p_value: float | None
    adjusted_p_value: float | None
    verdict: str


def run_studies(source: Source, fitter: Fitter) -> list[StudyRow]:
    settings, rows = source.settings, list[StudyRow]()
    if settings.studies and not source.folds.scored:
        say("The studies were left out: there is too little history for a scored fold.")
        return rows
    designs = {"drivers": _drivers, "grouping": _grouping, "smoothing": _smoothing}
    running = running_forecasters(settings)
    for study in dict.fromkeys(settings.studies):
        others = {"drivers": ["lstm"], "smoothing": ["ets", "linear"]}.get(study, [])
        names = ["xgboost", *(name for name in others if name in running)]
        with Progress(f"{study} study", len(names)) as progress:
            for name in names:
                variants = designs[study](name, Backtester.of(name, source, fitter), source)
                rows += _compare(study, name, variants, source)
                progress.advance()
    return rows


def _drivers(name: str, backtester: Backtester, source: Source) -> Iterator[Variant]:
    panel, labels = backtester.data.panel, backtester.data.labels

    def variant(title: str, compared_with: str | None, seen: Panel) -> Variant:
        return Variant(title, compared_with, _on(backtester, seen), _untuned(name, source))

    has_plans = any(feature.startswith("plan__") for feature in panel.target.names)
    signals = [feature.partition("__")[2] for feature in panel.origin.of("signal").names]
    yield variant("history only", None, panel.without(["plans", "signals"]))
    if has_plans:
        yield variant("plans", "history only", panel.without(["signals"]))
    if signals:
        yield variant("signals", "history only", panel.without(["plans"]))
    if has_plans and signals:
        yield variant("plans and signals", "plans", panel)
    if name == "xgboost" and 1 < len(signals) <= MOST_SINGLE_SIGNALS:
        for signal in signals:
            kept = {
                f
                for f in panel.origin.names
                if group_of(f) != "signals" or f.endswith(f"__{signal}")
            }
            alone = replace(panel, origin=panel.origin.where(kept.__contains__))
            yield variant(
                SINGLE_SIGNAL + labels[f"signal__{signal}"],
                "plans" if has_plans else "history only",
                alone,
            )


def _grouping(name: str, backtester: Backtester, source: Source) -> Iterator[Variant]:
    for by in GROUPINGS:
        try:
            groups = groups_of(name, group_labels(by, source), source)
        except UserError:
            groups = []
        if by != "all" and len(groups) < 2:
            say(
                f"The grouping study leaves out {by}, which does not split these series into 2 to 30 groups."
            )
            continue
        trials = tune_groups(
            backtester, groups, source, source.settings.tuning_trials or GROUPING_TRIALS
        )
        title = "chain-wide" if by == "all" else f"by {by}"
        yield Variant(
            title,
            None if by == "all" else "chain-wide",
            backtester,
            tuned_groups(name, groups, trials),
        )


def _smoothing(name: str, backtester: Backtester, source: Source) -> Iterator[Variant]:
    for title, compared_with in (("as sold", None), ("smoothed", "as sold")):
        demand = source.demand(
            on_subseries=backtester.entry.on_subseries, smoothed=title == "smoothed"
        )
        yield Variant(
            title, compared_with, backtester.with_panel(demand=demand), _untuned(name, source)
        )


def _on(backtester: Backtester, panel: Panel) -> Backtester:
    return replace(backtester, data=replace(backtester.data, panel=panel))


def _untuned(name: str, source: Source) -> list[Group]:
    return tuned_groups(name, groups_of(name, ["all"], source), [])


def _compare(study: str, name: str, variants: Iterator[Variant], source: Source) -> list[StudyRow]:
    outcomes = replace(source.outcomes, origins=source.folds.scored)
    losses: dict[str, Floats] = {}
    rows, p_values = [], []
    for title, compared_with, backtester, groups in variants:
        medians = backtester.medians(groups, outcomes.origins)
        losses[title] = np.abs(outcomes.scaled_errors(medians))
        misses = np.abs(medians - outcomes.actual)
        wape = ratio(np.nansum(misses), np.abs(outcomes.actual[np.isfinite(misses)]).sum())
        before = losses[compared_with or title]
        mase, earlier = (
            mean_of_known(each.ravel().astype(float), 0) for each in (losses[title], before)
        )
        test = significance.diebold_mariano(
            significance.by_period(losses[title] - before, outcomes.periods), outcomes.horizon
        )
        p_values.append(test.p_value if compared_with else np.nan)
        gain = float(1 - ratio(mase, earlier)) if compared_with else None
        rows.append(
            StudyRow(
                study,
                name,
                title,
                compared_with,
                float(mase),
                float(wape),
                gain,
                p_values[-1],
                None,
                "baseline",
            )
        )
    # The single signals are a family of their own, or they would drown the main comparisons.
    adjusted = np.array(p_values)
    is_single = np.array([row.variant.startswith(SINGLE_SIGNAL) for row in rows])
    for family in (is_single, ~is_single):
        adjusted[family] = significance.holm(adjusted[family])
    return [
        row._replace(
            adjusted_p_value=p, verdict=significance.verdict(row.gain, p, "hurts", "helps")
        )
        if row.gain is not None
        else row
        for row, p in zip(rows, adjusted, strict=True)
    ]
