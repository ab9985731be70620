table_name: alerts
description: For each series, whether its published forecasts have drifted from their backtests.
sql: |
  select
      levels.label as series,
      series.store_id as store,
      levels.region,
      level_1, level_2, level_3,
      series.shelf_category as category,
      case when message is not null then 1 when checked.series_id is not null then 2 else 3 end as place,
      abs(live_value) - allowed_value as excess,
      case
          when message is not null then message
          when checked.series_id is not null then 'No drift.'
          else 'Not checked yet: the sales for its first forecast are not in.'
      end as message,
      live_value,
      allowed_value
  from marts.dim_series as series
  left join marts.fct_alerts as alerts on series.series_id = alerts.series_id
  left join (select distinct series_id from marts.fct_live_accuracy) as checked on series.series_id = checked.series_id
  left join (
      select series_id as levelled_id, label, region,
          label_1 as level_1, label_2 as level_2, label_3 as level_3
      from marts.dim_series_groups
  ) as levels on series.series_id = levelled_id
  where series.in_scope
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR}
- {column_name: store, verbose_name: Store, type: VARCHAR}
- {column_name: region, verbose_name: Region, type: VARCHAR}
- {column_name: category, verbose_name: Category, type: VARCHAR}
- {column_name: level_1, verbose_name: Level 1, type: VARCHAR}
- {column_name: level_2, verbose_name: Level 2, type: VARCHAR}
- {column_name: level_3, verbose_name: Level 3, type: VARCHAR}
- {column_name: place, verbose_name: Place, type: INTEGER}
- {column_name: message, verbose_name: What happened, type: VARCHAR}
- {column_name: live_value, verbose_name: Recent miss, type: FLOAT}
- {column_name: allowed_value, verbose_name: Expected at most, type: FLOAT}
- {column_name: excess, verbose_name: Beyond what was expected, type: FLOAT}
metrics: []
uuid: 5697ffc7-21e3-55ad-b915-2ed2dd2df1fb
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
