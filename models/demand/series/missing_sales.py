from shelfcast.demand import missing_sales


def model(dbt, session):
    return missing_sales(
        session,
        checked_settings=dbt.ref("shelfcast", "checked_settings"),
        int_outlet_periods=dbt.ref("shelfcast", "int_outlet_periods"),
    )
