from shelfcast.steps.read import read_inputs


def model(dbt, session):
    return read_inputs(session, "raw_drivers", dbt.ref("shelfcast", "checked_settings"))
