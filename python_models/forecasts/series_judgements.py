from shelfcast.steps.judgements import series_judgements


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    return series_judgements(session, training_set)
