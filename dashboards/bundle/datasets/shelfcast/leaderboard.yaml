table_name: leaderboard
description: The forecasters, on the series that all of them cover. No filter applies to it.
sql: |
  select forecaster, wape, bias, coverage_80
  from marts.fct_leaderboard
columns:
- {column_name: forecaster, verbose_name: Method, type: VARCHAR}
- {column_name: wape, verbose_name: Miss, type: FLOAT}
- {column_name: bias, verbose_name: Lean, type: FLOAT}
- {column_name: coverage_80, verbose_name: Inside the 80% range, type: FLOAT}
metrics: []
uuid: 346dc046-3d39-5a46-83e8-3b4885b5f16c
database_uuid: dff63cf9-46b6-55c7-bce5-aab23567a4a1
version: 1.0.0
