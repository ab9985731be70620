"""What transfers between stores cost in time and gain in money, and what ordering again costs."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import duckdb
import numpy as np
from builds import BIN, build, loader_in, measured, write_inputs
from cases import SPEED
from data_sets import FRAT, FRAT_CHAIN
from page import Row

from shelfcast.orders import run_replay
from shelfcast.orders.policy.replay import Replay

TRANSFERS = {"within": "region", "days": 2, "cost_per_unit": 0.1}
#: Each store opens with up to this many weeks of its sales, at random. That is twice what an order has to cover.
MOST_WEEKS = 8
UNEVEN_STOCK = f"""
    select store_id, product_id, round(on_hand * {MOST_WEEKS / 2} * (hash(store_id, product_id) % 101) / 100) as on_hand
    from ({FRAT_CHAIN["stock"]}) where store_id != 'DC'"""
CASE = replace(
    SPEED["frat_product"], inputs=FRAT | {"products": FRAT_CHAIN["products"], "stock": UNEVEN_STOCK}
)


def transfer_rows(data: Path, folder: Path) -> Iterator[Row]:
    plain, moving = folder / "plain", folder / "moving"
    seconds = []
    for place, case in ((plain, CASE), (moving, CASE.but(store_transfers=TRANSFERS))):
        write_inputs(case, data, place)
        seconds.append(build(case, place).seconds)
    cost = f"{seconds[1]:.0f} s, or {seconds[1] / seconds[0]:.2f}× the same without"
    yield Row("other", ["A first build of Frat with stock and transfers", cost])

    given = CASE.settings | {"publish_dir": plain / "published", "data_dir": plain / "data"}
    again = build(CASE, plain).seconds
    order = measured(
        [BIN / "shelfcast", "order", "--vars", json.dumps(given, default=str)], plain
    ).seconds
    yield Row(
        "other",
        [
            "`shelfcast order` on Frat with stock",
            f"{order:.0f} s, or {order / again:.2f}× building again",
        ],
    )

    for policy, fill_rate, moved, total in _from_uneven_stock(moving):
        yield Row(
            "transfers", [f"`{policy}`", f"{fill_rate:.2%}", f"{moved:,.0f}", f"{total:,.0f}"]
        )


def _from_uneven_stock(folder: Path) -> list[tuple]:
    through = Replay.through

    def opening_unevenly(replay: Replay, chain, *others):
        usual = replay.demand.units[:, : replay.periods.start][:, -MOST_WEEKS:].mean(1)
        weeks = np.random.default_rng(0).uniform(0, MOST_WEEKS, len(usual))
        return through(replay, chain, *others, opening=(usual * weeks).round())

    with (
        duckdb.connect(folder / "warehouse.duckdb") as session,
        patch.object(Replay, "through", opening_unevenly),
    ):
        run_replay(session, **loader_in(session).queries)
        return session.sql("""
            select policy, sum(sold_units) / sum(demand_units), coalesce(sum(moved_units), 0),
                sum(lost_sales_cost) + sum(holding_cost) + coalesce(sum(transfer_cost), 0)
            from shelfcast_orders.results
            where forecaster = 'ensemble' and policy in ('recommended', 'with_transfers') group by all order by all
        """).fetchall()
