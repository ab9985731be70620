table_name: orders
description: Today's orders.
sql: |
  select
      concat_ws(' / ', series.store_id, series.region, series.channel, series.category, series.product_id) as series,
      series.store_id as store,
      series.shelf_category as category,
      supplier,
      order_quantity,
      order_value,
      on_hand,
      on_order,
      stockout_risk,
      cast(runs_out_in as varchar) as runs_out_in,
      case when runs_out_in < arrives_on then 1 else 0 end as runs_out_first,
      excess_units,
      coalesce(withheld_reason, '') as withheld_reason
  from marts.fct_order_recommendations
  inner join marts.dim_series as series using (series_id)
columns:
- {column_name: series, verbose_name: Series, type: VARCHAR, groupby: true, filterable: true}
- {column_name: store, verbose_name: Store, type: VARCHAR, groupby: true, filterable: true}
- {column_name: category, verbose_name: Category, type: VARCHAR, groupby: true, filterable: true}
- {column_name: supplier, verbose_name: Supplier, type: VARCHAR, groupby: true, filterable: true}
- {column_name: order_quantity, verbose_name: Order, type: BIGINT, groupby: true, filterable: true}
- {column_name: order_value, verbose_name: Worth, type: FLOAT, groupby: true, filterable: true}
- {column_name: on_hand, verbose_name: On hand, type: FLOAT, groupby: true, filterable: true}
- {column_name: on_order, verbose_name: On order, type: FLOAT, groupby: true, filterable: true}
- {column_name: stockout_risk, verbose_name: Risk, type: FLOAT, groupby: true, filterable: true}
- {column_name: runs_out_in, verbose_name: Runs out in, type: VARCHAR, groupby: true, filterable: true}
- {column_name: runs_out_first, verbose_name: Runs out first, type: INTEGER, groupby: true, filterable: true}
- {column_name: excess_units, verbose_name: Excess units, type: FLOAT, groupby: true, filterable: true}
- {column_name: withheld_reason, verbose_name: Withheld because, type: VARCHAR, groupby: true, filterable: true}
metrics:
- {metric_name: Units, expression: 'coalesce(sum(order_quantity), 0)', d3format: ',.0f'}
- {metric_name: Worth, expression: sum(order_value), d3format: ',.0f'}
- {metric_name: Running out, expression: sum(runs_out_first), d3format: ',.0f'}
- {metric_name: Excess, expression: sum(excess_units), d3format: ',.0f'}
uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
