table_name: run
description: The run that is shown.
sql: |
  select cast(last_sale_on as varchar) as last_sale_on, cast(cast(started_at as date) as varchar) as built_on
  from marts.fct_runs
  where run_id = (select run_id from marts.published_run)
columns:
- {column_name: last_sale_on, verbose_name: Sales until, type: VARCHAR}
- {column_name: built_on, verbose_name: Built on, type: VARCHAR}
metrics: []
uuid: e96ad7bb-73bb-53b7-98d2-94d09c6da176
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
