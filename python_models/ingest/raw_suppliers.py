from shelfcast.steps.ingest import ingest


def model(dbt, session):
    folder = dbt.ref("shelfcast", "input_folder")
    return ingest("suppliers", session, folder)
