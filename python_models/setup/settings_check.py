from shelfcast.steps.setup import check_settings


def model(dbt, session):
    declared = dbt.ref("shelfcast", "declared_settings")
    return check_settings(declared)
