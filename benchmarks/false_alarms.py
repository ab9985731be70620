"""How often the checks for a bad week speak up on real data, which is taken to be sound.

One build gives the panel, and a forecast by `linear` from every origin. Each of those periods is then
judged as the newest, by the code that a build uses. Nothing is ever accepted.
"""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import duckdb
import numpy as np
from builds import build, loader_in, write_inputs
from cases import Case
from page import Row

from shelfcast.demand.faults.missing_sales import find_missing_sales
from shelfcast.demand.faults.series import find_faults
from shelfcast.demand.run import hierarchy_of, outlet_grids, series_sales
from shelfcast.inputs.stray_dates import real_span
from shelfcast.orders.gate.faults import JUMP_TIMES
from shelfcast.orders.gate.withholding import MOST_AT_FAULT

REPLAYED = {"day": 182, "week": 104, "month": 36}
JUMPS = f"""
    with totals as (
        select origin_index, origin_index + horizon as period_index, sum(mean) as forecast
        from shelfcast_forecast.members where forecaster = 'linear' group by all
    )
    select now.origin_index from totals as now join totals as before using (period_index)
    where before.origin_index = now.origin_index - 1
    group by 1 having abs(ln((sum(now.forecast) + 10) / (sum(before.forecast) + 10))) > ln({JUMP_TIMES})
"""


def false_alarm_row(case: Case, data: Path, folder: Path) -> Iterator[Row]:
    write_inputs(case, data, folder)
    every_origin = {"backtest_folds": REPLAYED[case.grain], "backtest_step": 1, "warmup_folds": 0}
    quick = case.but(**every_origin, forecasters=["linear"], horizon=2, max_parts=0, lead_time=0)
    build(
        quick,
        folder,
        "--select",
        "+forecast",
        "--exclude",
        "resource_type:test",
    )
    with duckdb.connect(folder / "warehouse.duckdb", read_only=True) as session:
        counts = sum(replay(session), Counter())
    builds = [f"{counts[name]:,}" for name in ("builds", "held", "incomplete", "stray")]
    yield Row("alarms", [case.title, *builds, f"{counts['withheld']:,} of {counts['orders']:,}"])


def replay(session: duckdb.DuckDBPyConnection) -> Iterator[Counter]:
    loader = loader_in(session)
    settings, calendar, hierarchy = (
        loader.settings,
        loader.periods_in,
        hierarchy_of(loader),
    )
    lines, open_share = outlet_grids(loader.relation("int_outlet_periods"))
    days = session.sql(
        "select date, sum(line_count) from shelfcast_staging.stg_sales_days group by 1 order by 1"
    ).fetchall()
    jumps = {origin for (origin,) in session.sql(JUMPS).fetchall()}
    undated = settings.model_copy(update={"as_of": None})
    for stop in range(
        max(loader.periods - REPLAYED[settings.grain], calendar.half_year), loader.periods
    ):
        sales = series_sales(loader, range(stop))
        sizes = (
            np.nansum(sales.demand[:, -calendar.window("short") :], 1),
            np.nansum(sales.demand[:, -calendar.year :], 1),
        )
        is_withheld = np.zeros(len(sales.rows), bool)
        for fault in find_faults([sales], hierarchy, settings.series_keys, calendar):
            is_withheld[fault.series] = True
        share = max(size[is_withheld].sum() / max(size.sum(), 1) for size in sizes)
        known = [day for day in days if day[0] < loader.dates[stop].item()]
        missing = find_missing_sales(lines[:, :stop], open_share[:, :stop], calendar)
        is_active = sizes[1] > 0
        yield Counter(
            builds=1,
            held=int(share > MOST_AT_FAULT or stop - 1 in jumps),
            incomplete=int(missing.is_missing.any()),
            stray=int(real_span(known, undated, date.today())[1] != known[-1][0]),
            withheld=int((is_withheld & is_active).sum()),
            orders=int(is_active.sum()),
        )
