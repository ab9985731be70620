table_name: landing
description: The fiscal periods that the forecast reaches.
sql: |
  select
      levels.label as series,
      series.store_id as store,
      levels.region,
      level_1, level_2, level_3,
      series.shelf_category as category,
      fiscal_period_name,
      sold,
      final_forecast,
      landing
  from marts.fct_fiscal_periods
  inner join marts.dim_series as series using (series_id)
  left join (
      select series_id as levelled_id, label, region,
          label_1 as level_1, label_2 as level_2, label_3 as level_3
      from marts.dim_series_groups
  ) as levels on series.series_id = levelled_id
  where days_forecast > 0
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR}
- {column_name: store, verbose_name: Store, type: VARCHAR}
- {column_name: region, verbose_name: Region, type: VARCHAR}
- {column_name: category, verbose_name: Category, type: VARCHAR}
- {column_name: level_1, verbose_name: Level 1, type: VARCHAR}
- {column_name: level_2, verbose_name: Level 2, type: VARCHAR}
- {column_name: level_3, verbose_name: Level 3, type: VARCHAR}
- {column_name: fiscal_period_name, verbose_name: Period, type: VARCHAR}
metrics:
- {metric_name: Sold so far, expression: sum(sold), d3format: ',.0f'}
- {metric_name: Still forecast, expression: sum(final_forecast), d3format: ',.0f'}
- {metric_name: Expected in all, expression: sum(landing), d3format: ',.0f'}
- {metric_name: First, expression: min(fiscal_period_name)}
uuid: dc5d2406-3d3e-5406-92cc-c37c22812aa9
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
