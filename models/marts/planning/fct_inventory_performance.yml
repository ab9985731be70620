version: 2

models:
  - name: fct_inventory_performance
    description: >
      The backtest period replayed under each stock policy. One row per series_id, forecaster,
      policy, review_period, lead_time.
    config:
      meta:
        grain: [series_id, forecaster, policy, review_period, lead_time]
        required: [series_id, forecaster, policy, review_period, lead_time]
        rules:
          is_consistent: >-
            fill_rate between 0 and 1.000001 and cycle_service_level between 0 and 1
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
      - name: policy
        data_type: varchar
        description: "recommended, with_transfers, moving_average, or one of the textbook policies: order_up_to and top_up."
      - name: review_period
        data_type: integer
        description: Periods between reviews.
      - name: lead_time
        data_type: integer
        description: Periods from order to delivery. Under recommended, the series' own.
      - name: fill_rate
        data_type: double
        description: "Share of demand that was met, 0 to 1."
      - name: cycle_service_level
        data_type: double
        description: "Share of the judged review cycles with no stock-out, 0 to 1; null if there are none."
      - name: safety_stock
        data_type: double
        description: Mean safety stock over the reviews; null for top_up.
      - name: top_up_factor
        data_type: double
        description: The cheapest factor on the warm-up folds; null for the other policies.
      - name: orders_placed
        data_type: integer
        description: Reviews that led to an order.
      - name: average_stock
        data_type: double
        description: Mean closing stock.
      - name: turnover
        data_type: double
        description: Units sold over average stock.
      - name: demand_units
        data_type: double
        description: Units asked for.
      - name: sold_units
        data_type: double
        description: Units sold.
      - name: lost_units
        data_type: double
        description: Units asked for when there was no stock.
      - name: excess_units
        data_type: double
        description: "Closing stock above capacity, over all periods."
      - name: lost_sales_cost
        data_type: double
        description: Lost units x the shortage cost.
      - name: holding_cost
        data_type: double
        description: "Units above capacity x the holding cost, over all periods."
      - name: revenue
        data_type: double
        description: Units sold x their price.
      - name: service_level
        data_type: double
        description: The cycle service level asked for; null where the policy aims at none.
      - name: cycle_count
        data_type: integer
        description: "Review cycles judged. Those with no demand, unknown demand or nothing on sale are not."
      - name: expired_units
        data_type: double
        description: Units that went out of date. The textbook policies let nothing expire.
      - name: waste_cost
        data_type: double
        description: "Those x their unit_cost, or else a year's holding."
