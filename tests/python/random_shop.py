"""A seeded random shop in which something happens to each store, and what each should then sell."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

GRAINS = {
    # Frequency, periods in a year, periods in "a few weeks", horizon, years of history
    "day": ("D", 364, 28, 14, 3),
    "week": ("7D", 52, 4, 4, 3),
    "month": ("MS", 12, 3, 4, 5),
}
TODAY = pd.Timestamp("2024-04-01")  # a Monday


@dataclass
class Story:
    """Arrays run over the history and the horizon, in multiples of the store's usual sales."""

    truth: np.ndarray
    sold: np.ndarray | None = None
    finding: str | None = None
    tolerance: float = 0.15
    flags: dict[str, np.ndarray] = field(default_factory=dict)
    closed_on: pd.Timestamp | None = None


class RandomShop:
    def __init__(self, grain, seed):
        frequency, self.year, self.few, self.horizon, years = GRAINS[grain]
        self.grain, self.random, self.periods = (
            grain,
            np.random.default_rng(seed),
            years * self.year,
        )
        past = pd.date_range(end=TODAY, periods=self.periods + 1, freq=frequency)[:-1]
        self.dates = past.append(pd.date_range(TODAY, periods=self.horizon, freq=frequency))
        #: 1 in the newest period, and 0 or less in the horizon.
        self.ago = self.periods - np.arange(len(self.dates))
        self.stories = self._stories()
        self.usual = {
            store: self.random.uniform(50, 500) * self._rhythm() for store in self.stories
        }

    def write(self, project):
        sales, is_past = [], self.ago > 0
        for store, story in self.stories.items():
            noise = self.random.normal(1, self.random.uniform(0.03, 0.08), len(self.dates))
            units = self.usual[store] * (story.truth if story.sold is None else story.sold) * noise
            rows = pd.DataFrame({"date": self.dates, "store_id": store, "units": units.round()})
            sales.append(rows[is_past & (np.cumsum(units > 0) > 0)])
            for name, values in story.flags.items():
                flags = pd.DataFrame({"date": self.dates, "store_id": store, name: values * 1})
                if name == "in_stock":
                    project.write(f"signals/{store}.csv", flags[is_past])
                else:
                    project.write(f"plans/{store}.csv", flags)
        project.write("sales.csv", pd.concat(sales))
        closings = [(store, story.closed_on) for store, story in self.stories.items()]
        project.write("stores.csv", pd.DataFrame(closings, columns=["store_id", "closed_on"]))

    def expected(self, store):
        return (self.usual[store] * self.stories[store].truth)[self.periods :]

    def _rhythm(self):
        if self.grain == "day":
            return np.where(self.dates.day_of_week == 5, 1.5, 1)
        return (
            self.dates.days_in_month.to_numpy() / 30
            if self.grain == "month"
            else np.ones(len(self.dates))
        )

    def _last(self, fewest, most):
        """The newest periods, for a random number of times a few."""
        return (self.ago > 0) & (self.ago <= int(self.few * self.random.uniform(fewest, most)))

    def _stories(self):
        ago, few, year, between = self.ago, self.few, self.year, self.random.uniform
        usual = np.ones(len(ago))
        out, refit, quiet, young = (
            self._last(1, 3),
            self._last(2, 3),
            self._last(1.6, 1.9),  # so that the young store is no successor to it
            self._last(0.75, 1),
        )
        up, down = (self._last(1, 2) | (ago <= 0) for _ in range(2))
        a_year_ago = (ago <= year) & (ago > year - min(few, year // 6))
        some_time_ago = ago == self.random.integers(2, 3 * few)
        in_season = (-ago % year) < year // 4
        closing = self.periods + self.horizon // 2

        def with_one(period, times):
            return Story(
                usual, np.where(period, times, 1), "freak_value" if times > 1 else "unexplained_dip"
            )

        def once_last_year(times):
            return with_one(a_year_ago, times)

        return {
            **{f"steady {number}": Story(usual, tolerance=0.08) for number in range(6)},
            "out of stock": Story(
                usual, usual * ~out, "out_of_stock_now", flags={"in_stock": ~out}
            ),
            "refit": Story(usual * ~refit, None, "shut", flags={"is_open": ~refit}),
            "stopped": Story(usual * (~quiet & (ago > 0)), None, "stopped_selling"),
            "closing": Story(
                usual * (np.arange(len(ago)) < closing),
                finding="delisted",
                closed_on=self.dates[closing] - pd.Timedelta(days=1),
            ),
            "young": Story(usual * (young | (ago <= 0)), None, "young"),
            "new typo": with_one(ago == 1, between(8, 200)),
            "old typo": with_one(some_time_ago, between(8, 200)),
            "barcode": with_one(some_time_ago, 1e6),
            "barcode at first": with_one(ago == self.periods, 1e6),
            "huge return": with_one(ago == 1, -9),
            "burst": once_last_year(between(2.5, 6)),
            "dip": once_last_year(between(0.1, 0.3)),
            "step up": Story(np.where(up, between(1.6, 5), 1), None, "level_shift"),
            "step down": Story(np.where(down, between(0.2, 0.55), 1), None, "level_shift"),
            "in season": Story(usual * in_season, None, "own_season"),
            "out of season": Story(usual * ((ago - 1) % year < year // 4), None, "own_season"),
            "growing": Story(np.exp(-between(0.3, 0.6) * ago / year), None, "steady_trend", 0.08),
        }
