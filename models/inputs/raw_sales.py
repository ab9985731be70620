from shelfcast.steps.read import read_inputs


def model(dbt, session):
    return read_inputs(session, "raw_sales", dbt.ref("shelfcast", "checked_settings"))
