"""A multilayer perceptron."""

from dataclasses import dataclass

import numpy as np

from shelfcast.core import Features, Panel
from shelfcast.core.arrays import Floats
from shelfcast.forecasters.entry import Entry
from shelfcast.forecasters.protocol import SEED, Forecast, Params
from shelfcast.forecasters.shared.parameters import count, positive
from shelfcast.forecasters.shared.tabular import LEARNED_CLASSES, Learned, Predict, learn_with
from shelfcast.forecasters.shared.transform import standardiser

#: The network gets the sine and cosine forms of these instead.
ORDINAL = ("day_of_year", "week_of_year", "month", "quarter")
FEWEST_UPDATES = 1_500
BATCH_ROWS = 256

FORECASTERS = {
    "mlp": Entry(
        "mlp:forecast",
        {
            "layers": count(2, 1, 3, most=5),
            "units": count(64, 16, 128),
            "alpha": positive(0.1, 0.001, 3.0),
            "learning_rate": positive(0.002, 0.0005, 0.01),
            "epochs": count(12),
            "rows": count(100_000),
        },
        on_subseries=True,
        prior_weight=0.3,
        learn_path="mlp:learn",
        model_classes=(
            *LEARNED_CLASSES,
            f"{__name__}._Network",
            "shelfcast.forecasters.shared.transform._Scaling",
        ),
    ),
}


@dataclass(frozen=True)
class _Network:
    """Its weights, without what trained them."""

    scale: Predict
    #: Each one's weights and biases.
    layers: list[tuple[Floats, Floats]]
    #: The mean, the lowest and the highest of what it learned from.
    seen: tuple[np.floating, np.floating, np.floating]

    def __call__(self, rows: Floats) -> Floats:
        *hidden, (last_weights, last_bias) = self.layers
        values, (centre, lowest, highest) = self.scale(rows), self.seen
        for weights, biases in hidden:
            values = np.maximum(values @ weights + biases, 0)
        return np.clip((values @ last_weights + last_bias)[:, 0] + centre, lowest, highest)


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    return learn(history, params)(history, explain)


def learn(history: Panel, params: Params) -> Learned:
    from sklearn.neural_network import MLPRegressor

    def fit(seen: Features, target: Floats, weights: Floats) -> Predict:
        scale = standardiser(seen.values)
        inputs, centre = scale(seen.values), target.mean()
        network = MLPRegressor(
            hidden_layer_sizes=(params["units"],) * params["layers"],
            alpha=params["alpha"],
            learning_rate_init=params["learning_rate"],
            batch_size=min(BATCH_ROWS, len(target)),
            random_state=np.random.RandomState(SEED),
        )
        epochs = max(params["epochs"], FEWEST_UPDATES // (len(target) // BATCH_ROWS + 4))
        # The mean of the later epochs' weights is steadier than the last of them.
        kept = []
        for epoch in range(epochs):
            network.partial_fit(inputs, target - centre, sample_weight=weights)
            if epoch >= epochs // 2:
                kept.append([layer.copy() for layer in (*network.coefs_, *network.intercepts_)])
        for layer, *versions in zip((*network.coefs_, *network.intercepts_), *kept, strict=True):
            layer[:] = np.mean(versions, axis=0)
        layers = list(zip(network.coefs_, network.intercepts_, strict=True))
        return _Network(scale, layers, (centre, target.min(), target.max()))

    return learn_with(fit, history, params["rows"], ORDINAL)
