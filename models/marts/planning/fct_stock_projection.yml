version: 2

models:
  - name: fct_stock_projection
    description: >
      Where each series' stock is heading if nothing more is bought, over the horizon or until the next
      order arrives, whichever is longer. A warehouse goes on sending what it has. Amounts are means over the demand paths. A series that the
      stock input lacks has no rows. One row per series_id, period_start.
    config:
      meta:
        grain: [series_id, period_start]
        required: [series_id]
        rules:
          is_consistent: >-
            stockout_risk between 0 and 1 and least(closing_stock, expected_lost_units) >= 0 and abs(opening_stock +
            arriving_units - demand_units + expected_lost_units - expected_expired_units - closing_stock) <= 0.01 +
            0.0001 * (opening_stock + arriving_units + demand_units)
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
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
      - name: period_start
        data_type: date
        description: First day of the period.
      - name: horizon
        data_type: integer
        description: "Periods ahead, from 1."
      - name: opening_stock
        data_type: double
        description: "Stock at the period's start, before its deliveries."
      - name: arriving_units
        data_type: double
        description: "Dated deliveries, its share of what is on order with no date, and what its warehouse can send."
      - name: demand_units
        data_type: double
        description: "Expected demand, which is the final forecast but for rounding to whole units, and for days that are already over."
      - name: expected_lost_units
        data_type: double
        description: Demand that finds no stock.
      - name: closing_stock
        data_type: double
        description: Stock at the period's end.
      - name: stockout_risk
        data_type: double
        description: The chance of losing a sale in this period.
      - name: expected_expired_units
        data_type: double
        description: Stock whose last day of sale passes.
