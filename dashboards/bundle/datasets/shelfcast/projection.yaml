table_name: projection
description: Expected stock if nothing more is bought, over the periods that every series has.
sql: |
  select
      levels.label as series,
      series.store_id as store,
      levels.region,
      level_1, level_2, level_3,
      series.shelf_category as category,
      coalesce(orders.supplier, 'No supplier') as supplier,
      cast(period_start as varchar) as period,
      arriving_units,
      expected_lost_units,
      expected_expired_units,
      closing_stock
  from marts.fct_stock_projection
  inner join marts.dim_series as series using (series_id)
  inner join (select series_id, supplier from marts.fct_order_recommendations) as orders using (series_id)
  left join (
      select series_id as levelled_id, label, region,
          label_1 as level_1, label_2 as level_2, label_3 as level_3
      from marts.dim_series_groups
  ) as levels on series.series_id = levelled_id
  where horizon <= (select max(horizon) from marts.fct_forecasts)
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR}
- {column_name: store, verbose_name: Store, type: VARCHAR}
- {column_name: region, verbose_name: Region, type: VARCHAR}
- {column_name: category, verbose_name: Category, type: VARCHAR}
- {column_name: level_1, verbose_name: Level 1, type: VARCHAR}
- {column_name: level_2, verbose_name: Level 2, type: VARCHAR}
- {column_name: level_3, verbose_name: Level 3, type: VARCHAR}
- {column_name: period, verbose_name: Period, type: VARCHAR}
- {column_name: arriving_units, verbose_name: Arriving units, type: FLOAT}
- {column_name: expected_lost_units, verbose_name: Expected lost units, type: FLOAT}
- {column_name: closing_stock, verbose_name: Closing stock, type: FLOAT}
- {column_name: supplier, verbose_name: Supplier, type: VARCHAR}
metrics:
- {metric_name: Closing stock, expression: sum(closing_stock), d3format: ',.0f'}
- {metric_name: Deliveries, expression: sum(arriving_units), d3format: ',.0f'}
- {metric_name: Lost sales, expression: sum(expected_lost_units), d3format: ',.0f'}
- {metric_name: Waste, expression: sum(expected_expired_units), d3format: ',.0f'}
uuid: a95c8d74-6a23-59b6-ace4-c9fc00ddccbd
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
