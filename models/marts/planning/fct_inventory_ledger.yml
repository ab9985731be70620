version: 2

models:
  - name: fct_inventory_ledger
    description: >
      The ensemble's replay, period by period. One row per series_id, policy, review_period,
      lead_time, period_start.
    config:
      meta:
        grain: [series_id, policy, review_period, lead_time, period_start]
        required: [series_id, policy, review_period, lead_time, period_start]
        rules:
          is_consistent: >-
            least(closing_stock, lost_units, ordered_units) >= 0
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
      - name: policy
        data_type: varchar
        description: "recommended, or one of the textbook policies: order_up_to and top_up."
      - name: review_period
        data_type: integer
        description: Periods between reviews.
      - name: lead_time
        data_type: integer
        description: Periods from order to delivery. Under recommended, the series' own.
      - name: period_start
        data_type: date
        description: First day of the period.
      - name: opening_stock
        data_type: double
        description: Stock before deliveries.
      - name: received_units
        data_type: double
        description: Units delivered.
      - name: ordered_units
        data_type: double
        description: Units ordered.
      - name: demand_units
        data_type: double
        description: Units asked for.
      - name: sold_units
        data_type: double
        description: Units sold.
      - name: lost_units
        data_type: double
        description: Units asked for when there was no stock.
      - name: closing_stock
        data_type: double
        description: Stock after sales.
      - name: expired_units
        data_type: double
        description: Units that went out of date.
