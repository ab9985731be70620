version: 2

models:
  - name: int_adjusted_forecasts
    description: One row per forecaster, series and future period.
  - name: int_applied_overrides
    description: One row per series and overridden period.
  - name: int_ensemble_rows
    description: Every forecast with its dates, including those past the horizon that only the orders use.
  - name: int_error_persistence
    description: One row per forecaster, origin and distance in periods, with the correlation of errors that far apart.
  - name: int_final_forecasts
    description: 'One row per series and future period: the ensemble.'
  - name: int_fits
    description: One row per fit, and per series that a fit left out or failed on.
  - name: int_forecasts
    description: One row per forecaster, series, origin and horizon.
  - name: int_override_reach
    description: One row per override and series that it covers.
  - name: int_override_shares
    description: One row per timely override and series.
  - name: int_parameters
    description: One row per forecaster that runs and tuning group.
  - name: int_planning_forecasts
    description: One row per forecaster, published origin, series and step. The ensemble's run past the horizon.
  - name: int_scenario_effects
    description: One row per scenario, node that it moves and step, with its sales under the plan and the scenario.
  - name: int_stored_forecasts
    description: One row per stored forecast.
  - name: int_premature_runs
    description: One row per published run whose last periods had not happened, as a later build's sales show.
