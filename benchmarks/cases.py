"""What is forecast in each row of the benchmark tables."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Self

from data_sets import (
    FRAT,
    FRAT_CHAIN,
    OLIST,
    ONLINE_RETAIL,
    PASTA,
    WALMART,
    frat_stores,
    iowa,
    m5,
    rossmann,
)


@dataclass(frozen=True)
class Case:
    title: str
    inputs: dict[str, str]
    settings: dict[str, Any]
    #: The best figures that others have published for it.
    published: str = ""
    #: It is scored by MAPE and RMSE, as its published figures are, and not by MASE and quantile loss.
    by_mape: bool = False
    with_mlforecast: bool = False
    #: Conditions on the keys of the series that count, and on the periods whose sales are not known.
    scored: str = "true"
    unknown: str = "false"

    @property
    def grain(self) -> str:
        return self.settings.get("grain", "week")

    def but(self, **settings: object) -> Self:
        return replace(self, settings=self.settings | settings)


def settings(keys: str, as_of: str, horizon: int, folds: int, **more: object) -> dict[str, Any]:
    given = {"as_of": date.fromisoformat(as_of), "horizon": horizon, "backtest_folds": folds}
    return {"series_keys": keys.split(), **given, **more}


US, GERMAN_REVENUE = {"country": "US"}, {"country": "DE", "measure": "revenue"}
GAPS_UNKNOWN = {"missing_periods": "unknown"}
FRAT_WEEKS = {"week_start": "thursday", **GAPS_UNKNOWN, **US}
IOWA_END, ROSSMANN_END = "2022-10-30", "2015-07-26"
#: The stores and products of Al-Basha's thesis.
THESIS_STORES = (389, 2277, 25229)
THESIS = {
    "settings": settings("store_id product_id", "2011-12-28", 4, 13, **FRAT_WEEKS),
    "scored": "product_id in ('1111009477', '1600027527', '3800031838', '7192100339')",
    "by_mape": True,
}

ACCURACY = {
    "rossmann_weekly": Case(
        "Rossmann, weekly",
        rossmann(),
        settings("store_id", ROSSMANN_END, 13, 8, **GERMAN_REVENUE),
        "TimeRSI 0.280",
        with_mlforecast=True,
    ),
    "rossmann_daily": Case(
        "Rossmann, daily",
        rossmann(since="2013-01-01"),
        settings("store_id", "2015-07-31", 48, 10, grain="day", **GERMAN_REVENUE),
        "TimeRSI 0.257",
        # Some stores were refitted, and the source has nothing for that half year.
        unknown="""ds between '2014-07-01' and '2014-12-31'
            and max(sold) over (partition by unique_id, date_trunc('year', ds), month(ds) > 6) = 0""",
    ),
    "frat_category": Case(
        "Frat, store × category",
        FRAT,
        settings("store_id category", "2012-01-04", 4, 13, **FRAT_WEEKS),
        with_mlforecast=True,
    ),
    "frat_product": Case(
        "Frat, store × product",
        FRAT,
        settings("store_id product_id", "2012-01-04", 4, 13, **FRAT_WEEKS),
        with_mlforecast=True,
    ),
    "iowa": Case(
        "Iowa, 40 large stores × category",
        iowa("place <= 40"),
        settings("store_id category", IOWA_END, 4, 6, **US),
        scored="category != 'Unknown'",
    ),
    "walmart": Case(
        "Walmart, store × department",
        WALMART,
        settings(
            "store_id category", "2012-10-26", 39, 1,
            measure="revenue", week_start="saturday", **GAPS_UNKNOWN, **US,
        ),
        "ChakraTS 0.796 / 0.628",
    ),
    "pasta_daily": Case(
        "Pasta, daily",
        PASTA,
        settings("product_id", "2018-12-31", 28, 10, grain="day", **GAPS_UNKNOWN),
        "ChakraTS 0.677 / 0.542",
    ),
    "pasta_weekly": Case(
        "Pasta, weekly",
        PASTA,
        settings("product_id", "2018-12-26", 13, 10, week_start="thursday"),
        "ChakraTS 0.744 / 0.608",
    ),
    "m5_daily": Case(
        "M5, one department by day",
        m5("daily_one_department", "date >= '2013-05-20'"),
        settings("store_id product_id", "2016-05-22", 28, 2, grain="day", **US),
    ),
    "m5_monthly": Case(
        "M5, one store by month",
        m5("monthly", "store_id = 'CA_1' and date >= '2011-02-01'"),
        settings("store_id product_id", "2016-03-31", 12, 1, grain="month", **US),
    ),
    "frat_thesis": Case("Frat, 12 series", frat_stores(*THESIS_STORES, with_plans=True), **THESIS),
    "frat_thesis_history_only": Case(
        "Frat, 12 series, no plans",
        frat_stores(*THESIS_STORES, with_plans=False),
        published="Al-Basha's LSTM 0.371 / 47.9",
        **THESIS,
    ),
    "olist": Case(
        "Olist, 7 categories",
        OLIST,
        settings("category", "2018-08-12", 4, 8, country="BR"),
        "Al-Basha's Prophet 0.257 / 40.4",
        by_mape=True,
        scored="""category in ('bed_bath_table', 'furniture_decor', 'health_beauty', 'housewares',
            'sports_leisure', 'telephony', 'watches_gifts')""",
    ),
}  # fmt: skip


def sampled(name: str, key: str, one_in: int) -> Case:
    """That row, with only some of its stores or products."""
    case = ACCURACY[name]
    chosen = f"md5_number({key}) % {one_in} = 0"
    cut = {
        each: f"from ({case.inputs[each]}) where {chosen}"
        for each in {"sales", "plans"} & case.inputs.keys()
    }
    return replace(case, inputs=case.inputs | cut)


#: Small enough for each rule to be switched off in turn.
SAMPLES = {
    "rossmann_weekly": sampled("rossmann_weekly", "store_id", 5),
    "rossmann_daily": sampled("rossmann_daily", "store_id", 20),
    "frat_category": sampled("frat_category", "store_id", 8),
    "frat_product": sampled("frat_product", "store_id", 8),
    "iowa": sampled("iowa", "store_id", 4),
    "walmart": sampled("walmart", "store_id", 6),
    "m5_daily": sampled("m5_daily", "product_id", 5).but(backtest_folds=4),
    "m5_monthly": sampled("m5_monthly", "product_id", 4),
    **{name: ACCURACY[name] for name in ("pasta_daily", "pasta_weekly", "olist")},
}

#: With the default four folds.
SPEED = {
    "frat_product": ACCURACY["frat_product"].but(backtest_folds=4),
    "iowa_statewide": Case(
        "Iowa, store × category",
        iowa("true"),
        settings("store_id category", IOWA_END, 4, 4, **US),
        with_mlforecast=True,
    ),
}
SCALE = {
    name: Case(title, iowa(stores), settings("store_id product_id", IOWA_END, 4, 4, **US))
    for name, title, stores in (
        (
            "iowa_products_tenth",
            "A tenth of Iowa's stores × product",
            "store_number::integer % 10 = 3",
        ),
        ("iowa_products", "Iowa, store × product", "true"),
    )
}
#: Replayed at a service level of 95%.
SERVICE = {
    "online_retail": Case(
        "Online Retail", ONLINE_RETAIL, {"series_keys": ["product_id"], "as_of": date(2011, 12, 4)}
    ),
    "demo": Case("The synthetic demo", {}, {}),
    "frat": ACCURACY["frat_product"],
    "frat_chain": replace(
        ACCURACY["frat_product"], title="Frat, through one warehouse", inputs=FRAT_CHAIN
    ),
}
LEAST_COST = {
    name: ACCURACY[name].but(service_level="cost", shortage_cost=10, holding_cost=1)
    for name in ("frat_product", "pasta_weekly", "pasta_daily", "m5_daily", "iowa")
}

#: The plans that would excuse a promotion or a closure are left out of two.
FALSE_ALARMS = {
    **{
        name: ACCURACY[name]
        for name in (
            "rossmann_weekly",
            "iowa",
            "walmart",
            "pasta_weekly",
            "pasta_daily",
            "m5_daily",
            "m5_monthly",
            "olist",
        )
    },
    "frat_no_plans": replace(
        ACCURACY["frat_product"],
        title="Frat, store × product, no plans",
        inputs={"sales": FRAT["sales"]},
    ),
    "rossmann_no_plans": replace(
        ACCURACY["rossmann_daily"],
        title="Rossmann, daily, no plans",
        inputs={"sales": f"from ({rossmann()['sales']}) where revenue > 0"},
    ),
}

#: Each with the weeks that are played, up to its `as_of`.
SHOPS = {
    "online_retail": (Case("Online Retail", ONLINE_RETAIL, {"as_of": date(2011, 12, 4)}), 8),
    "frat": (
        replace(ACCURACY["frat_product"], inputs={name: FRAT[name] for name in ("sales", "plans")}),
        4,
    ),
}
