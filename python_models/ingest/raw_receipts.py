from shelfcast.steps.ingest import ingest


def model(dbt, session):
    folder = dbt.ref("shelfcast", "input_folder")
    return ingest("receipts", session, folder)
