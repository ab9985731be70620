from shelfcast.steps.freaks import freak_values


def model(dbt, session):
    demand_set = dbt.ref("shelfcast", "demand_set")
    return freak_values(session, demand_set)
