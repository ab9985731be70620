"""The pretrained forecaster, on the smallest published model and on a tiny Chronos-2 with random weights."""

import os
import re
import socket
import subprocess
import sys
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
from scipy import stats
from support import QUICK, Project, make_settings, panel_of, steady_sales

from shelfcast.core import LEVELS, Features
from shelfcast.core.forecast import PROBABILITIES
from shelfcast.errors import UserError
from shelfcast.forecasters.catalogue import CATALOGUE, running_forecasters
from shelfcast.forecasters.chronos import distribution_of
from shelfcast.steps.preflight import check

CHRONOS, SMALLEST = CATALOGUE["chronos"], "amazon/chronos-bolt-tiny"
pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("chronos"),
    pytest.mark.skipif(not CHRONOS.is_installed, reason="make pretrained installs it"),
]


def save_tiny_model(folder, seed):
    import torch
    from chronos.chronos2 import Chronos2Model
    from chronos.chronos2.config import Chronos2CoreConfig

    torch.manual_seed(seed)
    patches = {"input_patch_size": 8, "output_patch_size": 8, "input_patch_stride": 8}
    patches["use_reg_token"] = True
    config = Chronos2CoreConfig(
        d_model=16, d_kv=8, d_ff=16, num_layers=1, num_heads=2, initializer_factor=1.0,
        chronos_config={"context_length": 256, "quantiles": [k / 10 for k in range(1, 10)], **patches},
        chronos_pipeline_class="Chronos2Pipeline",
    )  # fmt: skip
    Chronos2Model(config).save_pretrained(folder)
    return CHRONOS.with_resources({**CHRONOS.defaults, "model": str(folder)})


def test_it_runs_only_when_named():
    assert "chronos" not in running_forecasters(make_settings(forecasters="all"))
    assert "chronos" in running_forecasters(make_settings(forecasters=["all", "chronos"]))


def test_the_mean_is_that_of_the_whole_distribution():
    levels, skewed = np.array([0.01, *np.arange(1, 20) / 20, 0.99]), stats.gamma(2, scale=5)
    [mean], [quantiles] = distribution_of(skewed.ppf(levels)[None], levels)
    assert mean == pytest.approx(skewed.mean(), rel=0.01)
    assert quantiles == pytest.approx(skewed.ppf(PROBABILITIES))


def test_plans_reach_the_model_and_new_weights_are_a_new_revision(tmp_path):
    params = save_tiny_model(tmp_path, seed=0)
    promo = (np.arange(64) % 5 == 0) * 1.0
    history = panel_of(100 + 50 * promo[None, :60], "week", 4)

    def mean_with(plan):
        planned = replace(history, target=Features(("plan__promo",), plan[None, :, None]))
        return CHRONOS.forecast(params, planned, False).mean

    assert (mean_with(promo) == mean_with(promo)).all()
    assert (mean_with(promo) != mean_with(np.r_[promo[:60], 0, 1, 1, 1])).any()
    assert save_tiny_model(tmp_path, seed=0)["revision"] == params["revision"]
    assert save_tiny_model(tmp_path, seed=1)["revision"] != params["revision"]


def test_a_folder_without_a_model_stops_the_build(tmp_path):
    params = {"chronos": {"model": str(tmp_path)}}
    with pytest.raises(UserError, match=r"finds no config\.json and safetensors weights in"):
        check(make_settings(forecasters=["chronos"], forecaster_params=params))


def checked(**environment):
    settings = {"forecasters": "chronos", "forecaster_params": {"chronos": {"model": SMALLEST}}}
    code = (
        "from shelfcast.settings import parse_settings; from shelfcast.steps.preflight import check;"
        "from shelfcast.forecasters import chronos; chronos.HUB_WAIT_S = 1;"
        f"check(parse_settings({settings}))"
    )
    return subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=90,
    )


@pytest.mark.parametrize("trouble", ["a silent hub", "a proxy that refuses"])
def test_without_the_hub_it_needs_the_cache_and_says_so(tmp_path, trouble):
    CHRONOS.with_resources({"model": SMALLEST})
    with (
        socket.create_server(("127.0.0.1", 0)) as silent,
        HTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as proxy,
    ):
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        hub = f"127.0.0.1:{silent.getsockname()[1]}"
        network = {"HF_ENDPOINT": f"http://{hub}"}
        if trouble == "a proxy that refuses":
            network = {
                "HF_ENDPOINT": f"https://{hub}",
                "https_proxy": f"http://127.0.0.1:{proxy.server_port}",
            }
        assert checked(**network).returncode == 0
        said = checked(**network, HF_HUB_CACHE=str(tmp_path)).stderr
        proxy.shutdown()
    assert f"UserError: Forecaster chronos cannot get the model '{SMALLEST}'" in said


def test_a_build_gives_it_the_biggest_series_and_a_weight_and_keeps_its_fits(tmp_path):
    project = Project(tmp_path)
    sales = steady_sales("2023-01-02", "2023-06-25", stores=("A", "B", "small"))
    by_weekday = 150 + 50 * np.sin(sales["date"].dt.day_of_week * 2 * np.pi / 7)
    noise = np.random.default_rng(0).normal(1, 0.03, len(sales))
    size = np.where(sales["store_id"] == "small", 0.1, 1)
    project.write("sales.csv", sales.assign(units=(by_weekday * noise * size).round()))
    settings = QUICK | {
        "grain": "day",
        "horizon": 7,
        "forecasters": ["chronos"],
        "forecaster_params": {"chronos": {"model": SMALLEST}},
        "max_series_per_forecaster": 2,
        "workers": 1,  # each would import PyTorch
    }
    project.build_marts("fct_candidate_forecasts", "fct_ensemble_weights", **settings)

    found = project.frame(
        "from marts.fct_candidate_forecasts where forecaster = 'chronos' order by store_id, horizon"
    )
    assert set(found["store_id"]) == {"A", "B"}
    assert list(found["forecast"]) == pytest.approx(
        [150, 189, 199, 172, 128, 101, 111] * 2, rel=0.1
    )
    assert (np.diff(found[list(LEVELS)]) > 0).all()
    assert (
        project.value("""
        select forecast_weight from marts.fct_ensemble_weights where forecaster = 'chronos' and fold_role = 'final'
    """)
        > 0.8
    )
    project.build("--select", "forecast", **settings)
    assert re.search(r"chronos[\w, ]*: reused 4 of 4 folds", project.log)
