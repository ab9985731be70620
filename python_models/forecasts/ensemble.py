from shelfcast.forecast.combining import combine_members


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    outputs = dbt.ref("shelfcast", "int_member_outputs")
    return combine_members(session, training_set, outputs)
