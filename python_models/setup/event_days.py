from shelfcast.steps.events import event_days


def model(dbt, session):
    settings = dbt.ref("checked_settings")
    rules = dbt.ref("stg_event_rules")
    periods = dbt.ref("int_periods")
    return event_days(settings, rules, periods)
