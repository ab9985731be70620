version: 2

models:
  - name: int_history_entries
    description: One row per series and future period.
  - name: int_last_published
    description: One row per stock point that an earlier run published.
  - name: int_last_trusted
    description: One row per stock point, with the last line of it that was published and not withheld, and its sales.
  - name: int_published_orders
    description: Every line that an earlier run published from a count, which a sent order may answer.
  - name: int_run_facts
    description: This run's data span, settings and versions. One row.
