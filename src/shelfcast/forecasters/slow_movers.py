"""Forecasts the many small series that seldom sell, at next to no cost.

One such series shows no season and no effect of promotions, only a rate. So its forecast is a mix of its
recent rates, times the seasons of its groups and its product's uplift. The mix is learned from all of them at once,
which also learns how fast such lines fade.
"""

from dataclasses import replace

import numpy as np
from scipy import optimize

from shelfcast.core import EFFECTS, Forecast, Panel
from shelfcast.core.arrays import Bools, Floats, mean_of_known, ratio, sum_by
from shelfcast.core.families import PROMOTION
from shelfcast.core.shrinkage import limited_say, shrunk_mean
from shelfcast.forecasters.entry import Entry
from shelfcast.forecasters.protocol import Params
from shelfcast.forecasters.shared.shape.factors import shape_from_above, without

#: Each rate's half-life in years, and its weight until the past says otherwise.
RATES = {1 / 13: 0.25, 1 / 4: 0.4, 3 / 4: 0.35}
#: A series that has sold in each of its first few periods is taken at its mean, by a weight of its own.
FRESH_PERIODS, FRESH_WEIGHT = 2, 1.0
#: Those weights count for as much as this many series and origins.
USUAL_WORTH = 50
#: The level of a few series is noise, so it is taken to be unchanged by as many as this.
LEVEL_WORTH = 50
#: A wider group's uplift counts for as much as this many units of a narrower one's ordinary sales.
UPLIFT_WORTH = 20
#: The mix is learned at this many earlier origins, each a month before the next.
LESSONS = 6

#: It is no member of the ensemble, so it is not in FORECASTERS: the pipeline runs it.
SLOW_MOVERS = Entry(
    "slow_movers:forecast", feature_groups=(), uses_level=False, on_slow_movers=True
)


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    uplifts = promotion_uplifts(history)
    rate, is_steady, season = slow_rates(replace(history, demand=without(history.demand, uplifts)))
    in_season = rate[:, None] * season
    mean = in_season * uplifts[:, history.periods :]
    effects = np.zeros((*mean.shape, len(EFFECTS)), np.float32)
    effects[..., EFFECTS.index("season")] = in_season - rate[:, None]
    effects[..., EFFECTS.index("plans")] = mean - in_season
    return Forecast(mean, mean * is_steady[:, None], effects)


def promotion_uplifts(history: Panel) -> Floats:
    """[nodes, periods + horizon] factors. A product's leans on its category's, and that on the chain's."""
    uplift: Floats = np.ones(len(history))
    if (
        PROMOTION not in history.target.names
        or not (is_promoted := history.target.column(PROMOTION) > 0).any()
    ):
        return np.ones((len(history), len(history.dates)), np.float32)
    promoted, ordinary = (
        np.where(is_promoted[:, : history.periods] == each, history.demand, np.nan)[
            :, -2 * history.year :
        ]
        for each in (True, False)
    )
    # Mantel and Haenszel's ratio, which compares each node only with itself.
    periods, others = (np.isfinite(each).sum(1) for each in (promoted, ordinary))
    weight = ratio(1.0 * periods * others, 1.0 * periods + others, 0)
    sold, usual = (weight * np.nan_to_num(mean_of_known(each)) for each in (promoted, ordinary))
    if (has_say := sold + usual > 0).any():
        say = np.zeros(len(history))
        say[has_say] = limited_say((sold + usual)[has_say])
        for codes in (np.zeros(len(history)), *history.keys.T[:2]):
            group = np.unique(codes, return_inverse=True)[1]
            total, expected = (
                sum_by(each * say, group, group.max() + 1)[group] for each in (sold, usual)
            )
            uplift = shrunk_mean(total, expected, uplift, UPLIFT_WORTH)
    return np.where(is_promoted, uplift[:, None].clip(1), 1).astype(np.float32)


def slow_rates(history: Panel) -> tuple[Floats, Bools, Floats]:
    """[nodes] each one's rate, and whether it is likelier to sell than not; [nodes, horizon] its season."""
    factors = shape_from_above(history)
    rate, is_steady = np.zeros(len(history), np.float32), np.zeros(len(history), bool)
    # Two years without a sale leave no rate.
    live = np.flatnonzero((history.demand[:, -2 * history.year :] > 0).any(1))
    past = _Past(without(history.demand[live], factors[live]), history)
    weights = _mix(past, history)
    rates = past.rates(history.periods - 1)
    rate[live], is_steady[live] = rates @ weights, (rates[:, -1] > 0) & (weights[-1] > 0.5)
    return rate, is_steady, factors[:, history.periods :]


class _Past:
    def __init__(self, demand: Floats, history: Panel) -> None:
        self.demand, self._year, self._periods_in = demand, history.year, history.periods_in
        self._first = (demand > 0).argmax(1)
        self._sold = np.where(demand > 0, demand, 0)
        # Before its first sale it counts as selling nothing, or one sale would make a high rate.
        is_before = np.arange(demand.shape[1]) < self._first[:, None]
        self._counts = (np.isfinite(demand) | is_before).astype(np.float32)

    def rates(self, origin: int) -> Floats:
        """[nodes, RATES and one more]. A fresh node has only the last, its mean; others lack that."""
        years_ago = np.arange(origin, -1, -1)[:, None] / self._year
        fading = (0.5 ** (years_ago / np.array(list(RATES)))).astype(np.float32)
        sold, counts = (each[:, : origin + 1] for each in (self._sold, self._counts))
        rates = _at_todays_level(ratio(sold @ fading, counts @ fading, 0))
        age, newest = origin + 1 - self._first, sold[:, -FRESH_PERIODS:]
        is_fresh = (age >= 1) & ((newest > 0).sum(1) == age)
        mean = ratio(newest.sum(1), age * 1.0, 0)
        return np.column_stack([rates * ~is_fresh[:, None], mean * is_fresh])

    def is_like_a_slow_mover(self, origin: int) -> Bools:
        """It had sold lately, but not often. feat_activity has the real rule."""
        sold = self._sold[:, max(origin + 1 - self._year, 0) : origin + 1] > 0
        sales, age = sold.sum(1), np.minimum(origin + 1 - self._first, self._year)
        is_often = (sales > FRESH_PERIODS) & (2 * self._periods_in.cycle * sales >= age)
        return np.asarray(sold[:, -self._periods_in.half_year :].any(1) & ~is_often)


def _at_todays_level(rates: Floats) -> Floats:
    """A long rate tells one series from another, but lags behind what happens to all of them. Their
    sum has little noise, so each column is brought to the sum of the shortest rates."""
    size = rates.max(1, initial=0) + 1e-9
    pull = limited_say(size) if len(size) else size
    sums = pull @ rates + LEVEL_WORTH * (size * pull).sum() / max(len(size), 1)
    return np.asarray(rates * ratio(sums[:1], sums, 1), np.float32)


def _mix(past: _Past, history: Panel) -> Floats:
    """Least squares on what each sold in the month after, with errors that grow as counts' do."""
    usual, month = np.array([*RATES.values(), FRESH_WEIGHT]), history.month
    inputs: list[Floats] = [np.empty((0, len(usual)))]
    outcomes: list[Floats] = [np.empty(0)]
    for origin in range(history.periods - 1 - month, -1, -month)[:LESSONS]:
        sold = mean_of_known(past.demand[:, origin + 1 : origin + 1 + month])
        is_used = past.is_like_a_slow_mover(origin) & np.isfinite(sold)
        inputs.append(past.rates(origin)[is_used])
        outcomes.append(sold[is_used])
    rates, sold = np.concatenate(inputs), np.concatenate(outcomes)
    if not len(sold):
        return usual
    size = rates @ usual + 1e-9
    pull = limited_say(size)
    sold = np.minimum(sold, np.quantile(sold * pull, 0.999) / pull)
    scale = np.sqrt(pull / size)
    prior = np.sqrt(USUAL_WORTH * np.mean(size * pull)) * np.eye(len(usual))
    weights, _ = optimize.nnls(
        np.vstack([rates * scale[:, None], prior]), np.concatenate([sold * scale, prior @ usual])
    )
    return np.asarray(weights)
