from shelfcast.steps._ordering import plan_orders


def model(dbt, session):
    order_set = dbt.ref("shelfcast", "order_set")
    return plan_orders(session, order_set)
