from shelfcast.steps.significance import significance_tests


def model(dbt, session):
    training_set = dbt.ref("training_set")
    forecasts = dbt.ref("int_forecasts")
    outside = dbt.ref("int_outside_shared")
    return significance_tests(session, training_set, forecasts, outside)
