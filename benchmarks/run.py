"""Measures the tables of docs/benchmarks.md, and writes each row there as it is done.

benchmarks/README.md says how the data must be laid out. All of it takes two to five hours on two cores.
"""

import argparse
import re
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from accuracy import accuracy_row
from builds import ROOT
from cases import ACCURACY, FALSE_ALARMS, LEAST_COST, SAMPLES, SCALE, SERVICE, SPEED
from false_alarms import false_alarm_row
from launches import launch_row
from orders import least_cost_row, service_row, vn2_row
from pretrained import pretrained_row
from speed import cluster_row, demo_row, scale_rows, speed_rows, staging_row, warehouse_row
from stages import stage_rows

PAGE = ROOT / "docs/benchmarks.md"
Rows = list[list[str]]
#: From the data's folder and one to work in: the cells of a row, or several rows, or rows by their table.
Measure = Callable[[Path, Path], list[str] | Rows | dict[str, Rows]]

#: Each has the label of its table on the page.
MEASURES: dict[str, tuple[str, Measure]] = {
    **{
        name: ("mape" if case.by_mape else "mase", partial(accuracy_row, case))
        for name, case in ACCURACY.items()
    },
    **{
        f"service_{name}": ("service", partial(service_row, case)) for name, case in SERVICE.items()
    },
    **{
        f"cost_{name}": ("cost", partial(least_cost_row, case)) for name, case in LEAST_COST.items()
    },
    "vn2": ("vn2", vn2_row),
    "launches": ("launches", launch_row),
    **{
        f"alarms_{name}": ("alarms", partial(false_alarm_row, case))
        for name, case in FALSE_ALARMS.items()
    },
    **{f"speed_{name}": ("speed", partial(speed_rows, case)) for name, case in SPEED.items()},
    **{name: ("scale", partial(scale_rows, case)) for name, case in SCALE.items()},
    **{
        f"chronos_{name}": ("chronos", partial(pretrained_row, case))
        for name, case in SAMPLES.items()
    },
    "stages": ("stages", stage_rows),
    "demo": ("other", demo_row),
    "staging": ("other", staging_row),
    "warehouse": ("other", warehouse_row),
    "cluster": ("other", cluster_row),
}


def write_row(table: str, cells: list[str]) -> None:
    """In place of the row with the same first cell, or else at the table's end."""
    row, page = f"| {' | '.join(cells)} |\n", PAGE.read_text(encoding="utf-8")
    found = re.search(f"<!-- measured: {table} -->\n((?:\\|.*\n)+)", page)
    rows = found[1].splitlines(keepends=True)
    is_same = [each.startswith(f"| {cells[0]} |") for each in rows]
    rows = [row if same else each for each, same in zip(rows, is_same, strict=True)]
    rows += [row] * (not any(is_same))
    PAGE.write_text(page[: found.start(1)] + "".join(rows) + page[found.end(1) :], encoding="utf-8")
    print(row, end="", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data")
    parser.add_argument("--only", nargs="+", choices=MEASURES, default=list(MEASURES), metavar="NAME",
        help=f"any of: {', '.join(MEASURES)}")  # fmt: skip
    parser.add_argument("--keep", type=Path, help="an empty folder to leave the warehouses in")
    options = parser.parse_args()
    data = options.data.resolve()
    for name in options.only:
        table, measure = MEASURES[name]
        with tempfile.TemporaryDirectory() as scratch:
            folder = (options.keep or Path(scratch)).resolve() / name
            found = measure(data, folder)
        if not isinstance(found, dict):
            found = {table: found if isinstance(found[0], list) else [found]}
        for label, rows in found.items():
            for cells in rows:
                write_row(label, cells)


if __name__ == "__main__":
    main()
