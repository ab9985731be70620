from shelfcast.forecast.fitting.stage import forecast_members


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    parameters = dbt.ref("shelfcast", "int_parameters")
    reach = dbt.ref("shelfcast", "int_planning_reach")
    return forecast_members(session, training_set, parameters, reach)
