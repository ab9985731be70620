from shelfcast.forecast.totals import totals


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    forecasts = dbt.ref("shelfcast", "int_forecasts")
    levels = dbt.ref("shelfcast", "int_series_levels")
    return totals(session, training_set, forecasts, levels)
