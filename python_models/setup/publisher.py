from shelfcast.steps.publisher import register_publisher


def model(dbt, session):
    settings = dbt.ref("shelfcast", "checked_settings")
    return register_publisher(settings)
