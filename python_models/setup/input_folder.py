from shelfcast.steps.setup import input_folder


def model(dbt, session):
    settings = dbt.ref("shelfcast", "checked_settings")
    demo_stores = dbt.ref("shelfcast", "demo_stores")
    demo_products = dbt.ref("shelfcast", "demo_products")
    return input_folder(session, settings, demo_stores, demo_products)
