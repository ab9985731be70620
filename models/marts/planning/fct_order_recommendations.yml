version: 2

models:
  - name: fct_order_recommendations
    description: >
      What to order now. Empty unless the measure is units. One row per series_id.
    data_tests:
      - one_row_per:
          name: fct_order_recommendations_keeps_its_grain
          arguments:
            mart: ref('shelfcast', 'fct_order_recommendations')
            columns: [series_id]
      - holds:
          name: fct_order_recommendations_is_consistent
          arguments:
            mart: ref('shelfcast', 'fct_order_recommendations')
            condition: "order_quantity >= 0 and stockout_risk between 0 and 1"
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
        constraints: [{type: not_null}]
      - name: store_id
        data_type: varchar
        description: The store; null if it is not a series key.
      - name: region
        data_type: varchar
        description: The region; null if it is not a series key.
      - name: channel
        data_type: varchar
        description: The channel; null if it is not a series key.
      - name: category
        data_type: varchar
        description: The category; null if it is not a series key.
      - name: product_id
        data_type: varchar
        description: The product; null if it is not a series key.
      - name: review_period
        data_type: integer
        description: Periods between reviews.
      - name: lead_time
        data_type: integer
        description: Periods from order to delivery.
      - name: expected_demand
        data_type: double
        description: The final forecast over review period + lead time.
      - name: extended_periods
        data_type: integer
        description: Periods past the horizon that were filled with the forecast's mean.
      - name: safety_stock
        data_type: double
        description: z x the standard deviation of demand over review period + lead time.
      - name: order_up_to
        data_type: double
        description: Expected demand + safety stock.
      - name: on_hand
        data_type: double
        description: Stock on hand; null if the stock input lacks the series.
      - name: on_order
        data_type: double
        description: Stock on its way.
      - name: order_quantity
        data_type: bigint
        description: Whole units to order; null without stock.
      - name: stockout_risk
        data_type: double
        description: The chance of running out before this order arrives.
