"""Runs one peer at every origin: forecast.py PEER FOLDER. Reads job.json and panel.parquet."""

import json
import os
import sys
from pathlib import Path

import pandas as pd

KEYS = ["unique_id", "ds"]


def auto_ets(history: pd.DataFrame, future: pd.DataFrame, job: dict) -> pd.DataFrame:
    from statsforecast import StatsForecast
    from statsforecast.models import AutoETS, Naive

    model = AutoETS(season_length=7 if job["days"] == 1 else 52, alias="forecast")
    peer = StatsForecast(
        [model], freq=f"{job['days']}D", n_jobs=os.cpu_count(), fallback_model=Naive()
    )
    return peer.forecast(df=history[[*KEYS, "y"]], h=job["horizon"])


def light_gbm(history: pd.DataFrame, future: pd.DataFrame, job: dict) -> pd.DataFrame:
    from lightgbm import LGBMRegressor
    from mlforecast import MLForecast
    from mlforecast.lag_transforms import RollingMean
    from mlforecast.target_transforms import LocalStandardScaler

    is_daily = job["days"] == 1
    peer = MLForecast(
        {"forecast": LGBMRegressor(objective="l1", n_estimators=300, verbosity=-1)},
        freq=f"{job['days']}D",
        lags=[1, 2, 3, 7, 14, 364] if is_daily else [1, 2, 3, 4, 52],
        lag_transforms={
            1: [RollingMean(size * (7 if is_daily else 1), min_samples=1) for size in (4, 13)]
        },
        date_features=["week", "dayofweek", "day"] if is_daily else ["week"],
        target_transforms=[LocalStandardScaler()],
        num_threads=os.cpu_count(),
    )
    # The scaler divides by a series' deviation, so flat series keep their value instead.
    varies = history.groupby("unique_id")["y"].transform("std") > 0
    peer.fit(history[varies], static_features=[], dropna=False)
    plans = future.drop(columns="y")
    learned = peer.predict(job["horizon"], X_df=plans if len(plans.columns) > len(KEYS) else None)
    flat = history[~varies].groupby("unique_id", as_index=False).agg(forecast=("y", "last"))
    return pd.concat([learned, future[KEYS].merge(flat)])


def main(peer: str, folder: Path) -> None:
    job = json.loads((folder / "job.json").read_text())
    panel = pd.read_parquet(folder / "panel.parquet").astype({"ds": "datetime64[ns]"})
    if job["sample"]:
        chosen = panel["unique_id"].drop_duplicates().sample(job["sample"], random_state=0)
        panel = panel[panel["unique_id"].isin(chosen)]
    # Neither peer takes gaps, so an unknown period repeats the one before it.
    panel["y"] = panel.groupby("unique_id")["y"].ffill().fillna(0)
    forecast, results = {"statsforecast": auto_ets, "mlforecast": light_gbm}[peer], []
    for origin in pd.to_datetime(job["origins"]):
        found = forecast(panel[panel["ds"] <= origin], panel[panel["ds"] > origin], job)
        results.append(found.assign(origin=origin, forecast=found["forecast"].clip(lower=0)))
    pd.concat(results).to_parquet(folder / f"{peer}.parquet")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
