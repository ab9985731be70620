from shelfcast.analysis import significance_tests


def model(dbt, session):
    return significance_tests(
        session,
        checked_settings=dbt.ref("shelfcast", "checked_settings"),
        int_series=dbt.ref("shelfcast", "int_series"),
        int_nodes=dbt.ref("shelfcast", "int_nodes"),
        int_periods=dbt.ref("shelfcast", "int_periods"),
        int_folds=dbt.ref("shelfcast", "int_folds"),
        int_panel=dbt.ref("shelfcast", "int_panel"),
        feat_activity=dbt.ref("shelfcast", "feat_activity"),
        feat_learned_nodes=dbt.ref("shelfcast", "feat_learned_nodes"),
        int_forecasts=dbt.ref("shelfcast", "int_forecasts"),
        int_outside_errors=dbt.ref("shelfcast", "int_outside_errors"),
    )
