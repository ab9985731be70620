version: 2

models:
  - name: fct_inventory_costs
    description: >
      The replay in money, on the series that every forecaster covers. One row per forecaster,
      policy, review_period, lead_time.
    config:
      meta:
        grain: [forecaster, policy, review_period, lead_time]
        required: [forecaster, policy, review_period, lead_time]
    columns:
      - name: forecaster
        data_type: varchar
        description: The forecaster's name, or moving_average for that policy.
      - name: policy
        data_type: varchar
        description: "recommended, with_transfers, moving_average, or one of the textbook policies: order_up_to and top_up."
      - name: review_period
        data_type: integer
        description: Periods between reviews.
      - name: lead_time
        data_type: integer
        description: Periods from order to delivery. Under recommended and moving_average, this and review_period are the settings, though each series keeps its own.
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
        description: "Share of the review cycles with demand that had no stock-out, 0 to 1."
      - name: average_stock
        data_type: double
        description: "Mean closing stock, over all series and warehouses."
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
        description: "Units sold x their price; null if no price is known."
      - name: total_cost
        data_type: double
        description: "The costs of lost sales, holding and waste, and the one-off cost; null unless the first two are known."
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
      - name: waste_cost
        data_type: double
        description: "Expired units x their unit_cost, or else a year's holding."
      - name: expired_units
        data_type: double
        description: "Units that went out of date, in stores and warehouses."
      - name: warehouse_stock
        data_type: double
        description: "The warehouses' part of average_stock; null if none was replayed."
      - name: warehouse_fill_rate
        data_type: double
        description: "Share of their stores' orders that they sent, 0 to 1."
      - name: average_window
        data_type: integer
        description: "For moving_average, the periods that it averages."
      - name: cover_factor
        data_type: double
        description: "For moving_average, the multiple of that average's demand until the next arrival that it orders up to."
      - name: moving_average_stock
        data_type: double
        description: "For recommended, the average stock that the moving average needs to lose as few sales; null with no stock input, or if none of its covers from 0.7 to 3.5 does."
      - name: average_stock_value
        data_type: double
        description: "average_stock at its unit_cost, as far as that is known."
      - name: moving_average_stock_value
        data_type: double
        description: "The same for moving_average_stock."
      - name: moved_units
        data_type: double
        description: "For the policy with_transfers, what the stores sent each other."
      - name: transfer_cost
        data_type: double
        description: "What that cost. It is part of total_cost."
