"""Rows for the global learners: a node, an origin and a horizon, with their SQL features."""

from dataclasses import dataclass

import numpy as np

from shelfcast.core import Features, Panel
from shelfcast.core.arrays import Floats, Ints
from shelfcast.core.families import FAMILIES
from shelfcast.forecasters.protocol import SEED
from shelfcast.forecasters.shared.transform import to_log

#: Views of one period from different origins share a target, so more add little.
MOST_VIEWS = 3


@dataclass(frozen=True)
class Rows:
    node: Ints
    origin: Ints
    step: Ints

    def __len__(self) -> int:
        return len(self.node)

    def __getitem__(self, index: Ints | slice) -> "Rows":
        return Rows(self.node[index], self.origin[index], self.step[index])

    @property
    def period(self) -> Ints:
        return self.origin + self.step


def training_rows(history: Panel, budget: int) -> Rows:
    """Known periods, each seen from one or more origins, sampled down to the budget."""
    random = np.random.default_rng(SEED)
    has_level = history.level > 0
    node, period = np.nonzero(np.isfinite(history.demand[:, 1:]) & has_level[:, :-1])
    period += 1
    if len(node) > budget:
        chosen = np.sort(random.choice(len(node), budget, replace=False))
        node, period = node[chosen], period[chosen]
    views = int(np.clip(budget // max(len(node), 1), 1, min(history.horizon, MOST_VIEWS)))
    # Evenly spaced steps from a random start, so that no view of a period repeats.
    start = random.integers(history.horizon, size=len(node))
    step = (start[:, None] + np.arange(views) * history.horizon // views) % history.horizon + 1
    rows = Rows(node.repeat(views), (period[:, None] - step).ravel(), step.ravel())
    return rows[np.flatnonzero((rows.origin >= 0) & has_level[rows.node, rows.origin.clip(0)])]


def future_rows(history: Panel) -> Rows:
    return rows_ahead(history, np.flatnonzero(history.level[:, -1] > 0))


def rows_ahead(history: Panel, nodes: Ints) -> Rows:
    steps = np.tile(np.arange(1, history.horizon + 1), len(nodes))
    return Rows(nodes.repeat(history.horizon), np.full(len(steps), history.periods - 1), steps)


def labels(history: Panel, rows: Rows) -> Floats:
    return to_log(history.demand[rows.node, rows.period], history.level[rows.node, rows.origin])


def features(history: Panel, rows: Rows, changes: Floats | float = 0) -> Features:
    """`changes` is [rows, target features], and is added to those."""
    known = dict(
        zip(history.origin.names, history.origin.values[rows.node, rows.origin].T, strict=True)
    )
    target = history.target.values[rows.node, rows.period] + changes
    known |= zip(history.target.names, target.T, strict=True)
    level = history.level[rows.node, rows.origin]
    columns = {"horizon__steps": rows.step.astype(np.float32)}
    for name, values in known.items():
        family, _, plan = name.partition("__")
        if family == "weekday":
            # Read at the newest day that falls on the target's weekday.
            newest = rows.origin - (-rows.step % 7)
            at = (rows.node, newest.clip(0))
            figure = history.origin.values[(*at, history.origin.names.index(name))]
            values = np.where(newest >= 0, figure * history.level[at] / level, np.nan)
        elif family == "last_year":
            values = values / level
        elif FAMILIES[family].view_of == "plan":
            # A plan is compared with its usual value before the origin.
            if family == "plan":
                columns[name] = values
                name = f"plan_change__{plan}"
            values = values - known[f"plan_usual__{plan}"]
        if FAMILIES[family].reads_next_period:
            # Plans need reach no further than the horizon.
            values = np.where(rows.step == history.horizon, np.nan, values)
        columns[name] = values
    columns |= zip(history.calendar.names, history.calendar.values[rows.period].T, strict=True)
    columns |= zip(history.attributes.names, history.attributes.values[rows.node].T, strict=True)
    return Features(tuple(columns), np.stack(list(columns.values()), axis=1, dtype=np.float32))
