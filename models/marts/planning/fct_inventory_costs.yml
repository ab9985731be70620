version: 2

models:
  - name: fct_inventory_costs
    description: >
      The replay in money, on the series that every forecaster covers. One row per forecaster,
      policy, review_period, lead_time.
    data_tests:
      - one_row_per:
          name: fct_inventory_costs_keeps_its_grain
          arguments:
            mart: ref('shelfcast', 'fct_inventory_costs')
            columns: [forecaster, policy, review_period, lead_time]
    columns:
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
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
        description: Periods from order to delivery. Under recommended, this is the setting, though each series keeps its own.
        constraints: [{type: not_null}]
      - name: series_count
        data_type: bigint
        description: Series covered.
      - name: top_up_factor
        data_type: double
        description: The cheapest factor on the warm-up folds; null for the other policies.
      - name: fill_rate
        data_type: double
        description: "Share of demand that was met, 0 to 1."
      - name: cycle_service_level
        data_type: double
        description: "Share of the judged review cycles with no stock-out, 0 to 1, averaged over the series."
      - name: average_stock
        data_type: double
        description: "Mean closing stock, over all series."
      - name: lost_sales_cost
        data_type: double
        description: Lost units x the shortage cost.
      - name: holding_cost
        data_type: double
        description: "Units above capacity x the holding cost, over all periods."
      - name: one_off_cost
        data_type: double
        description: The one_off_cost setting.
      - name: revenue
        data_type: double
        description: Units sold x their price.
      - name: total_cost
        data_type: double
        description: The three costs together.
      - name: saving_over_naive
        data_type: double
        description: The naive forecaster's total cost less this one.
      - name: allowed_cost
        data_type: double
        description: Revenue x max_cost_share.
      - name: forecasting_pays
        data_type: boolean
        description: Whether the total is within what is allowed.
      - name: service_level
        data_type: double
        description: The mean cycle service level asked for; null where the policy aims at none.
