version: 2

sources:
  - name: shelfcast_history
    description: >
      What earlier runs stored. Hooks create and fill these tables, so that no rebuild can drop them.
    tables:
      - name: format
        description: One row with the version of these tables' layout.
      - name: forecasts
        description: Every run's forecasts, reruns included. fct_forecast_history shows those that count.
      - name: runs
        description: Every run that reached its end. Read them through fct_runs.
      - name: orders
        description: Every run's orders, with the stock and terms behind them. fct_order_history shows those that count.
      - name: sent_orders
        description: Each line that was sent, and a further row whenever it changed. fct_sent_orders shows the newest.
      - name: acceptances
        description: Each fault that was accepted, with the run and origin at which it was.
