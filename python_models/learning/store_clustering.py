from shelfcast.steps.clusters import store_clusters


def model(dbt, session):
    settings = dbt.ref("checked_settings")
    store_sales = dbt.ref("int_store_sales")
    return store_clusters(settings, store_sales)
