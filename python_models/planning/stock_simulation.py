from shelfcast.orders.replay import simulate


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    forecasts = dbt.ref("shelfcast", "int_forecasts")
    replay_set = dbt.ref("shelfcast", "replay_set")
    return simulate(session, training_set, forecasts, replay_set)
