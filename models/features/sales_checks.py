from shelfcast.demand import check_sales


def model(dbt, session):
    return check_sales(
        session,
        checked_settings=dbt.ref("shelfcast", "checked_settings"),
        int_series=dbt.ref("shelfcast", "int_series"),
        int_nodes=dbt.ref("shelfcast", "int_nodes"),
        int_periods=dbt.ref("shelfcast", "int_periods"),
        int_folds=dbt.ref("shelfcast", "int_folds"),
        int_panel=dbt.ref("shelfcast", "int_panel"),
        int_launches=dbt.ref("shelfcast", "int_launches"),
        feat_planned=dbt.ref("shelfcast", "feat_planned"),
        feat_calendar=dbt.ref("shelfcast", "feat_calendar"),
    )
