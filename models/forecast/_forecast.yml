version: 2

models:
  - name: forecast
    description: Tunes and fits the members, combines them, and adds up the totals. forecast/outputs.py lists the tables that it writes.
  - name: int_final_forecasts
    description: 'One row per series and future period: the ensemble.'
  - name: int_forecasts
    description: One row per forecaster, series, origin and period within the horizon.
  - name: int_override_reach
    description: One row per override and series that it covers.
  - name: int_override_shares
    description: One row per timely override and series.
  - name: int_premature_runs
    description: One row per published run whose last periods had not happened, as a later build's sales show.
  - name: int_scenario_effects
    description: One row per scenario, node that it moves and step, with its sales under the plan and the scenario.
  - name: int_series_facts
    description: One row per series, with its size, price, ABC class and usual sales.
  - name: int_stored_forecasts
    description: One row per stored forecast.
  - name: series_findings
    description: One row per series and judgement that changed its forecast.
  - name: store_clustering
    description: Writes the clusters, their stores and their barycentres.
