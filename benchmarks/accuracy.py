"""The rows of the accuracy tables."""

from collections.abc import Iterator
from pathlib import Path

from builds import build, mart, write_inputs
from cases import Case
from page import Row
from scoring import Scores, backtests_of, run_mlforecast, scores, write_panel


def accuracy_row(case: Case, data: Path, folder: Path) -> Iterator[Row]:
    write_inputs(case, data, folder)
    write_panel(case, folder)
    build(case, folder)
    ours, naive = (
        scores(case, folder, backtests_of(case, mart(folder, "fct_backtests"), forecaster))
        for forecaster in ("ensemble", "naive")
    )
    others = [case.published] if case.published else []
    if case.with_mlforecast:
        _, forecasts = run_mlforecast(case, folder)
        others.append(f"mlforecast {scores(case, folder, forecasts).mase:.3f}")
    cells = [
        case.title,
        f"{ours.series:,}, {case.settings['horizon']} × {case.settings['backtest_folds']}",
        _pair(case, ours),
        _pair(case, naive) if case.by_mape else f"{naive.mase:.3f}",
        "; ".join(others),
        f"{ours.bias:+.1%}",
        f"{ours.coverage:.0%}",
    ]
    yield Row("mape" if case.by_mape else "mase", cells)


def _pair(case: Case, found: Scores) -> str:
    if case.by_mape:
        return f"{found.mape:.3f} / {found.rmse:.1f}"
    return f"{found.mase:.3f} / {found.quantile_loss:.3f}"
