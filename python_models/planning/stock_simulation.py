from shelfcast.steps.simulation import simulate


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    forecasts = dbt.ref("shelfcast", "int_forecasts")
    costs = dbt.ref("shelfcast", "int_series_costs")
    return simulate(session, training_set, forecasts, costs)
