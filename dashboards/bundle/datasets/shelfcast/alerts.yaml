table_name: alerts
description: Series whose published forecasts have drifted from their backtests.
sql: |
  select
      concat_ws(' / ', series.store_id, series.region, series.channel, series.category, series.product_id) as series,
      series.store_id as store,
      series.shelf_category as category,
      message,
      live_value,
      allowed_value
  from marts.fct_alerts
  inner join marts.dim_series as series using (series_id)
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR, groupby: true, filterable: true}
- {column_name: store, verbose_name: Store, type: VARCHAR, groupby: true, filterable: true}
- {column_name: category, verbose_name: Category, type: VARCHAR, groupby: true, filterable: true}
- {column_name: message, verbose_name: What happened, type: VARCHAR, groupby: true, filterable: true}
- {column_name: live_value, verbose_name: Recent miss, type: FLOAT, groupby: true, filterable: true}
- {column_name: allowed_value, verbose_name: Expected at most, type: FLOAT, groupby: true, filterable: true}
metrics: []
uuid: 5697ffc7-21e3-55ad-b915-2ed2dd2df1fb
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
