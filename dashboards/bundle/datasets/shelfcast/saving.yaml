table_name: saving
description: The stock that a moving average would need beyond ours to lose as few sales, in the replay of the whole chain.
sql: |
  select coalesce(moving_average_stock_value - average_stock_value, moving_average_stock - average_stock) as saved
  from marts.fct_inventory_costs
  where forecaster = 'ensemble' and policy = 'recommended'
columns:
- {column_name: saved, verbose_name: Saved, type: FLOAT}
metrics:
- {metric_name: Saved, expression: max(saved), d3format: ',.0f'}
uuid: 6ad34308-f5a0-5af2-99a0-0ec5a6c3d7fe
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
