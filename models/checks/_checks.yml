version: 2

# dbt runs a test when any of its parents is selected, even if the others are not built. So a check
# that spans several models is a view here, and its test in tests/data has that one parent.
models:
  - name: unaccounted_sales_rows
    description: One row if the sales do not reconcile with the input.
  - name: unforecast_series
    description: One row per series in scope that lacks a forecast.
  - name: unequal_totals
    description: One row per level and period whose total is not the sum of the series.
