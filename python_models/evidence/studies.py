from shelfcast.steps.studies import studies


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    return studies(session, training_set)
