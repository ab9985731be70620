# Iowa's liquor sales, by category, with the state's unemployment rate from FRED.
inputs:
  sales: iowa/sales_*.parquet
  products: iowa/products.csv
  stores: iowa/stores.csv
  signals: exports/fred_IAUR.csv
columns:
  sales: {store_id: store_number, product_id: item_number, units: bottles_sold, revenue: sale_dollars}
  products: {product_id: Item Number, category: Category Name, unit_cost: State Bottle Cost}
  stores: {store_id: Store}
signal_options:
  IAUR: {delay_days: 25}
series_keys: [category]
country: US
