from shelfcast.demand import event_days


def model(dbt, session):
    return event_days(
        session,
        checked_settings=dbt.ref("shelfcast", "checked_settings"),
        stg_event_rules=dbt.ref("shelfcast", "stg_event_rules"),
        int_periods=dbt.ref("shelfcast", "int_periods"),
        int_store_calendars=dbt.ref("shelfcast", "int_store_calendars"),
    )
