"""Runs the product as a user does, and makes the synthetic shops that the tests feed it."""

import json
import multiprocessing
import os
import subprocess
import sys
import time
from dataclasses import dataclass, field, replace
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from shelfcast.core import Features, Panel
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.recurring_days import recurring_days
from shelfcast.core.training import Folds, Group, Trading, TrainingSet
from shelfcast.forecast.backtest.backtester import Backtester, fit_in_turn
from shelfcast.forecast.run import forecast_loader
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.settings import parse_settings

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(sys.executable).parent
QUICK = {"forecasters": ["naive"], "backtest_folds": 2, "warmup_folds": 1}

# The fork server finds its modules through the environment alone.
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(Path(__file__).parent), os.environ.get("PYTHONPATH")])
)
FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["warm_dbt"])


def make_settings(**given):
    return parse_settings(given)


def backtest(name, data, origins, max_series=200, fitter=fit_in_turn, explain_at=None):
    backtester = Backtester(name, CATALOGUE[name], data, max_series, fitter)
    return list(backtester.run([Group.of_all(CATALOGUE[name].defaults)], origins, explain_at))


def training_set_of(panel, origins, first_scored=None, is_slow_mover=False):
    """Always open, and in scope from the first sale on."""
    past, ahead = panel.demand.shape, (len(panel), len(panel.dates))
    never = np.zeros(past, bool)
    trading = Trading(
        open_share=np.ones(ahead, np.float32),
        is_listed_open=np.zeros(ahead, bool),
        is_inactive=never,
        is_stopped=never,
        in_scope=np.logical_or.accumulate(panel.demand > 0, axis=1),
        is_slow_mover=never | np.reshape(is_slow_mover, (-1, 1)),
        usual_opening=np.ones(past, np.float32),
        cycle=1,
    )
    folds = Folds(origins, first_scored or origins[0])
    return TrainingSet(panel, np.arange(len(panel)), trading, trading, folds)


def noisy_outcomes(series=200, first_origin=59):
    """Sales of 100, whose noise is three times as large in the second half of the series."""
    noise = np.where(np.arange(series) < series // 2, 5, 15)[:, None]
    sales = 100 + noise * np.random.default_rng(0).normal(size=(series, 120))
    return Outcomes(sales, list(range(first_origin, 116, 4)), 4, 52, 1)


def panel_of(demand, grain, horizon, events=None):
    """A history with a calendar but no other features. It starts on Monday, 1 January 2018."""
    frequency = {"day": "D", "week": "7D", "month": "MS"}[grain]
    edges = pd.date_range("2018-01-01", periods=demand.shape[1] + horizon + 1, freq=frequency)
    middle, days = edges[:-1] + (edges[1:] - edges[:-1]) // 2, edges.to_numpy("datetime64[D]")
    calendar = {"day_of_year": middle.day_of_year, "month": middle.month}
    if grain == "month":
        calendar["days_in_month"] = middle.days_in_month
    else:
        calendar |= {
            "day_of_month": middle.day,
            "days_to_month_end": middle.days_in_month - middle.day,
            "day_of_week": middle.day_of_week + 1,
            "week_of_year": (middle.day_of_year + 6) // 7,
        }

    def no_features(*shape):
        return Features((), np.empty((len(demand), *shape, 0), np.float32))

    return Panel(
        grain,
        horizon,
        days[:-1],
        demand.astype(np.float32),
        level=np.ones_like(demand),
        origin=no_features(demand.shape[1]),
        target=no_features(len(middle)),
        calendar=Features(
            tuple(f"calendar__{name}" for name in calendar),
            np.array(list(calendar.values()), np.float32).T,
        ),
        attributes=no_features(),
        keys=np.zeros((len(demand), 3), int),
        recurring_days=recurring_days(days[:-1], days[-1], events or {}, grain, {}, []),
    )


@dataclass
class Project:
    """A folder with `data/` in it. Builds write nowhere else."""

    folder: Path
    log: str = ""
    environment: dict = field(default_factory=dict)
    #: Constants to replace in the build, by their dotted names.
    constants: dict = field(default_factory=dict)

    def write(self, name, table):
        path = self.folder / "data" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        pd.DataFrame(table).to_csv(path, index=False)

    def start(self, *command, **settings):
        """The real command, in a process of its own."""
        return subprocess.Popen(
            [BIN / "dbt", *self._arguments(command, settings)],
            cwd=ROOT,
            env=os.environ | self._environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def fork(self, *command, **settings):
        self.folder.mkdir(parents=True, exist_ok=True)
        log = self.folder / "dbt.log"
        log.unlink(missing_ok=True)  # a build that is still running keeps the old one
        log.touch()
        arguments = (self._arguments(command, settings), self._environment, log, self.constants)
        # Named as text, so that this process does not parse the project too.
        code = "import warm_dbt; warm_dbt.run(*arguments)"
        process = FORKS.Process(target=exec, args=(code, {"arguments": arguments}))
        process.start()
        return process

    def finish(self, process):
        process.join()
        self.log = (self.folder / "dbt.log").read_text()
        return process.exitcode == 0

    def run(self, *command, **settings):
        return self.finish(self.fork(*command, **settings))

    def _arguments(self, command, settings):
        places = {"data_dir": self.folder / "data", "publish_dir": self.folder / "published"}
        return [*map(str, command), "--vars", json.dumps(places | settings, default=str)]

    @property
    def _environment(self):
        return {
            "SHELFCAST_WAREHOUSE": str(self.folder / "warehouse.duckdb"),
            "DBT_TARGET_PATH": str(self.folder / "target"),
            "DBT_LOG_PATH": str(self.folder / "logs"),
            "DBT_LOG_LEVEL_FILE": "none",
            **self.environment,
        }

    def build(self, *flags, **settings):
        assert self.run("build", *flags, **settings), self.log[-4000:]
        return self

    def build_marts(self, *marts, **settings):
        """Only these, with their parents and their tests, which saves time."""
        selection = [f"+{mart}" for mart in marts]
        return self.build("--select", *selection, "--indirect-selection", "cautious", **settings)

    def connect(self, read_only=True):
        return duckdb.connect(str(self.folder / "warehouse.duckdb"), read_only=read_only)

    def rows(self, query):
        with self.connect() as warehouse:
            return warehouse.execute(query).fetchall()

    def value(self, query):
        return self.rows(query)[0][0]

    def frame(self, query):
        with self.connect() as warehouse:
            return warehouse.sql(query).df()


def loader_in(session):
    """With every table of a built warehouse as its inputs."""
    tables = session.execute("""select table_name, 'from ' || table_schema || '.' || table_name
        from information_schema.tables where table_schema not in ('shelfcast_raw', 'shelfcast_history')""")
    return forecast_loader(session, dict(tables.fetchall()))


def wait_until(is_time, build):
    while not is_time():
        assert build.is_alive()
        time.sleep(0.01)


def published(project):
    """The run that each published file says made it."""
    folder = project.folder / "published"
    with duckdb.connect(str(folder / "shelfcast.duckdb"), read_only=True) as reader:
        [(run_id,)] = reader.execute("select run_id from marts.published_run").fetchall()
    stamps = duckdb.sql(
        f"select distinct decode(value) from parquet_kv_metadata('{folder}/parquet/*.parquet')"
    )
    assert stamps.fetchall() == [(run_id,)]
    assert json.loads((folder / "run.json").read_text())["run_id"] == run_id
    assert run_id in (folder / "report.html").read_text()
    return run_id


def steady_sales(first, last, stores=("A", "B"), units=10, every="D"):
    days = pd.DataFrame({"date": pd.date_range(first, last, freq=every)})
    return days.merge(pd.DataFrame({"store_id": stores}), how="cross").assign(units=units)


UPLIFT, ELASTICITY = 0.5, -1.5
HOSTILE = "</script><b>O'Neil"
LAST_WEEK = pd.Timestamp("2023-12-25")


def planted_weeks():
    """Weekly sales with a known uplift and elasticity, a signal that leads them, and noise."""
    random = np.random.default_rng(1)
    weeks = pd.date_range(end=LAST_WEEK + pd.Timedelta(weeks=2), periods=158, freq="7D")
    frames = []
    for size, store in enumerate(["S1", "S2", "S3", "007", "7", HOSTILE], start=2):
        buzz = random.normal(size=len(weeks) + 2)
        for category in ("Bakery", "Dairy"):
            promo = (random.random(len(weeks)) < 0.2).astype(int)
            price = random.choice([8.0, 9.0, 10.0, 11.0], len(weeks))
            season = 1 + 0.25 * np.sin(np.arange(len(weeks)) / 8.3 + np.pi * (size % 2))
            units = 50 * size * season * (1 + UPLIFT) ** promo * (price / 10) ** ELASTICITY
            units *= np.exp(0.2 * buzz[:-2] + random.normal(0, 0.03, len(weeks)))
            columns = {
                "date": weeks,
                "store_id": store,
                "category": category,
                "units": units.round(),
            }
            frames.append(
                pd.DataFrame({**columns, "promo": promo, "price": price, "buzz": buzz[2:]})
            )
    table = pd.concat(frames, ignore_index=True)
    return table.assign(noise=random.normal(size=len(table)), echo=np.exp(table["buzz"]), flat=1)


def write_planted(project, weeks):
    keys, past = ["date", "store_id", "category"], weeks[weeks["date"] <= LAST_WEEK]
    project.write("sales.csv", past[[*keys, "units"]])
    project.write("plans.csv", weeks[[*keys, "promo", "price"]])
    project.write("signals.csv", past[[*keys, "buzz", "echo", "flat", "noise"]])


def planted_training_set():
    """Those weeks as a build would load them, with a few of its features and two unsold series."""
    table = planted_weeks().assign(log_price=lambda weeks: np.log(weeks["price"]))
    wide = table.pivot(index="date", columns=["store_id", "category"])
    sales, buzz = wide["units"][:LAST_WEEK], wide["buzz"][:LAST_WEEK]
    level, plans = (
        sales.rolling(13, 1).mean(),
        {name: wide[name] for name in ("promo", "log_price")},
    )
    origin = {
        "sales__lag_0": sales / level,
        "sales__mean_month": sales.rolling(4, 1).mean() / level,
        "sales__mean_year": sales.rolling(52, 1).mean() / level,
        "sales__deviation_quarter": sales.rolling(13, 1).std() / level,
        "signal__buzz": buzz,
        "signal_before__buzz": buzz.shift(),
        **{
            f"plan_usual__{name}": own[:LAST_WEEK].rolling(13, 1).mean()
            for name, own in plans.items()
        },
    }
    target = {f"plan__{name}": own for name, own in plans.items()}
    target["last_year__same"] = wide["units"].shift(52)

    def by_node(frame):
        return np.pad(frame.to_numpy(np.float32).T, ((0, 2), (0, 0)), constant_values=np.nan).copy(
            "C"
        )

    def features(frames):
        return Features(tuple(frames), np.stack(list(map(by_node, frames.values())), axis=-1))

    plain = panel_of(by_node(sales), "week", 2)
    panel = replace(plain, level=by_node(level), origin=features(origin), target=features(target))
    return training_set_of(panel, list(range(135, 156, 2)), first_scored=139)
