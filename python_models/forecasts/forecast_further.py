from shelfcast.steps.forecast import forecast_further


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    reach = dbt.ref("shelfcast", "int_planning_reach")
    return forecast_further(session, training_set, reach)
