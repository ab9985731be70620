from shelfcast.steps.forecast import forecast


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    parameters = dbt.ref("shelfcast", "int_parameters")
    return forecast("mlp", session, training_set, parameters)
