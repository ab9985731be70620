"""The Keras network behind `lstm` and `lstm_rf`. Importing this module loads TensorFlow."""

import os
import threading
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Floats
from shelfcast.forecasters.protocol import SEED, Params

os.environ.setdefault("TF_CPP_MIN_LOG_LEVEL", "3")
os.environ.setdefault("TF_ENABLE_ONEDNN_OPTS", "0")
os.environ.setdefault("TF_NUM_INTRAOP_THREADS", "1")  # sums in one order, so fits repeat exactly
os.environ["KERAS_BACKEND"] = "tensorflow"

import keras
import tensorflow as tf

tf.get_logger().setLevel("ERROR")

BATCH = 256
PREDICT_BATCH = 8_192
FEWEST_STEPS_IN_EPOCH = 15
PATIENCE = 3
_ONE_AT_A_TIME = threading.Lock()


class Examples(NamedTuple):
    #: [examples, window, features]
    past: Floats
    #: [examples, horizon, features]
    ahead: Floats
    #: [examples, horizon]; NaN where unknown.
    target: Floats


def train(
    examples: Examples, newest: Examples, params: Params
) -> Callable[[Floats, Floats], Floats]:
    """Fit until the loss on the newest periods stops falling, and return the predictor."""
    network = _network(
        examples.past.shape[1:],
        examples.ahead.shape[1:],
        params["layers"],
        params["units"],
        params["dropout"],
    )
    random = np.random.default_rng(SEED)
    steps = max(len(examples.target) // BATCH, FEWEST_STEPS_IN_EPOCH)
    with _ONE_AT_A_TIME:
        network.reset()
        best_loss, best_epoch, best_weights = np.inf, 0, network.model.get_weights()
        for epoch in range(params["epochs"]):
            network.optimizer.learning_rate = params["learning_rate"] * 0.85**epoch
            for batch in random.integers(len(examples.target), size=(steps, BATCH)):
                network.step(*(part[batch] for part in examples))
            loss = np.nanmean(np.abs(network.predict(newest.past, newest.ahead) - newest.target))
            if loss < best_loss:
                best_loss, best_epoch, best_weights = (
                    float(loss),
                    epoch,
                    network.model.get_weights(),
                )
            elif epoch - best_epoch >= PATIENCE:
                break

    def predict(past: Floats, ahead: Floats) -> Floats:
        with _ONE_AT_A_TIME:
            network.model.set_weights(best_weights)
            return network.predict(past, ahead)

    return predict


class _Network:
    """Tracing takes longer than training, so a network is traced once and reset for each fit."""

    def __init__(
        self, past: tuple[int, ...], ahead: tuple[int, ...], layers: int, units: int, dropout: float
    ) -> None:
        keras.utils.set_random_seed(SEED)
        inputs = [keras.Input(past), keras.Input(ahead)]
        state = inputs[0]
        for layer in range(layers):
            state = keras.layers.LSTM(units, return_sequences=layer < layers - 1)(state)
            state = keras.layers.Dropout(dropout)(state)
        each_step = keras.layers.Concatenate()(
            [keras.layers.RepeatVector(ahead[0])(state), inputs[1]]
        )
        hidden = keras.layers.Dense(units, "relu", kernel_regularizer=keras.regularizers.L2(1e-4))(
            each_step
        )
        adjustment = keras.layers.Flatten()(
            keras.layers.Dense(1, kernel_initializer="zeros")(hidden)
        )
        self.model = keras.Model(inputs, keras.layers.Dense(ahead[0])(state) + adjustment)
        self.optimizer = keras.optimizers.Adam()
        self.optimizer.build(self.model.trainable_variables)
        self._initial = [(v, v.numpy()) for v in (*self.model.variables, *self.optimizer.variables)]
        shapes = [tf.TensorSpec((None, *shape)) for shape in (past, ahead, ahead[:1])]
        self.step = tf.function(self._step, input_signature=shapes, autograph=False)
        self._forward = tf.function(
            lambda *parts: self.model(list(parts)), input_signature=shapes[:2], autograph=False
        )

    def reset(self) -> None:
        for variable, value in self._initial:
            variable.assign(value)

    def predict(self, past: Floats, ahead: Floats) -> Floats:
        batches = (
            slice(start, start + PREDICT_BATCH) for start in range(0, len(past), PREDICT_BATCH)
        )
        return np.concatenate([self._forward(past[rows], ahead[rows]).numpy() for rows in batches])

    def _step(self, past: tf.Tensor, ahead: tf.Tensor, target: tf.Tensor) -> None:
        known = tf.math.is_finite(target)
        with tf.GradientTape() as tape:
            errors = (
                self.model([past, ahead], training=True) - tf.where(known, target, 0)
            ) * tf.cast(known, tf.float32)
            loss = tf.reduce_mean(tf.sqrt(errors**2 + 0.01)) + sum(self.model.losses)
        self.optimizer.apply(tape.gradient(loss, self.model.trainable_variables))


_network = lru_cache(maxsize=8)(_Network)
