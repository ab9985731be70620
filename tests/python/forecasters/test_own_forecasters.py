import importlib
import sys

import pytest

from shelfcast.core.training import Group
from shelfcast.forecast.backtest.backtester import Backtester
from shelfcast.forecast.fitting.fitter import ParallelFitter
from shelfcast.forecasters.own import OwnEntry
from shelfcast.runtime.cache import Cache
from shelfcast.runtime.executor import LocalExecutor

HEAD = "import numpy as np\nfrom shelfcast.core import Forecast\n"
FLAT = """
def flat(history, params, explain):
    from our_helpers import UNITS
    units = np.full((len(history), history.horizon), UNITS)
    return Forecast(units, units, quantiles=units[..., None] + np.arange(11)[::-1])
"""


@pytest.fixture
def run(tmp_path, monkeypatch, shop_data):
    """Writes the files in the project's folder, and backtests ours:flat as a new build would."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def backtest(**files):
        for name, text in files.items():
            (tmp_path / f"{name}.py").write_text(HEAD + text)
        for name in ("ours", "our_helpers"):
            sys.modules.pop(name, None)
        importlib.invalidate_caches()
        entry, kept = OwnEntry("ours:flat"), Cache(tmp_path / "fits")
        assert entry.absence() is None
        backtester = Backtester(
            "flat", entry, shop_data, fitter=ParallelFitter(LocalExecutor(1), kept)
        )
        [fold] = backtester.run([Group.of_all({})], [100])
        return fold, bool(kept.missed)

    return backtest


def test_its_fits_are_kept_until_its_code_or_what_that_imports_changes(run):
    def first_cell(**files):
        fold, was_fitted = run(**files)
        return fold.forecast.mean[0, 0], fold.forecast.quantiles[0, 0, -1], was_fitted

    assert first_cell(ours=FLAT, our_helpers="UNITS = 7") == (7, 17, True)
    assert first_cell(unrelated="UNITS = 1") == (7, 17, False)
    assert first_cell(our_helpers="UNITS = 8") == (8, 18, True)
    assert first_cell(ours=FLAT.replace("), UNITS", "), 2 * UNITS")) == (16, 26, True)


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        (
            "def flat(*_):\n    return 1 / 0",
            "ZeroDivisionError: division by zero (ours.py, line 4)",
        ),
        (
            "def flat(*_): raise SystemExit('no licence')",
            "SystemExit: no licence (ours.py, line 3)",
        ),
        ("import not_installed", "No module named 'not_installed' (ours.py, line 3)"),
        ("def flat(:", "(ours.py, line 3)"),
        ("def flat(history): pass", "takes 1 positional argument but 3 were given"),
        ("def flat(*_): return np.ones(3)", "it returned ndarray, and not Forecast"),
        (
            "def flat(*_): return Forecast(np.ones(2), None)",
            "the shape of its mean is (2,), and not (12, 2)",
        ),
        (
            "def flat(*_): return Forecast(*np.full((2, 12, 2), 'x'))",
            "could not convert string to float",
        ),
    ],
)
def test_whatever_goes_wrong_in_it_is_named_and_falls_back(run, shop_data, code, reason):
    fold, _ = run(ours=code)
    [record] = fold.log
    assert record.status == "fallback"
    assert reason in record.reason
    assert fold.forecast.mean[0] == pytest.approx([shop_data.panel.demand[0, 88:101].mean()] * 2)
