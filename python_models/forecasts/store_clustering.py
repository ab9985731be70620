from shelfcast.steps.clusters import store_clusters


def model(dbt, session):
    settings = dbt.ref("shelfcast", "checked_settings")
    store_sales = dbt.ref("shelfcast", "int_store_sales")
    return store_clusters(settings, store_sales)
