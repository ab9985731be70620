"""A good week is spoilt at random. Each line must stay near its true value, or be withheld."""

import os
import shutil

import numpy as np
import pandas as pd
import pytest
from support import QUICK, Project

pytestmark = pytest.mark.xdist_group("gate")
#: Set SPOILING_SEED to try other slips.
SEED = int(os.environ.get("SPOILING_SEED", "1"))
TODAY = pd.Timestamp("2024-03-04")
WEEKS = pd.date_range(end=TODAY - pd.Timedelta(weeks=1), periods=70, freq="7D")
PRODUCTS = [f"P{number}" for number in range(160)]
SETTINGS = QUICK | {
    "series_keys": ["product_id"],
    "forecasters": ["ets"],
    "max_rejected_share": 0.5,
}
#: The columns of each file in which a slip may fall.
CELLS = {
    "sales": ["units"],
    "plans": ["price"],
    "products": ["unit_cost", "pack_size", "min_order", "supplier", "product_id"],
    "suppliers": ["lead_time_days", "review_period", "min_order_value", "supplier"],
    "stock": ["on_hand", "product_id"],
    "deliveries": ["units", "product_id"],
}
SLIPS = {
    "a zero too many": lambda value: value * 10,
    "in cents": lambda value: value * 100,
    "in hundreds": lambda value: value / 100,
    "negative": lambda value: -value,
    "zero": lambda value: 0,
    "blank": lambda value: None,
    "words": lambda value: "ask Sales",
}


def good(weeks_ago):
    """Everything sells about 70 a week, has a supplier of its own, and is short by about a week's sales."""
    each = pd.DataFrame({"product_id": PRODUCTS})
    today = TODAY - pd.Timedelta(weeks=weeks_ago)
    sales = each.merge(pd.DataFrame({"date": WEEKS}), how="cross")
    sales["units"] = np.random.default_rng(0).normal(70, 5, len(sales)).round()
    planned = pd.DataFrame({"date": pd.date_range(WEEKS[-20], periods=30, freq="7D")})
    return {
        "sales": sales[sales["date"] < today],
        "plans": each.merge(planned, how="cross").assign(price=4.0),
        "products": each.assign(supplier=PRODUCTS, unit_cost=2.5, pack_size=6, min_order=12),
        "suppliers": pd.DataFrame(
            {"supplier": PRODUCTS, "lead_time_days": 14, "review_period": 2, "min_order_value": 50}
        ),
        "stock": each.assign(on_hand=100 + 70 * weeks_ago),
        "deliveries": each.assign(date=TODAY + pd.Timedelta(days=3), units=120),
    }


def write(project, files):
    shutil.rmtree(project.folder / "data", ignore_errors=True)
    for name, rows in files.items():
        project.write(f"{name}.csv", rows)
    return project


def lines_of(project):
    return (
        project.frame("from marts.fct_order_recommendations")
        .set_index("product_id")
        .reindex(PRODUCTS)
    )


@pytest.fixture(scope="module")
def last_week(tmp_path_factory):
    return write(Project(tmp_path_factory.mktemp("last_week")), good(1)).build(**SETTINGS)


def next_week(last_week, folder, files):
    return write(Project(shutil.copytree(last_week.folder, folder / "shop", symlinks=True)), files)


def wrong_lines(lines):
    """The true order is 84: the 95% quantile of four weeks' sales, less 220 and in packs. It costs 2.5 a unit."""
    is_near = lines["order_quantity"].between(84 - 75, 84 + 75) & (lines["unit_cost"] == 2.5)
    return lines[~is_near & lines["withheld_reason"].isna()]


def slip_in(value, random):
    name = random.choice(["blank", "words"] if isinstance(value, str) else list(SLIPS))
    return name, SLIPS[name](value)


@pytest.fixture(scope="module")
def spoilt(last_week, tmp_path_factory):
    """Each product but the first twenty has one slip, in one cell."""
    files, random, slips = (
        {name: rows.astype(object) for name, rows in good(0).items()},
        np.random.default_rng(SEED),
        {},
    )
    for product in PRODUCTS[20:]:
        name = random.choice(list(CELLS))
        rows, column = files[name], random.choice(CELLS[name])
        row = random.choice(np.flatnonzero(rows.iloc[:, 0] == product)[-12:])
        slip, rows.iloc[row, rows.columns.get_loc(column)] = slip_in(rows[column].iloc[row], random)
        slips[product] = f"{name}.{column} {slip}"
    files["products"].loc[:9, ["unit_cost", "pack_size"]] = 2.5, 12
    return next_week(last_week, tmp_path_factory.mktemp("spoilt"), files).build(
        **SETTINGS, hold_on=[]
    ), slips


def test_a_slip_in_any_cell_costs_no_wrong_order(spoilt):
    project, slips = spoilt
    wrong = wrong_lines(lines_of(project))
    assert {
        product: (slips.get(product), units) for product, units in wrong["order_quantity"].items()
    } == {}


def test_sound_lines_go_out_even_in_a_new_pack(spoilt):
    assert lines_of(spoilt[0])["order_quantity"][:20].between(66, 108).all()


def test_one_series_is_released_by_the_command_on_its_line_and_no_other(spoilt, tmp_path):
    project = Project(shutil.copytree(spoilt[0].folder, tmp_path / "shop", symlinks=True))
    before = lines_of(project)
    chosen = before[before["withheld_reason"].str.contains("unit cost.*line", na=False)].iloc[0]
    assert "products.csv, line" in chosen["withheld_reason"]
    arguments = chosen["to_release"].partition("--args ")[2].strip('"')
    assert project.run("run-operation", "shelfcast.publish", "--args", arguments, **SETTINGS), (
        project.log
    )
    after = lines_of(project)
    assert after["withheld_for"].count() == before["withheld_for"].count() - 1
    assert after.loc[chosen.name, "order_quantity"] == chosen["withheld_quantity"]


@pytest.mark.slow
@pytest.mark.parametrize("turn", range(4))
def test_nor_does_a_slip_in_a_whole_column_or_a_missing_file(last_week, tmp_path, turn):
    files, random = good(0), np.random.default_rng([SEED, turn])
    name = random.choice(list(CELLS))
    if turn % 2:
        del files[name]
    else:
        column = random.choice(CELLS[name])
        slip, _ = slip_in(files[name][column].iloc[0], random)
        files[name] = files[name].assign(**{column: files[name][column].map(SLIPS[slip])})
    project = next_week(last_week, tmp_path, files)
    if project.run("build", **SETTINGS):
        assert wrong_lines(lines_of(project)).empty, name
    else:
        assert "Traceback" not in project.log
        assert name in project.log or "held this build back" in project.log
