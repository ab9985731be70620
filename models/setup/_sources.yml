version: 2

sources:
  - name: shelfcast_history
    description: >
      What earlier runs stored. Hooks create and fill these tables, so that no rebuild can drop them.
    tables:
      - name: format
        description: One row with the version of these tables' layout.
      - name: forecasts
        description: Every green run's forecasts. Read them through fct_forecast_history.
      - name: runs
        description: Every run that reached its end. Read them through fct_runs.
