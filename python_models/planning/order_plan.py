from shelfcast.steps.orders import order_plan


def model(dbt, session):
    training_set = dbt.ref("shelfcast", "training_set")
    forecasts = dbt.ref("shelfcast", "int_forecasts")
    final_forecasts = dbt.ref("shelfcast", "int_order_forecasts")
    stock = dbt.ref("shelfcast", "int_series_stock")
    persistence = dbt.ref("shelfcast", "int_error_persistence")
    return order_plan(session, training_set, forecasts, final_forecasts, stock, persistence)
