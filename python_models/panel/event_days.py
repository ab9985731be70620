from shelfcast.steps.events import event_days


def model(dbt, session):
    settings = dbt.ref("shelfcast", "checked_settings")
    rules = dbt.ref("shelfcast", "stg_event_rules")
    periods = dbt.ref("shelfcast", "int_periods")
    stores = dbt.ref("shelfcast", "int_store_calendars")
    return event_days(settings, rules, periods, stores)
