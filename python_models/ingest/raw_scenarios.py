from shelfcast.steps.ingest import ingest


def model(dbt, session):
    settings = dbt.ref("shelfcast", "checked_settings")
    return ingest("scenarios", session, settings)
