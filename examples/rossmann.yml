# Rossmann's daily sales, open days only. The same file gives the plans, less what is known only later.
inputs:
  sales: rossmann/open_days.parquet
  plans: rossmann/open_days.parquet
  stores: rossmann/stores.csv
columns:
  sales: {store_id: Store, revenue: Sales}
  plans: {store_id: Store, Sales: null, Customers: null, StateHoliday: null}
  stores: {store_id: Store}
series_keys: [store_id]
measure: revenue
missing_periods: unknown
country: DE
