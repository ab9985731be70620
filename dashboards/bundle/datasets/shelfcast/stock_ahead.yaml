table_name: stock_ahead
description: The stock through the horizon, with the schedule's orders. What has no order stays as it is.
sql: |
  with costs as (
      select count(unit_cost) > 0 as are_known from marts.fct_stock_health
  ),

  health as (
      select holdings.*, case when are_known then unit_cost else 1 end as worth, are_known
      from marts.fct_stock_health as holdings cross join costs
  )

  select
      coalesce(levels.label, concat_ws(' / ', health.store_id, health.category, health.product_id)) as series,
      health.store_id as store,
      level_1, level_2, level_3,
      health.shelf_category as category,
      coalesce(health.supplier, 'No supplier') as supplier,
      cast(periods.period_start as varchar) as period,
      coalesce(outlook.closing_stock, health.on_hand) * worth as stock,
      outlook.bought_units * worth as cash
  from health
  cross join (select distinct period_start from marts.fct_stock_outlook) as periods
  left join marts.fct_stock_outlook as outlook
      on health.series_id = outlook.series_id and periods.period_start = outlook.period_start
  left join (
      select series_id as levelled_id, label, label_1 as level_1, label_2 as level_2, label_3 as level_3
      from marts.dim_series_groups
  ) as levels on health.series_id = levelled_id
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR, groupby: true, filterable: true}
- {column_name: store, verbose_name: Store, type: VARCHAR, groupby: true, filterable: true}
- {column_name: category, verbose_name: Category, type: VARCHAR, groupby: true, filterable: true}
- {column_name: level_1, verbose_name: Level 1, type: VARCHAR, groupby: true, filterable: true}
- {column_name: level_2, verbose_name: Level 2, type: VARCHAR, groupby: true, filterable: true}
- {column_name: level_3, verbose_name: Level 3, type: VARCHAR, groupby: true, filterable: true}
- {column_name: supplier, verbose_name: Supplier, type: VARCHAR, groupby: true, filterable: true}
- {column_name: period, verbose_name: From, type: VARCHAR, groupby: true, filterable: true}
metrics:
- {metric_name: Stock, expression: 'round(cast(sum(stock) as decimal(24, 6)), 2)', d3format: ',.0f'}
- {metric_name: Cash due, expression: 'round(cast(sum(cash) as decimal(24, 6)), 2)', d3format: ',.0f'}
uuid: b497b5f0-2770-54bb-8777-e021d5625f1c
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
