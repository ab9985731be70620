version: 2

models:
  - name: significance_tests
    description: One row per test and pair of forecasters.
  - name: studies
    description: One row per study, forecaster and variant.
  - name: forecast_ets
    description: Forecasts, fits and figures of ets, told apart by kind.
  - name: forecast_linear
    description: Forecasts, fits and figures of linear, told apart by kind.
  - name: forecast_lstm
    description: Forecasts, fits and figures of lstm, told apart by kind.
  - name: forecast_lstm_rf
    description: Forecasts, fits and figures of lstm_rf, told apart by kind.
  - name: forecast_mean
    description: Forecasts, fits and figures of mean, told apart by kind.
  - name: forecast_mlp
    description: Forecasts, fits and figures of mlp, told apart by kind.
  - name: forecast_naive
    description: Forecasts, fits and figures of naive, told apart by kind.
  - name: forecast_prophet
    description: Forecasts, fits and figures of prophet, told apart by kind.
  - name: forecast_random_forest
    description: Forecasts, fits and figures of random_forest, told apart by kind.
  - name: forecast_sarimax
    description: Forecasts, fits and figures of sarimax, told apart by kind.
  - name: forecast_seasonal_naive
    description: Forecasts, fits and figures of seasonal_naive, told apart by kind.
  - name: forecast_xgboost
    description: Forecasts, fits and figures of xgboost, told apart by kind.
  - name: raw_events
    description: The events input, typed, with each row's file, line and outcome.
  - name: raw_outside_forecasts
    description: The outside forecasts input, typed, with each row's file, line and outcome.
  - name: raw_overrides
    description: The overrides input, typed, with each row's file, line and outcome.
  - name: raw_plans
    description: The plans input, typed, with each row's file, line and outcome.
  - name: raw_products
    description: The products input, typed, with each row's file, line and outcome.
  - name: raw_sales
    description: The sales input, typed, with each row's file, line and outcome.
  - name: raw_signals
    description: The signals input, typed, with each row's file, line and outcome.
  - name: raw_stock
    description: The stock input, typed, with each row's file, line and outcome.
  - name: raw_stores
    description: The stores input, typed, with each row's file, line and outcome.
  - name: driver_screening
    description: One row per driver, with the reason if it is dropped.
  - name: ensemble
    description: Forecasts with quantiles, those past the horizon and of launches, weights, effects and the persistence of errors, told apart by kind.
  - name: freak_values
    description: One row per freak value and span of origins at which it was judged so.
  - name: series_judgements
    description: One row per series and assumption that the forecasters made about it.
  - name: store_clustering
    description: Stores, clusters and barycentre points, told apart by kind.
  - name: tuning
    description: Trials, chosen parameters and group members, told apart by kind.
  - name: order_plan
    description: One row per series that is forecast in units, with its projected stock in lists.
  - name: stock_simulation
    description: Results and the ensemble's ledger, told apart by kind.
  - name: totals
    description: One row per level, member, origin and horizon.
  - name: event_days
    description: One row per holiday or retail event and day.
  - name: input_folder
    description: The folder of inputs, which for the demo is generated here. One row.
  - name: publisher
    description: One row of versions. If the profile lacks the plugin, it registers the function that publishes.
  - name: settings_check
    description: The checked settings, or what is wrong with them. One row.
  - name: raw_deliveries
    description: The deliveries input, typed, with each row's file, line and outcome.
  - name: forecast_further
    description: The forecasts that guide the ensemble past the horizon, and their fits, told apart by kind.
  - name: raw_scenarios
    description: The scenarios input, typed, with each row's file, line and outcome.
