"""mlforecast at every origin, on weekly data: forecast.py FOLDER. Reads job.json and panel.parquet."""

import json
import os
import sys
import warnings
from pathlib import Path

import pandas as pd
from lightgbm import LGBMRegressor
from mlforecast import MLForecast
from mlforecast.lag_transforms import RollingMean
from mlforecast.target_transforms import LocalStandardScaler

KEYS = ["unique_id", "ds"]


def forecast(history: pd.DataFrame, plans: pd.DataFrame | None, horizon: int) -> pd.DataFrame:
    peer = MLForecast(
        {"forecast": LGBMRegressor(objective="l1", n_estimators=300, verbosity=-1)},
        freq="7D",
        lags=[1, 2, 3, 4, 52],
        lag_transforms={1: [RollingMean(size, min_samples=1) for size in (4, 13)]},
        date_features=["week"],
        target_transforms=[LocalStandardScaler()],
        num_threads=os.cpu_count(),
    )
    # The scaler divides by a series' deviation, so flat series keep their value instead.
    varies = history.groupby("unique_id")["y"].transform("std") > 0
    peer.fit(history[varies], static_features=[], dropna=False)
    learned = peer.predict(horizon, X_df=plans)
    flat = history[~varies].groupby("unique_id", as_index=False).agg(forecast=("y", "last"))
    return pd.concat([learned, flat.merge(learned[["ds"]].drop_duplicates(), how="cross")])


def main(folder: Path) -> None:
    job = json.loads((folder / "job.json").read_text())
    panel = pd.read_parquet(folder / "panel.parquet").astype({"ds": "datetime64[ns]"})
    # It takes no gaps, so an unknown period repeats the one before it.
    panel["y"] = panel.groupby("unique_id")["y"].ffill().fillna(0)
    plans = panel.drop(columns="y") if len(panel.columns) > len(KEYS) + 1 else None
    results = []
    for origin in pd.to_datetime(job["origins"]):
        found = forecast(panel[panel["ds"] <= origin], plans, job["horizon"])
        results.append(found.assign(origin=origin, forecast=found["forecast"].clip(lower=0)))
    pd.concat(results).to_parquet(folder / "peer.parquet")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(Path(sys.argv[1]))
