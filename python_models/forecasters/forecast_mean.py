from shelfcast.steps.forecast import forecast


def model(dbt, session):
    training_set = dbt.ref("training_set")
    parameters = dbt.ref("int_parameters")
    return forecast("mean", session, training_set, parameters)
