"""A pretrained Chronos model, which forecasts each series without being fitted to it."""

from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import xxhash

from shelfcast.core import Forecast, Panel
from shelfcast.core.arrays import SEED, Floats, ratio
from shelfcast.core.forecast import MEDIAN, PROBABILITIES
from shelfcast.errors import UserError
from shelfcast.forecasters.entry import Entry, Text
from shelfcast.forecasters.protocol import Params
from shelfcast.forecasters.shared.parameters import Parameter, count
from shelfcast.forecasters.shared.regressors import Series, only_series

#: What a model is made of. No pickle is fetched or read, as loading one could run anything.
MODEL_FILES = ["*.json", "*.safetensors"]
HUB_WAIT_S = 30

FORECASTERS = {
    "chronos": Entry(
        "chronos:forecast",
        {"model": Text("amazon/chronos-2"), "context": count(1024), "covariates": Parameter(6)},
        library="chronos",
        distribution="chronos-forecasting",
        feature_groups=("plans", "events"),
        uses_level=False,
        per_series=True,
        parallelism="processes",
        prior_weight=0.1,
        resources_path="chronos:find_weights",
        is_in_all=False,
    ),
}


def find_weights(params: Params) -> Params:
    """Their `revision`: the commit of a hub's model, or a digest of a folder's files."""
    model = params["model"]
    folder = _folder_of(model, revision=None)
    files = sorted(file for pattern in MODEL_FILES for file in folder.glob(pattern))
    if {file.suffix for file in files} != {".json", ".safetensors"}:
        raise UserError(
            f"Forecaster chronos finds no config.json and safetensors weights in {model!r}. "
            "Set forecaster_params.chronos.model to a Chronos model."
        )
    if not _is_local(model):
        return {"revision": folder.name}
    digest = xxhash.xxh3_128()
    for file in files:
        digest.update(file.read_bytes())
    return {"revision": digest.hexdigest()}


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    import torch
    from chronos import ChronosBoltPipeline, ChronosPipeline

    pipeline = _pipeline(params["model"], params.get("revision"))
    series = only_series(history.until(history.periods - 1, params["context"]))
    sales = torch.tensor(series.history.demand[0])
    takes_plans = not isinstance(pipeline, ChronosPipeline | ChronosBoltPipeline)
    task = {"target": sales, **_covariates(series, params["covariates"])} if takes_plans else sales

    levels = list(getattr(pipeline, "quantiles", PROBABILITIES))
    torch.manual_seed(SEED)  # the first Chronos models draw samples
    [found], _ = pipeline.predict_quantiles([task], history.horizon, quantile_levels=levels)
    by_step = np.sort(found.numpy().reshape(history.horizon, len(levels))).clip(0)
    mean, quantiles = distribution_of(by_step, np.array(levels))
    return Forecast(mean[None], quantiles[None, :, MEDIAN], quantiles=quantiles[None])


def distribution_of(given: Floats, levels: Floats) -> tuple[Floats, Floats]:
    """The mean and Shelfcast's quantiles, from a model's [steps, levels]. What it calls its mean is its median."""
    # Each end is carried on in a straight line, to the levels 0 and 1.
    slopes = np.diff(given) / np.diff(levels)
    lowest = np.maximum(given[:, 0] - slopes[:, 0] * levels[0], 0)
    highest = given[:, -1] + slopes[:, -1] * (1 - levels[-1])
    curves, every_level = np.column_stack([lowest, given, highest]), np.array([0, *levels, 1])
    quantiles = np.array([np.interp(PROBABILITIES, every_level, curve) for curve in curves])
    return np.asarray(np.trapezoid(curves, every_level)), quantiles


def _covariates(series: Series, most: int) -> dict[str, dict[str, Floats]]:
    """Each costs as much as the series itself, so it gets those that have moved most with its sales."""
    plans, periods = series.regressors.of("plan", "event", "opening"), len(series.logged)
    past, swings = plans.values[:periods], np.nan_to_num(series.logged - np.nanmean(series.logged))
    strength = ratio(np.abs(swings @ past), np.linalg.norm(past, axis=0), 0)
    chosen = [plans.names[column] for column in np.argsort(-strength, kind="stable")[:most]]
    return {
        "past_covariates": {name: plans.column(name)[:periods] for name in chosen},
        "future_covariates": {name: plans.column(name)[periods:] for name in chosen},
    }


@lru_cache(maxsize=1)
def _pipeline(model: str, revision: str | None) -> Any:
    import torch
    from chronos import BaseChronosPipeline
    from transformers.utils import logging

    torch.set_num_threads(1)  # sums in one order, so forecasts repeat exactly
    logging.disable_progress_bar()
    return BaseChronosPipeline.from_pretrained(
        str(_folder_of(model, revision)), device_map="cpu", use_safetensors=True
    )


def _is_local(model: str) -> bool:
    return Path(model).expanduser().is_dir()


def _folder_of(model: str, revision: str | None) -> Path:
    """The hub is asked only for what the cache lacks, so a model stays as it was first fetched."""
    if _is_local(model):
        return Path(model).expanduser()
    from huggingface_hub import get_session, snapshot_download
    from huggingface_hub.utils import disable_progress_bars

    fetch = partial(snapshot_download, model, revision=revision, allow_patterns=MODEL_FILES)
    # The client has many kinds of failure, and their text may hold an address's password.
    with suppress(Exception):
        return Path(fetch(local_files_only=True))
    try:
        get_session().event_hooks["request"].append(_limit_silence)
        with disable_progress_bars():
            return Path(fetch())
    except Exception as failure:
        raise UserError(
            f"Forecaster chronos cannot get the model {model!r}: it is not a folder, it is not in this "
            f"machine's cache, and the Hugging Face hub did not give it ({type(failure).__name__}). Check the name "
            "and build once with a network, or set forecaster_params.chronos.model to a folder that holds it."
        ) from None


def _limit_silence(request: Any) -> None:
    """The client sends some requests with no time limit."""
    limits = request.extensions["timeout"]
    request.extensions["timeout"] = {step: limit or HUB_WAIT_S for step, limit in limits.items()}
