# Shopify: Orders > Export. Revenue is quantity x price, less the discounts.
inputs:
  sales: exports/*orders_export*.csv
columns:
  sales:
    date: Created at
    order_id: Name
    status: Financial Status
    store_id: Location
    product_id: Lineitem name
    units: Lineitem quantity
    price: Lineitem price
    line_discount: Lineitem discount
    order_discount: Discount Amount
    cancelled_on: Cancelled at
series_keys: [store_id]
measure: revenue
grain: day
horizon: 14
exclude_statuses: [voided, refunded]
