from shelfcast.forecast.tuning import tune_forecasters


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    return tune_forecasters(session, training_set)
