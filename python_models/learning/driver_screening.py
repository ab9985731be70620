from shelfcast.steps.screening import screen


def model(dbt, session):
    drivers = dbt.ref("int_drivers")
    values = dbt.ref("int_part_drivers")
    parts = dbt.ref("int_parts")
    folds = dbt.ref("int_folds")
    return screen(drivers, values, parts, folds)
