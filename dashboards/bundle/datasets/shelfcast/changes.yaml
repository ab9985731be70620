table_name: changes
description: How each series differs from the last publication.
sql: |
  select
      levels.label as series,
      series.store_id as store,
      levels.region,
      level_1, level_2, level_3,
      series.shelf_category as category,
      previous_final_forecast as previous_forecast,
      final_forecast as forecast,
      previous_order_quantity,
      order_quantity,
      coalesce(abs(order_quantity - previous_order_quantity), abs(final_forecast - previous_final_forecast), 0) as size,
      replace(main_cause, '_', ' ') as main_cause
  from marts.fct_changes
  inner join marts.dim_series as series using (series_id)
  left join (
      select series_id as levelled_id, label, region,
          label_1 as level_1, label_2 as level_2, label_3 as level_3
      from marts.dim_series_groups
  ) as levels on series.series_id = levelled_id
  where exists (select 1 from marts.fct_changes where previous_run_id is not null)
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR}
- {column_name: store, verbose_name: Store, type: VARCHAR}
- {column_name: region, verbose_name: Region, type: VARCHAR}
- {column_name: category, verbose_name: Category, type: VARCHAR}
- {column_name: level_1, verbose_name: Level 1, type: VARCHAR}
- {column_name: level_2, verbose_name: Level 2, type: VARCHAR}
- {column_name: level_3, verbose_name: Level 3, type: VARCHAR}
- {column_name: previous_forecast, verbose_name: Forecast then, type: FLOAT}
- {column_name: forecast, verbose_name: Forecast now, type: FLOAT}
- {column_name: previous_order_quantity, verbose_name: Order then, type: FLOAT}
- {column_name: order_quantity, verbose_name: Order now, type: FLOAT}
- {column_name: size, verbose_name: Size, type: FLOAT}
- {column_name: main_cause, verbose_name: Main cause, type: VARCHAR}
metrics: []
uuid: 2c3eaf3e-78e9-5d1e-ad9f-38c3f19ba693
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
