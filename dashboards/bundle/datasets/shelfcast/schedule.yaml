table_name: schedule
description: The orders to suppliers over the horizon.
sql: |
  select
      levels.label as series,
      series.store_id as store,
      levels.region,
      level_1, level_2, level_3,
      coalesce(own.shelf_category, series.category, shelves.category) as category,
      coalesce(supplier, 'No supplier') as supplier,
      cast(order_date as varchar) as order_date,
      order_quantity,
      order_value
  from marts.fct_order_schedule as series
  left join marts.dim_series as own on series.series_id = own.series_id
  left join (select product_id, min(shelf_category) as category from marts.dim_series group by product_id) as shelves
      on series.product_id = shelves.product_id
  left join (
      select series_id as levelled_id, label, region,
          label_1 as level_1, label_2 as level_2, label_3 as level_3
      from marts.dim_series_groups
  ) as levels on series.series_id = levelled_id
  where supplied_by is null
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR}
- {column_name: store, verbose_name: Store, type: VARCHAR}
- {column_name: region, verbose_name: Region, type: VARCHAR}
- {column_name: category, verbose_name: Category, type: VARCHAR}
- {column_name: level_1, verbose_name: Level 1, type: VARCHAR}
- {column_name: level_2, verbose_name: Level 2, type: VARCHAR}
- {column_name: level_3, verbose_name: Level 3, type: VARCHAR}
- {column_name: supplier, verbose_name: Supplier, type: VARCHAR}
- {column_name: order_date, verbose_name: Order on, type: VARCHAR}
metrics:
- {metric_name: Units, expression: sum(order_quantity), d3format: ',.0f'}
- {metric_name: Worth, expression: sum(order_value), d3format: ',.2f'}
uuid: 94b414d7-3140-5851-8dc7-9a9c7fa28056
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
