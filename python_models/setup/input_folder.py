from shelfcast.steps.setup import input_folder


def model(dbt, session):
    settings = dbt.ref("checked_settings")
    demo_stores = dbt.ref("demo_stores")
    demo_products = dbt.ref("demo_products")
    return input_folder(session, settings, demo_stores, demo_products)
