from shelfcast.demand.run import missing_sales


def model(dbt, session):
    outlet_periods = dbt.ref("shelfcast", "int_outlet_periods")
    settings = dbt.ref("shelfcast", "checked_settings")
    return missing_sales(outlet_periods, settings)
