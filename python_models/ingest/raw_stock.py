from shelfcast.steps.ingest import ingest


def model(dbt, session):
    folder = dbt.ref("input_folder")
    return ingest("stock", session, folder)
