version: 2

models:
  - name: int_history_entries
    description: One row per series and future period.
  - name: int_run_facts
    description: This run's data span, settings and versions. One row.
  - name: int_order_entries
    description: One row per series, as its order will be stored.
