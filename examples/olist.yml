# Olist's order items: a row is one unit. The export trails off after the day given in as_of.
inputs:
  sales: olist/item_payments.parquet
columns:
  sales: {date: order_approved_at, status: order_status, units: 1}
series_keys: [category]
as_of: 2018-08-12
country: BR
