import pandas as pd
from support import LAST_WEEK, Project, planted_weeks, write_planted


def test_nothing_after_an_origin_changes_what_was_forecast_there(shop, shop_settings, tmp_path):
    origin, weeks = LAST_WEEK - pd.Timedelta(weeks=10), planted_weeks()
    later = weeks["date"] > origin
    weeks.loc[later, ["units", "buzz", "noise"]] *= 5
    newcomer = weeks[later & (weeks["store_id"] == "S1")].assign(store_id="Newcomer")
    changed = Project(tmp_path)
    write_planted(changed, pd.concat([weeks, newcomer]))
    changed.write("stores.csv", pd.read_csv(shop.folder / "data/stores.csv"))
    changed.build("--select", "+fct_backtests", "--indirect-selection", "empty", **shop_settings)
    query = f"""select series_id, forecaster, origin, period_start, round(forecast, 2), round(p10, 2), round(p50, 2)
        from marts.fct_backtests where origin <= '{origin}' order by all"""
    assert changed.rows(query) == shop.rows(query) != []
    assert not (tmp_path / "published").exists()
