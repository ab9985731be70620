table_name: assumptions
description: What the forecast assumes about each series.
sql: |
  select
      levels.label as series,
      series.store_id as store,
      levels.region,
      level_1, level_2, level_3,
      series.shelf_category as category,
      severity,
      case severity when 'error' then 1 when 'warning' then 2 else 3 end as place,
      reason,
      coalesce(advice, 'Tell your data team.') as fix
  from marts.fct_series_findings
  inner join marts.dim_series as series using (series_id)
  left join (
      select series_id as levelled_id, label, region,
          label_1 as level_1, label_2 as level_2, label_3 as level_3
      from marts.dim_series_groups
  ) as levels on series.series_id = levelled_id
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR}
- {column_name: store, verbose_name: Store, type: VARCHAR}
- {column_name: region, verbose_name: Region, type: VARCHAR}
- {column_name: category, verbose_name: Category, type: VARCHAR}
- {column_name: level_1, verbose_name: Level 1, type: VARCHAR}
- {column_name: level_2, verbose_name: Level 2, type: VARCHAR}
- {column_name: level_3, verbose_name: Level 3, type: VARCHAR}
- {column_name: severity, verbose_name: Severity, type: VARCHAR}
- {column_name: reason, verbose_name: What was seen, type: VARCHAR}
- {column_name: fix, verbose_name: If that is wrong, type: VARCHAR}
- {column_name: place, verbose_name: Place, type: INTEGER}
metrics: []
uuid: d9eabeae-8064-51c6-86da-6626fb1b7e17
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
