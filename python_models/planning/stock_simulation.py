from shelfcast.steps.simulation import simulate


def model(dbt, session):
    training_set = dbt.ref("training_set")
    forecasts = dbt.ref("int_forecasts")
    costs = dbt.ref("int_series_costs")
    return simulate(session, training_set, forecasts, costs)
