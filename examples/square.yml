# Square: Transactions > Export. A row is a payment or a refund, so there are no units.
inputs:
  sales: exports/*transactions*.csv
columns:
  sales:
    store_id: Location
    revenue: Net Sales
date_format: "%m/%d/%Y"
series_keys: [store_id]
measure: revenue
grain: day
horizon: 14
