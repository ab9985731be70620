table_name: holdings
description: Each holding's value and verdict. With no costs given, its amounts are units.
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
  )

  select
      coalesce(levels.label, concat_ws(' / ', health.store_id, health.category, health.product_id)) as series,
      coalesce(health.store_id, coming.store_id) as store,
      levels.region,
      level_1, level_2, level_3,
      coalesce(health.shelf_category, own_category) as category,
      coalesce(health.supplier, coming.supplier, 'No supplier') as supplier,
      stock_status,
      replace(action, '_', ' ') as action,
      place,
      on_hand,
      cover_days,
      cast(last_sold_on as varchar) as last_sold_on,
      coalesce(money_at_stake, case when not are_known then units_at_stake end) as at_stake,
      on_hand * worth as stock,
      case when is_warehouse then 0 else 365 * daily_demand * worth end as yearly_sales,
      case when is_warehouse then 0 when are_known then sales_at_risk else units_at_risk end as at_risk,
      case when stock_status = 'dead' then on_hand else leftover_units end * worth as write_offs,
      coming.cash
  from health
  full join (
      select series_id, store_id, supplier, sum(cash) as cash from outlook group by series_id, store_id, supplier
  ) as coming on health.series_id = coming.series_id
  cross join costs
  left join (
      select series_id as levelled_id, label, region, category as own_category,
          label_1 as level_1, label_2 as level_2, label_3 as level_3
      from marts.dim_series_groups
  ) as levels on coalesce(health.series_id, coming.series_id) = levelled_id
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR}
- {column_name: store, verbose_name: Store, type: VARCHAR}
- {column_name: region, verbose_name: Region, type: VARCHAR}
- {column_name: category, verbose_name: Category, type: VARCHAR}
- {column_name: level_1, verbose_name: Level 1, type: VARCHAR}
- {column_name: level_2, verbose_name: Level 2, type: VARCHAR}
- {column_name: level_3, verbose_name: Level 3, type: VARCHAR}
- {column_name: supplier, verbose_name: Supplier, type: VARCHAR}
- {column_name: stock_status, verbose_name: Verdict, type: VARCHAR}
- {column_name: action, verbose_name: What to do, type: VARCHAR}
- {column_name: place, verbose_name: Rank, type: BIGINT}
- {column_name: on_hand, verbose_name: On hand, type: FLOAT}
- {column_name: cover_days, verbose_name: Days of cover, type: FLOAT}
- {column_name: last_sold_on, verbose_name: Last sold, type: VARCHAR}
- {column_name: at_stake, verbose_name: At stake, type: FLOAT}
metrics:
- {metric_name: Stock, expression: sum(stock), d3format: ',.0f'}
- {metric_name: Turns, expression: 'sum(yearly_sales) / nullif(sum(stock), 0)', d3format: ',.1f'}
- {metric_name: Cash due, expression: sum(cash), d3format: ',.0f'}
- {metric_name: Sales at risk, expression: sum(at_risk), d3format: ',.0f'}
- {metric_name: Write-offs, expression: sum(write_offs), d3format: ',.0f'}
uuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
