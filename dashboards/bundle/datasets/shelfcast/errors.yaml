table_name: errors
description: 'Forecasts beside what was sold: the backtests of the ensemble and of naive, and what was really published.
  Every ratio is made from sums, so it holds under any filter.'
sql: |
  select
      levels.label as series,
      series.store_id as store,
      levels.region,
      level_1, level_2, level_3,
      series.shelf_category as category,
      errors.*
  from (
      select series_id, forecaster as source, period_start, horizon, forecast, p10, p90, actual
      from marts.fct_backtests
      where forecaster in ('ensemble', 'naive')

      union all

      select series_id, 'published' as source, period_start, horizon, forecast, p10, p90, actual
      from marts.fct_forecast_history
      inner join (
          select measure, grain, calendar from marts.fct_forecast_history
          where run_id = (select run_id from marts.published_run)
          limit 1
      ) as current_kind using (measure, grain, calendar)
      where was_live
  ) as errors
  inner join marts.dim_series as series using (series_id)
  left join (
      select series_id as levelled_id, label, region,
          label_1 as level_1, label_2 as level_2, label_3 as level_3
      from marts.dim_series_groups
  ) as levels on series.series_id = levelled_id
  where actual is not null
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR}
- {column_name: store, verbose_name: Store, type: VARCHAR}
- {column_name: region, verbose_name: Region, type: VARCHAR}
- {column_name: category, verbose_name: Category, type: VARCHAR}
- {column_name: level_1, verbose_name: Level 1, type: VARCHAR}
- {column_name: level_2, verbose_name: Level 2, type: VARCHAR}
- {column_name: level_3, verbose_name: Level 3, type: VARCHAR}
- {column_name: source, verbose_name: Source, type: VARCHAR}
- {column_name: period_start, verbose_name: Period start, type: DATE, is_dttm: true}
- {column_name: horizon, verbose_name: Periods ahead, type: INTEGER}
- {column_name: forecast, verbose_name: Forecast, type: FLOAT}
- {column_name: actual, verbose_name: Actual, type: FLOAT}
metrics:
- metric_name: Miss in backtests
  expression: |
    sum(abs(forecast - actual)) filter (where source = 'ensemble')
    / nullif(sum(abs(actual)) filter (where source = 'ensemble'), 0)
  d3format: .1%
- metric_name: Miss as published
  expression: |
    sum(abs(forecast - actual)) filter (where source = 'published')
    / nullif(sum(abs(actual)) filter (where source = 'published'), 0)
  d3format: .1%
- metric_name: Miss of naive
  expression: |
    sum(abs(forecast - actual)) filter (where source = 'naive')
    / nullif(sum(abs(actual)) filter (where source = 'naive'), 0)
  d3format: .1%
- metric_name: Lean
  expression: |
    sum(forecast - actual) filter (where source = 'ensemble')
    / nullif(sum(actual) filter (where source = 'ensemble'), 0)
  d3format: +.1%
- {metric_name: Inside the 80% range, expression: avg(case when actual between p10 and p90 then 1.0 else 0.0 end) filter
    (where source = 'ensemble'), d3format: .0%}
- {metric_name: Missed in all, expression: sum(abs(forecast - actual)) filter (where source = 'ensemble'), d3format: ',.0f'}
uuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
