table_name: orders
description: Today's orders of every series and warehouse. Only those with no warehouse go to a supplier.
sql: |
  with lines as (
      select
          series_id, store_id, region, channel, category, product_id, supplier, supplied_by, transfer_quantity,
          exact_order_quantity, order_value, order_date, arrives_on, on_hand, on_order, stockout_risk, runs_out_in,
          excess_units, order_up_to, expected_waste_units, withheld_reason
      from marts.fct_order_recommendations
      union all
      select
          series_id, warehouse_id, region, channel, category, product_id, supplier, null, null,
          exact_order_quantity, order_value, order_date, arrives_on, on_hand, on_order, stockout_risk, runs_out_in,
          excess_units, order_up_to, expected_waste_units, withheld_reason
      from marts.fct_warehouse_orders
  ),

  shelves as (
      select product_id, min(shelf_category) as category from marts.dim_series group by product_id
  )

  select
      levels.label as series,
      series.store_id as store,
      levels.region,
      level_1, level_2, level_3,
      coalesce(own.shelf_category, series.category, shelves.category) as category,
      coalesce(series.supplier, 'No supplier') as supplier,
      series.supplied_by,
      purchases.order_number,
      exact_order_quantity as order_quantity,
      transfer_quantity,
      series.order_value,
      cast(series.order_date as varchar) as order_date,
      cast(series.arrives_on as varchar) as arrives_on,
      on_hand,
      on_order,
      stockout_risk,
      cast(runs_out_in as varchar) as runs_out_in,
      excess_units,
      order_up_to,
      expected_waste_units,
      case when exact_order_quantity is null then coalesce(withheld_reason, 'It has no stock count.') end as why_no_order
  from lines as series
  left join marts.dim_series as own on series.series_id = own.series_id
  left join shelves on series.product_id = shelves.product_id
  left join marts.fct_supplier_orders as purchases
      on series.supplied_by is null and coalesce(series.supplier, '') = coalesce(purchases.supplier, '')
      and coalesce(series.store_id, '') = coalesce(purchases.destination, '')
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
- {column_name: supplier, verbose_name: Supplier, type: VARCHAR}
- {column_name: supplied_by, verbose_name: Warehouse, type: VARCHAR}
- {column_name: order_number, verbose_name: Order number, type: VARCHAR}
- {column_name: order_quantity, verbose_name: Order, type: FLOAT}
- {column_name: transfer_quantity, verbose_name: Gets, type: FLOAT}
- {column_name: order_value, verbose_name: Value, type: FLOAT}
- {column_name: order_date, verbose_name: Order on, type: VARCHAR}
- {column_name: arrives_on, verbose_name: Arrives, type: VARCHAR}
- {column_name: on_hand, verbose_name: On hand, type: FLOAT}
- {column_name: on_order, verbose_name: On order, type: FLOAT}
- {column_name: stockout_risk, verbose_name: Risk, type: FLOAT}
- {column_name: runs_out_in, verbose_name: Runs out from, type: VARCHAR}
- {column_name: excess_units, verbose_name: Excess units, type: FLOAT}
- {column_name: order_up_to, verbose_name: Target, type: FLOAT}
- {column_name: expected_waste_units, verbose_name: Waste, type: FLOAT}
- {column_name: why_no_order, verbose_name: Why, type: VARCHAR}
metrics:
- {metric_name: Units, expression: sum(case when supplied_by is null then order_quantity else 0 * order_quantity end),
  d3format: ',.0f'}
- {metric_name: Worth, expression: sum(case when supplied_by is null then order_value else 0 * order_value end), d3format: ',.2f'}
- {metric_name: Running out, expression: sum(case when stockout_risk > 0.5 then 1 when stockout_risk is not null then
    0 end), d3format: ',.0f'}
- {metric_name: Excess, expression: sum(excess_units), d3format: ',.0f'}
- {metric_name: Waste, expression: sum(expected_waste_units), d3format: ',.0f'}
- {metric_name: Without an order, expression: count(why_no_order), d3format: ',.0f'}
- {metric_name: Lines, expression: count(*), d3format: ',.0f'}
uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
