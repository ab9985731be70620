from shelfcast.steps.outliers import outlier_values


def model(dbt, session):
    demand_set = dbt.ref("shelfcast", "demand_set")
    return outlier_values(session, demand_set)
