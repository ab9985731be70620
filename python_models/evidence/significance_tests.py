from shelfcast.analysis.run import significance_tests


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    forecasts = dbt.ref("shelfcast", "int_forecasts")
    outside = dbt.ref("shelfcast", "int_outside_shared")
    return significance_tests(session, training_set, forecasts, outside)
