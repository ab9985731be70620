from shelfcast.demand.run import sales_faults


def model(dbt, session):
    demand_set = dbt.ref("shelfcast", "demand_set")
    return sales_faults(session, demand_set)
