from shelfcast.forecast import run_forecast


def model(dbt, session):
    return run_forecast(
        session,
        checked_settings=dbt.ref("shelfcast", "checked_settings"),
        stg_stores=dbt.ref("shelfcast", "stg_stores"),
        stg_attributes=dbt.ref("shelfcast", "stg_attributes"),
        order_reach=dbt.ref("shelfcast", "order_reach"),
        event_days=dbt.ref("shelfcast", "event_days"),
        int_series=dbt.ref("shelfcast", "int_series"),
        int_nodes=dbt.ref("shelfcast", "int_nodes"),
        int_periods=dbt.ref("shelfcast", "int_periods"),
        int_folds=dbt.ref("shelfcast", "int_folds"),
        int_panel=dbt.ref("shelfcast", "int_panel"),
        int_drivers=dbt.ref("shelfcast", "int_drivers"),
        int_calendar_events=dbt.ref("shelfcast", "int_calendar_events"),
        int_recurring_events=dbt.ref("shelfcast", "int_recurring_events"),
        int_launches=dbt.ref("shelfcast", "int_launches"),
        int_series_levels=dbt.ref("shelfcast", "int_series_levels"),
        sales_checks=dbt.ref("shelfcast", "sales_checks"),
        feat_activity=dbt.ref("shelfcast", "feat_activity"),
        feat_openings=dbt.ref("shelfcast", "feat_openings"),
        feat_planned=dbt.ref("shelfcast", "feat_planned"),
        feat_demand=dbt.ref("shelfcast", "feat_demand"),
        feat_smoothed=dbt.ref("shelfcast", "feat_smoothed"),
        feat_learned_nodes=dbt.ref("shelfcast", "feat_learned_nodes"),
        feat_origin=dbt.ref("shelfcast", "feat_origin"),
        feat_target=dbt.ref("shelfcast", "feat_target"),
        feat_calendar=dbt.ref("shelfcast", "feat_calendar"),
        feat_scenarios=dbt.ref("shelfcast", "feat_scenarios"),
    )
