from shelfcast.steps.read import read_inputs


def model(dbt, session):
    dbt.ref("shelfcast", "raw_sales")  # its spelling of the keys comes first
    return read_inputs(session, "raw_terms", dbt.ref("shelfcast", "checked_settings"))
