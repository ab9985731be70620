"""Measures the tables of docs/benchmarks.md, and writes each row there as it is done.

benchmarks/README.md says how the data must be laid out. All of it takes two to five hours on two cores.
"""

import argparse
import tempfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from accuracy import accuracy_row
from cases import ACCURACY, FALSE_ALARMS, LEAST_COST, SAMPLES, SCALE, SERVICE, SHOPS, SPEED, Case
from false_alarms import false_alarm_row
from launches import launch_row
from members import member_rows, tuning_rows
from orders import least_cost_row, service_row, vn2_row
from page import Row
from pretrained import pretrained_row
from shop import shop_rows
from speed import cluster_row, demo_row, scale_rows, speed_rows, staging_row, warehouse_row
from transfers import transfer_rows

#: From the data's folder and one to work in.
Measure = Callable[[Path, Path], Iterable[Row]]


def for_each(cases: dict[str, Case], measure: Callable, prefix: str = "") -> dict[str, Measure]:
    return {f"{prefix}{name}": partial(measure, case) for name, case in cases.items()}


MEASURES: dict[str, Measure] = {
    **for_each(ACCURACY, accuracy_row),
    **for_each(SERVICE, service_row, "service_"),
    **for_each(LEAST_COST, least_cost_row, "cost_"),
    **{f"shop_{name}": partial(shop_rows, *each) for name, each in SHOPS.items()},
    "vn2": vn2_row,
    "launches": launch_row,
    **for_each(FALSE_ALARMS, false_alarm_row, "alarms_"),
    **for_each(SPEED, speed_rows, "speed_"),
    **for_each(SCALE, scale_rows),
    **for_each(SAMPLES, pretrained_row, "chronos_"),
    "members": member_rows,
    "tuning": tuning_rows,
    "demo": demo_row,
    "staging": staging_row,
    "warehouse": warehouse_row,
    "transfers": transfer_rows,
    "cluster": cluster_row,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data")
    parser.add_argument("--only", nargs="+", choices=MEASURES, default=list(MEASURES), metavar="NAME",
        help=f"any of: {', '.join(MEASURES)}")  # fmt: skip
    parser.add_argument("--keep", type=Path, help="an empty folder to leave the warehouses in")
    options = parser.parse_args()
    data = options.data.resolve()
    for name in options.only:
        with tempfile.TemporaryDirectory() as scratch:
            folder = (options.keep or Path(scratch)).resolve() / name
            for row in MEASURES[name](data, folder):
                row.write()
                print(row, flush=True)


if __name__ == "__main__":
    main()
