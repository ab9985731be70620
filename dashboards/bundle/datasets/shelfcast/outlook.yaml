table_name: outlook
description: Recent sales and the forecast. Quantiles do not add, so each row also carries those of its store's, its category's,
  its levels' and the chain's total, and a range shows only when the filters leave exactly one of those.
sql: |
  with totals as (
      select period_start as start, level || ': ' || member as name, p10, p90 from marts.fct_forecast_totals
  )

  select
      levels.label as series,
      series.store_id as store,
      levels.region,
      level_1, level_2, level_3,
      series.shelf_category as category,
      period_start,
      sales.actual,
      forecasts.horizon,
      cast(period_start as varchar) as period,
      forecasts.forecast,
      forecasts.final_forecast,
      forecasts.p10,
      forecasts.p90,
      chain.p10 as chain_p10,
      chain.p90 as chain_p90,
      stores.p10 as store_p10,
      stores.p90 as store_p90,
      categories.p10 as category_p10,
      categories.p90 as category_p90,
      of_1.p10 as level_1_p10,
      of_1.p90 as level_1_p90,
      count(forecasts.forecast) over (partition by period_start, level_1) as level_1_count,
      of_2.p10 as level_2_p10,
      of_2.p90 as level_2_p90,
      count(forecasts.forecast) over (partition by period_start, level_2) as level_2_count,
      of_3.p10 as level_3_p10,
      of_3.p90 as level_3_p90,
      count(forecasts.forecast) over (partition by period_start, level_3) as level_3_count,
      count(forecasts.forecast) over (partition by period_start) as chain_count,
      count(forecasts.forecast) over (partition by period_start, series.store_id) as store_count,
      count(forecasts.forecast) over (partition by period_start, series.shelf_category) as category_count
  from marts.fct_sales as sales
  full join marts.fct_forecasts as forecasts using (series_id, period_start)
  inner join marts.dim_series as series using (series_id)
  left join (select * from marts.fct_forecast_totals where level = 'total') as chain using (period_start)
  left join (
      select period_start as start, member, p10, p90 from marts.fct_forecast_totals where level = 'store_id'
  ) as stores on period_start = stores.start and series.store_id = stores.member
  left join (
      select period_start as start, member, p10, p90 from marts.fct_forecast_totals where level = 'category'
  ) as categories on period_start = categories.start and series.shelf_category = categories.member
  left join (
      select series_id as levelled_id, label, region,
          label_1 as level_1, label_2 as level_2, label_3 as level_3
      from marts.dim_series_groups
  ) as levels on series.series_id = levelled_id
  left join totals as of_1 on period_start = of_1.start and level_1 = of_1.name
  left join totals as of_2 on period_start = of_2.start and level_2 = of_2.name
  left join totals as of_3 on period_start = of_3.start and level_3 = of_3.name
  where period_start > (select origin - 400 from marts.published_run)
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR}
- {column_name: store, verbose_name: Store, type: VARCHAR}
- {column_name: region, verbose_name: Region, type: VARCHAR}
- {column_name: category, verbose_name: Category, type: VARCHAR}
- {column_name: level_1, verbose_name: Level 1, type: VARCHAR}
- {column_name: level_2, verbose_name: Level 2, type: VARCHAR}
- {column_name: level_3, verbose_name: Level 3, type: VARCHAR}
- {column_name: period_start, verbose_name: Period start, type: DATE, is_dttm: true}
- {column_name: actual, verbose_name: Actual, type: FLOAT}
- {column_name: forecast, verbose_name: Forecast, type: FLOAT}
- {column_name: final_forecast, verbose_name: Final forecast, type: FLOAT}
- {column_name: period, verbose_name: From, type: VARCHAR}
metrics:
- {metric_name: Sold, expression: sum(actual), d3format: ',.0f'}
- {metric_name: Next period, expression: sum(case when horizon = 1 then forecast end), d3format: ',.0f'}
- {metric_name: Forecast, expression: sum(forecast), d3format: ',.0f'}
- {metric_name: After overrides, expression: sum(final_forecast), d3format: ',.0f'}
- metric_name: Low (10%)
  expression: |
    case
        when count(forecast) = 1 then max(p10)
        when count(forecast) = max(chain_count) then max(chain_p10)
        when count(forecast) = max(store_count) and count(distinct store) = 1 then max(store_p10)
        when count(forecast) = max(category_count) and count(distinct category) = 1 then max(category_p10)
        when count(forecast) = max(level_1_count) and count(distinct level_1) = 1 then max(level_1_p10)
        when count(forecast) = max(level_2_count) and count(distinct level_2) = 1 then max(level_2_p10)
        when count(forecast) = max(level_3_count) and count(distinct level_3) = 1 then max(level_3_p10)
    end
  d3format: ',.0f'
- metric_name: High (90%)
  expression: |
    case
        when count(forecast) = 1 then max(p90)
        when count(forecast) = max(chain_count) then max(chain_p90)
        when count(forecast) = max(store_count) and count(distinct store) = 1 then max(store_p90)
        when count(forecast) = max(category_count) and count(distinct category) = 1 then max(category_p90)
        when count(forecast) = max(level_1_count) and count(distinct level_1) = 1 then max(level_1_p90)
        when count(forecast) = max(level_2_count) and count(distinct level_2) = 1 then max(level_2_p90)
        when count(forecast) = max(level_3_count) and count(distinct level_3) = 1 then max(level_3_p90)
    end
  d3format: ',.0f'
uuid: cf918886-fb59-56f8-b755-cb3fa5a58128
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
