table_name: stock_ahead
description: The stock through the horizon, with the schedule's orders. What has no order stays as it is.
sql: |
  with costs as (
      select count(unit_cost) > 0 as are_known from marts.fct_stock_health
  ),

  health as (
      select holdings.*, case when are_known then unit_cost else 1 end as worth
      from marts.fct_stock_health as holdings cross join costs
  ),

  outlook as (
      select
          series_id, store_id, supplier, period_start,
          case when are_known then stock_value else closing_stock end as stock,
          case when are_known then cash_due else bought_units end as cash
      from marts.fct_stock_outlook cross join costs
  ),

  ahead as (
      select outlook.*, null as name, null as shelf_category from outlook
      union all
      select
          series_id, store_id, supplier, period_start, on_hand * worth, 0,
          concat_ws(' / ', store_id, category, product_id), shelf_category
      from health cross join (select distinct period_start from outlook) as periods
      where not exists (select 1 from outlook where outlook.series_id = health.series_id)
  )

  select
      coalesce(levels.label, name) as series,
      store_id as store,
      levels.region,
      level_1, level_2, level_3,
      coalesce(shelf_category, own_category) as category,
      coalesce(supplier, 'No supplier') as supplier,
      cast(period_start as varchar) as period,
      stock,
      cash
  from ahead
  left join (
      select series_id as levelled_id, label, region, category as own_category,
          label_1 as level_1, label_2 as level_2, label_3 as level_3
      from marts.dim_series_groups
  ) as levels on ahead.series_id = levelled_id
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR}
- {column_name: store, verbose_name: Store, type: VARCHAR}
- {column_name: region, verbose_name: Region, type: VARCHAR}
- {column_name: category, verbose_name: Category, type: VARCHAR}
- {column_name: level_1, verbose_name: Level 1, type: VARCHAR}
- {column_name: level_2, verbose_name: Level 2, type: VARCHAR}
- {column_name: level_3, verbose_name: Level 3, type: VARCHAR}
- {column_name: supplier, verbose_name: Supplier, type: VARCHAR}
- {column_name: period, verbose_name: From, type: VARCHAR}
metrics:
- {metric_name: Stock, expression: sum(stock), d3format: ',.0f'}
- {metric_name: Cash due, expression: sum(cash), d3format: ',.0f'}
uuid: b497b5f0-2770-54bb-8777-e021d5625f1c
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
