from dataclasses import replace

import numpy as np
import pytest
from support import backtest

from shelfcast.core import Features
from shelfcast.core.training import Folds, Group
from shelfcast.forecast.fitting import sampled
from shelfcast.forecast.fitting.fitter import ParallelFitter
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.runtime import fingerprints
from shelfcast.runtime.cache import Cache
from shelfcast.runtime.executor import LocalExecutor

ORIGINS = [120, 130, 140, 150]


@pytest.fixture
def refitted(tmp_path):
    """Runs linear as a build would, checks it against a cold run, and says which folds it fitted."""

    def run(data, origins=ORIGINS, refresh=False):
        cache = Cache(tmp_path, refresh=refresh)
        warm = backtest(
            "linear",
            data,
            origins,
            fitter=ParallelFitter(LocalExecutor(2), cache),
            explain_at=origins[-1],
        )
        cold = backtest("linear", data, origins, explain_at=origins[-1])
        for ours, theirs in zip(warm, cold, strict=True):
            np.testing.assert_equal(ours.forecast.amounts(), theirs.forecast.amounts())
            np.testing.assert_equal(ours.statistics, theirs.statistics)
        cache.tidy(list(data.panel.dates[origins]))
        return [origin for origin in origins if data.panel.dates[origin] in cache.missed]

    return run


def test_a_later_build_fits_only_its_newest_origin(shop_data, refitted):
    assert refitted(shop_data, ORIGINS[:3]) == ORIGINS[:3]
    assert refitted(shop_data, ORIGINS[1:]) == [150]
    assert refitted(shop_data, ORIGINS[1:]) == []
    assert refitted(shop_data, ORIGINS[1:], refresh=True) == ORIGINS[1:]


def test_a_restatement_refits_exactly_the_folds_that_could_see_it(shop_data, refitted):
    def restated(**changes):
        return replace(shop_data, panel=replace(shop_data.panel, **changes))

    refitted(shop_data)
    demand = shop_data.panel.demand.copy()
    demand[3, 131] += 1
    assert refitted(restated(demand=demand)) == [140, 150]
    # A plan is seen from a horizon, here two periods, before it.
    target = Features(shop_data.panel.target.names, shop_data.panel.target.values.copy())
    target.column("plan__promo")[3, 132] += 1
    assert refitted(restated(demand=demand, target=target)) == [130, 140, 150]


def test_an_event_that_only_the_future_has_refits_no_earlier_fold(shop_data, refitted):
    refitted(shop_data)
    target = shop_data.panel.target
    unconstrained = np.broadcast_to(
        np.arange(target.values.shape[1]) == 151, target.values.shape[:2]
    )
    with_fair = Features((*target.names, "event__fair"), np.dstack([target.values, unconstrained]))
    assert refitted(replace(shop_data, panel=replace(shop_data.panel, target=with_fair))) == [150]


def test_other_code_or_libraries_refit_everything(shop_data, refitted, monkeypatch):
    refitted(shop_data)
    monkeypatch.setattr(fingerprints, "installation", lambda: {"shelfcast": "another"})
    assert refitted(shop_data) == ORIGINS


def test_a_damaged_or_unfinished_file_costs_only_its_fold(shop_data, refitted, tmp_path):
    refitted(shop_data)
    first, second, *_ = sorted(tmp_path.iterdir())
    first.write_bytes(first.read_bytes()[:100])
    second.rename(second.with_suffix(".unfinished"))
    assert refitted(shop_data) == [120, 130]
    assert {path.suffix for path in tmp_path.iterdir()} == {".npz"}


@pytest.mark.parametrize("name", [name for name, entry in CATALOGUE.items() if entry.learn_path])
def test_a_later_build_uses_the_trained_learner_without_training_it(
    name, shop_data, tmp_path, monkeypatch
):
    def forecast():
        defaults = CATALOGUE[name].defaults
        light = {"trees": 3, "rows": 500, "epochs": 2}
        group = Group.of_all({key: light.get(key, value) for key, value in defaults.items()})
        data = replace(shop_data, folds=Folds([150], 150))
        [(model, _)] = sampled.train_on_sample(
            name, data, [group], LocalExecutor(1), Cache(tmp_path)
        ).values()
        return model(shop_data.history(150).take(np.arange(12)), False).mean

    trained = forecast()
    monkeypatch.setattr(sampled, "_train", lambda *_: pytest.fail("It was trained again."))
    np.testing.assert_array_equal(forecast(), trained)


def test_a_year_of_weekly_builds_keeps_a_bounded_store_and_soon_fits_one_origin(tmp_path):
    weeks, fitted = np.datetime64("2024-01-01") + 7 * np.arange(80), []
    for newest in range(28, 80):
        cache, origins = Cache(tmp_path), list(weeks[newest - 28 : newest + 1 : 4])
        for origin in origins:
            if cache.find(origin, "key") is None:
                cache.store(origin, "key", {"values": np.zeros(1)})
        cache.tidy(origins)
        fitted.append(len(cache.missed))
    assert fitted == [8] * 4 + [1] * 48
    assert len(list(tmp_path.iterdir())) == 29


def test_a_folder_that_cannot_be_written_stops_nothing(tmp_path, monkeypatch):
    said = []
    monkeypatch.setattr("shelfcast.runtime.cache.say", said.append)
    (tmp_path / "file").touch()
    cache = Cache(tmp_path / "file" / "fits")
    for key in "ab":
        cache.store(np.datetime64("2024-01-01"), key, {"values": np.zeros(1)})
    assert len(said) == 1
    assert "work_dir" in said[0]
