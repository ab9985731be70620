from shelfcast.steps.publisher import register_publisher


def model(dbt, session):
    settings = dbt.ref("shelfcast", "checked_settings")
    # It runs late, so that a retry of a failed build runs it too.
    dbt.ref("shelfcast", "int_final_forecasts")
    return register_publisher(settings)
