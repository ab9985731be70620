from shelfcast.steps.ensemble import ensemble


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    members = dbt.ref("shelfcast", "int_member_outputs")
    further = dbt.ref("shelfcast", "forecast_further")
    return ensemble(session, training_set, members, further)
