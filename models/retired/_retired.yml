version: 2

# Names that earlier releases had. Nothing here reads them, and they are never built, but a ref still works.
models:
  - name: forecast_ets
    description: The rows of int_member_outputs that ets made.
  - name: forecast_further
    description: The rows of int_member_outputs that guide the ensemble past the horizon.
  - name: forecast_linear
    description: The rows of int_member_outputs that linear made.
  - name: forecast_lstm
    description: The rows of int_member_outputs that lstm made.
  - name: forecast_lstm_rf
    description: The rows of int_member_outputs that lstm_rf made.
  - name: forecast_mean
    description: The rows of int_member_outputs that mean made.
  - name: forecast_mlp
    description: The rows of int_member_outputs that mlp made.
  - name: forecast_naive
    description: The rows of int_member_outputs that naive made.
  - name: forecast_prophet
    description: The rows of int_member_outputs that prophet made.
  - name: forecast_random_forest
    description: The rows of int_member_outputs that random_forest made.
  - name: forecast_sarimax
    description: The rows of int_member_outputs that sarimax made.
  - name: forecast_seasonal_naive
    description: The rows of int_member_outputs that seasonal_naive made.
  - name: forecast_xgboost
    description: The rows of int_member_outputs that xgboost made.
  - name: series_judgements
    description: The rows of int_member_outputs that say what was assumed about each series.
