"""One LSTM over all series: a window of history in, the whole horizon out."""

from collections.abc import Callable
from math import ceil

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Floats, Ints
from shelfcast.core.families import about
from shelfcast.forecasters.entry import Entry
from shelfcast.forecasters.protocol import SEED, Forecast, Params
from shelfcast.forecasters.shared.parameters import Parameter, count, positive
from shelfcast.forecasters.shared.rows import Rows, features
from shelfcast.forecasters.shared.transform import MOST_ABOVE_FIT, from_log, standardiser, to_log

SHORTEST_WINDOW = {"day": 21, "week": 10, "month": 12}
CYCLES = ("_sine", "_cosine")
FEWEST_WINDOWS = 10
MOST_CELLS = 100_000
NEWEST_SHARE = 0.1

PARAMETERS = {
    "layers": count(1, 1, 3, most=3),
    "units": count(24, 8, 64),
    "dropout": Parameter(0.1, (0.0, 0.4), (0, 0.9)),
    "learning_rate": positive(0.01, 0.002, 0.02),
    "epochs": count(20),
    "windows": count(8_000),
}
FORECASTERS = {
    "lstm": Entry(
        "lstm:forecast",
        PARAMETERS,
        library="tensorflow",
        parallelism="none",
        reads_blanks=True,
        prior_weight=0.1,
    ),
}


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    predict, to_mean = fit(history, params, with_features=True)
    nodes = np.flatnonzero(history.level[:, -1] > 0)
    logged = np.zeros((len(history), history.horizon))
    logged[nodes] = predict(nodes, np.full(len(nodes), history.periods - 1))
    level = np.nan_to_num(history.level[:, -1:])
    return Forecast(from_log(logged + to_mean, level), from_log(logged, level))


def fit(
    history: Panel, params: Params, *, with_features: bool
) -> tuple[Callable[[Ints, Ints], Floats], float]:
    """A function from nodes and origins to logged forecasts, and the shift from median to mean."""
    from shelfcast.forecasters.shared import network

    nodes, origins = np.nonzero((history.level[:, :-1] > 0) & np.isfinite(history.demand[:, 1:]))
    if len(nodes) < FEWEST_WINDOWS:
        raise ValueError(f"only {len(nodes)} windows to learn from")
    budget = min(params["windows"], MOST_CELLS // history.horizon)
    chosen = np.random.default_rng(SEED).permutation(len(nodes))[:budget]
    chosen = chosen[np.argsort(origins[chosen], kind="stable")]
    nodes, origins = nodes[chosen], origins[chosen]
    ahead = _ahead(history, nodes, origins, with_features)
    scale = standardiser(ahead)
    target = _logged(history, nodes, origins, np.arange(1, history.horizon + 1))
    seen = network.Examples(_past(history, nodes, origins), scale(ahead), target)
    split = int(len(nodes) * (1 - NEWEST_SHARE))
    older, newest = (
        network.Examples(*(part[rows] for part in seen))
        for rows in (slice(split), slice(split, None))
    )
    trained = network.train(older, newest, params)

    def predict(nodes: Ints, origins: Ints) -> Floats:
        return trained(
            _past(history, nodes, origins), scale(_ahead(history, nodes, origins, with_features))
        )

    known = np.isfinite(target)
    fitted = trained(seen.past, seen.ahead)[known]
    sold = np.exp(np.minimum(target[known], fitted + MOST_ABOVE_FIT))
    return predict, float(np.log(sold.sum() / np.exp(fitted).sum()))


def _logged(history: Panel, nodes: Ints, origins: Ints, offsets: Ints) -> Floats:
    periods = origins[:, None] + offsets
    demand = history.demand[nodes[:, None], periods.clip(0, history.periods - 1)]
    demand = np.where((periods >= 0) & (periods < history.periods), demand, np.nan)
    return to_log(demand, history.level[nodes, origins][:, None])


def _past(history: Panel, nodes: Ints, origins: Ints) -> Floats:
    window = max(ceil(1.25 * history.horizon), SHORTEST_WINDOW[history.grain])
    logged = _logged(history, nodes, origins, np.arange(1 - window, 1))
    return np.stack([np.nan_to_num(logged), np.isnan(logged)], axis=-1, dtype=np.float32)


def _ahead(history: Panel, nodes: Ints, origins: Ints, with_features: bool) -> Floats:
    horizon = history.horizon
    steps = np.tile(np.arange(1, horizon + 1), len(nodes))
    known = features(history, Rows(nodes.repeat(horizon), origins.repeat(horizon), steps))
    if with_features:
        known = known.where(lambda name: about(name).for_lstm or name.endswith(CYCLES))
    else:
        known = known.of("horizon", "last_year", "weekday")
    return known.values.reshape(len(nodes), horizon, -1)
