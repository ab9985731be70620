"""Writes the tutorial's files: two years of a synthetic grocer with three shops and four products.

Usage: python make_exports.py FOLDER
"""

import shutil
import sys
from pathlib import Path

import numpy as np
import pandas as pd

SHOPS = {"Harbour": 1.0, "Market": 1.6, "Station": 0.7}
#: Units a week in the usual shop, and how far summer lifts or lowers that.
PRODUCTS = {"Coffee": (90, -0.1), "Ice cream": (60, 0.6), "Olive oil": (25, 0), "Soup": (70, -0.5)}
#: Sales are known up to the first of these weeks. The plans cover the rest too.
LAST_SOLD, WEEKS = pd.Timestamp("2025-05-26"), pd.date_range("2023-05-01", "2025-07-28", freq="7D")
NEXT_WEEK = LAST_SOLD + pd.Timedelta(weeks=1)
PROMOTION_LIFT = 1.8


def weekly_sales() -> pd.DataFrame:
    random, tables = np.random.default_rng(7), []
    summer = np.cos(2 * np.pi * (WEEKS.day_of_year - 200) / 365)
    for product, (units, swing) in PRODUCTS.items():
        promo = (random.random(len(WEEKS)) < 0.15) & (WEEKS <= LAST_SOLD)
        promo |= (WEEKS == "2025-06-09") & (product == "Coffee")
        for shop, size in SHOPS.items():
            expected = size * units * (1 + swing * summer) * PROMOTION_LIFT**promo
            sold = random.poisson(expected * random.lognormal(0, 0.05, len(WEEKS)))
            columns = {
                "Week": WEEKS,
                "Shop": shop,
                "Product": product,
                "Qty": sold,
                "Promo": promo * 1,
            }
            tables.append(pd.DataFrame(columns))
    table = pd.concat(tables).sort_values(["Week", "Shop", "Product"], ignore_index=True)
    # Someone's finger slipped.
    is_typo = (
        (table["Week"] == "2025-01-13")
        & (table["Shop"] == "Market")
        & (table["Product"] == "Olive oil")
    )
    table.loc[is_typo, "Qty"] *= 100
    return table


def main(folder: Path) -> None:
    table, exports, later = weekly_sales(), folder / "exports", folder / "later"
    for each in (exports, later):
        each.mkdir(parents=True, exist_ok=True)
    sales = table.drop(columns="Promo")
    sales[sales["Week"] <= LAST_SOLD].to_csv(exports / "sales.csv", index=False)
    next_sales = sales[sales["Week"] <= NEXT_WEEK]
    next_sales.to_csv(later / "corrected_sales.csv", index=False)
    # An update to the tills has added two decimal places, and the export has lost the point.
    in_hundredths = next_sales["Qty"].mask(next_sales["Week"] == NEXT_WEEK, next_sales["Qty"] * 100)
    next_sales.assign(Qty=in_hundredths).to_csv(later / "next_sales.csv", index=False)
    plans = table.drop_duplicates(["Week", "Product"])[["Week", "Product", "Promo"]]
    plans.rename(columns={"Week": "date"}).to_csv(later / "plans.csv", index=False)
    stock = table[table["Week"] == LAST_SOLD][["Shop", "Product"]]
    stock = stock.assign(
        on_hand=[260, 240, 150, 90, 180, 520, 110, 400, 200, 230, 60, 70],
        supplier=["Hill Roasters", "Polar Dairy", "Pantry Wholesale", "Pantry Wholesale"] * 3,
        pack_size=[12, 8, 6, 24] * 3,
    )
    stock.to_csv(later / "stock.csv", index=False)
    # A week on, that week has sold. The count says nothing of what is on its way.
    sold = table[table["Week"] == NEXT_WEEK]["Qty"].to_numpy()
    recount = stock.assign(on_hand=(stock["on_hand"] - sold).clip(lower=0))
    recount.to_csv(later / "next_stock.csv", index=False)
    shutil.copy(Path(__file__).with_name("edit_order.py"), later)
    print(f"Wrote {exports / 'sales.csv'}, and the files for later steps in {later}.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
