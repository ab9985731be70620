table_name: holdings
description: Each holding's value and verdict. With no costs given, its amounts are units.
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
      stock_status,
      replace(action, '_', ' ') as action,
      place,
      round(cast(on_hand as decimal(24, 6)), 2) as on_hand,
      round(cast(cover_days as decimal(24, 6)), 0) as cover_days,
      cast(last_sold_on as varchar) as last_sold_on,
      round(cast(coalesce(money_at_stake, case when not are_known then units_at_stake end) as decimal(24, 6)), 2) as at_stake,
      on_hand * worth as stock,
      case when is_warehouse then 0 else 365 * daily_demand * worth end as yearly_sales,
      case when is_warehouse then 0 when are_known then sales_at_risk else units_at_risk end as at_risk,
      case when stock_status = 'dead' then on_hand else leftover_units end * worth as write_offs,
      bought * worth as cash
  from health
  left join (
      select series_id as bought_id, sum(bought_units) as bought from marts.fct_stock_outlook group by series_id
  ) as outlook on health.series_id = bought_id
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
- {column_name: stock_status, verbose_name: Verdict, type: VARCHAR, groupby: true, filterable: true}
- {column_name: action, verbose_name: What to do, type: VARCHAR, groupby: true, filterable: true}
- {column_name: place, verbose_name: Rank, type: BIGINT, groupby: true, filterable: true}
- {column_name: on_hand, verbose_name: On hand, type: FLOAT, groupby: true, filterable: true}
- {column_name: cover_days, verbose_name: Days of cover, type: FLOAT, groupby: true, filterable: true}
- {column_name: last_sold_on, verbose_name: Last sold, type: VARCHAR, groupby: true, filterable: true}
- {column_name: at_stake, verbose_name: At stake, type: FLOAT, groupby: true, filterable: true}
metrics:
- {metric_name: Stock, expression: 'round(cast(sum(stock) as decimal(24, 6)), 2)', d3format: ',.0f'}
- {metric_name: Turns, expression: 'round(cast(sum(yearly_sales) / nullif(sum(stock), 0) as decimal(24, 6)), 1)', d3format: ',.1f'}
- {metric_name: Cash due, expression: 'round(cast(sum(cash) as decimal(24, 6)), 2)', d3format: ',.0f'}
- {metric_name: Sales at risk, expression: 'round(cast(sum(at_risk) as decimal(24, 6)), 2)', d3format: ',.0f'}
- {metric_name: Write-offs, expression: 'round(cast(sum(write_offs) as decimal(24, 6)), 2)', d3format: ',.0f'}
uuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
