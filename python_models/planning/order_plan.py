from shelfcast.orders.run import run_orders


def model(dbt, session):
    order_set = dbt.ref("shelfcast", "order_set")
    return run_orders(session, order_set)
