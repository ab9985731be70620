version: 2

models:
  - name: fct_inventory_ledger
    description: >
      The ensemble's replay, period by period. One row per series_id, policy, review_period,
      lead_time, period_start.
    data_tests:
      - one_row_per:
          name: fct_inventory_ledger_keeps_its_grain
          arguments:
            mart: ref('shelfcast', 'fct_inventory_ledger')
            columns: [series_id, policy, review_period, lead_time, period_start]
      - holds:
          name: fct_inventory_ledger_is_consistent
          arguments:
            mart: ref('shelfcast', 'fct_inventory_ledger')
            condition: "least(closing_stock, lost_units, ordered_units) >= 0"
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
        constraints: [{type: not_null}]
      - name: policy
        data_type: varchar
        description: "recommended, or one of the textbook policies: order_up_to and top_up."
        constraints: [{type: not_null}]
      - name: review_period
        data_type: integer
        description: Periods between reviews.
        constraints: [{type: not_null}]
      - name: lead_time
        data_type: integer
        description: Periods from order to delivery. Under recommended, the series' own.
        constraints: [{type: not_null}]
      - name: period_start
        data_type: date
        description: First day of the period.
        constraints: [{type: not_null}]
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
