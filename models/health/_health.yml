version: 2

models:
  - name: int_forecast_findings
    description: One row per kind of finding about series, and one for rough intervals.
  - name: int_input_findings
    description: One row per finding about files and lookups.
  - name: int_launch_findings
    description: One row per series and finding about its launch.
  - name: int_order_findings
    description: One row per finding about stock, deliveries, terms and the service reached.
  - name: int_plan_findings
    description: One row per finding about plans, stock, overrides and outside forecasts.
  - name: int_sales_findings
    description: One row per finding about sales, folds and fits.
  - name: int_scenario_findings
    description: One row per finding about the scenarios.
  - name: int_series_findings
    description: One row per series and judgement that changed its forecast.
  - name: int_series_order_findings
    description: One row per series and finding about its orders.
  - name: int_fault_findings
    description: One row per kind of fault, with whether it would hold the publication by default.
  - name: int_supply_findings
    description: One row per check on warehouses, suppliers, lead times and the budget.
  - name: int_level_findings
    description: One row per finding about the total_levels.
