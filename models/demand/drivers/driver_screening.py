from shelfcast.demand import screen_drivers


def model(dbt, session):
    return screen_drivers(
        session,
        int_drivers=dbt.ref("shelfcast", "int_drivers"),
        int_subseries_drivers=dbt.ref("shelfcast", "int_subseries_drivers"),
        int_subseries=dbt.ref("shelfcast", "int_subseries"),
        int_folds=dbt.ref("shelfcast", "int_folds"),
        int_periods=dbt.ref("shelfcast", "int_periods"),
    )
