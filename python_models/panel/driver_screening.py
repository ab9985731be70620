from shelfcast.steps.screening import screen


def model(dbt, session):
    drivers = dbt.ref("shelfcast", "int_drivers")
    values = dbt.ref("shelfcast", "int_part_drivers")
    parts = dbt.ref("shelfcast", "int_parts")
    folds = dbt.ref("shelfcast", "int_folds")
    periods = dbt.ref("shelfcast", "int_periods")
    return screen(drivers, values, parts, folds, periods)
