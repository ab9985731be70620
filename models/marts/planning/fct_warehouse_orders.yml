version: 2

models:
  - name: fct_warehouse_orders
    description: >
      What each warehouse should order from its suppliers now, for what its stores will ask. One row per
      warehouse_id, category, product_id.
    config:
      meta:
        grain: [warehouse_id, category, product_id]
        required: [series_id, warehouse_id]
        rules:
          is_consistent: >-
            order_quantity >= 0 and stockout_risk between 0 and 1 and abs(exact_order_quantity / exact_pack_size -
            round(exact_order_quantity / exact_pack_size)) < 0.001
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the warehouse's stock of these keys, here and in fct_order_reasons. It is not in dim_series."
      - name: warehouse_id
        data_type: varchar
        description: The store_id of the warehouse.
      - name: region
        data_type: varchar
        description: "Always null: a warehouse serves any region."
      - name: channel
        data_type: varchar
        description: "Always null: a warehouse serves any channel."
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
        description: "Periods from order to delivery, rounded up."
      - name: expected_demand
        data_type: double
        description: What its stores will probably ask for until the next order arrives.
      - name: extended_periods
        data_type: integer
        description: How many periods of its cycle lie past the horizon.
      - name: safety_stock
        data_type: double
        description: "order_up_to less expected_demand. It is larger the more its stores' errors move together."
      - name: order_up_to
        data_type: double
        description: "The service level's quantile of what its stores will ask for."
      - name: on_hand
        data_type: double
        description: Stock on hand that can still be sent; null if the stock input lacks it.
      - name: on_order
        data_type: double
        description: "Stock on its way, with or without a date."
      - name: order_quantity
        data_type: double
        description: "Units to order, in packs and within minimums and the budget. It has fractions for goods sold by weight. Null without stock, or if withheld."
      - name: stockout_risk
        data_type: double
        description: "The chance that it cannot fill a store's order before this order arrives."
      - name: runs_out_in
        data_type: date
        description: "First day of the period by which that is more likely than not, without this order; null if it is not foreseen."
      - name: excess_units
        data_type: double
        description: "Stock on hand, and arriving within review period + lead time, above order_up_to."
      - name: order_value
        data_type: double
        description: order_quantity x unit_cost, to the cent; null if products gives no cost.
      - name: supplier
        data_type: varchar
        description: "From stock or products; null if not given, or if the series has several."
      - name: service_level
        data_type: double
        description: "The one asked for. When ordering for the least cost, the one that order_up_to amounts to."
      - name: needed_units
        data_type: double
        description: The order before packs and minimums.
      - name: pack_size
        data_type: double
        description: "Orders are multiples of this."
      - name: min_order
        data_type: double
        description: The fewest units that can be ordered.
      - name: unit_cost
        data_type: double
        description: From products. A series of many products weighs them by units sold.
      - name: arrives_on
        data_type: date
        description: "The first day on which the order would be on sale, at the median lead time."
      - name: withheld_for
        data_type: varchar
        description: The finding for which the order is withheld; null if it is not.
      - name: withheld_reason
        data_type: varchar
        description: "What was seen in the inputs, and where."
      - name: counted_on
        data_type: date
        description: When the stock was counted; null if the stock input does not say.
      - name: counted_units
        data_type: double
        description: "The count itself, before the sales and deliveries since."
      - name: exact_order_quantity
        data_type: double
        description: "The same as order_quantity."
      - name: exact_pack_size
        data_type: double
        description: "The same as pack_size."
      - name: order_date
        data_type: date
        description: "The day on which to order. If that is past the first period, nothing is ordered now."
      - name: lead_time_days
        data_type: double
        description: "The mean days from order to delivery that were planned for, which are the real ones if receipts has enough."
      - name: stated_lead_time_days
        data_type: double
        description: "The lead time or transit time that the terms give, in days."
      - name: expected_waste_units
        data_type: double
        description: "How much of the order will probably expire, or be left when the series ends."
      - name: lost_to_budget_units
        data_type: double
        description: "The stores' orders that will probably go unfilled, by what order_budget left out."
      - name: withheld_quantity
        data_type: double
        description: "What a withheld line would have ordered."
      - name: to_release
        data_type: varchar
        description: "For a withheld line, the two ways to get its order."
      - name: order_number
        data_type: varchar
        description: "The purchase order or pick list that it is on; null if there is none."
      - name: supplier_product_id
        data_type: varchar
        description: "The supplier's own code for it."
      - name: buying_unit
        data_type: varchar
        description: "What the supplier calls a pack."
      - name: buying_unit_size
        data_type: double
        description: "The base units in that."
      - name: currency
        data_type: varchar
        description: "The supplier's; null if none is given."
      - name: exchange_rate
        data_type: double
        description: "Our money for one of theirs. unit_cost and order_value are in ours."
      - name: min_stock
        data_type: double
        description: "What is always to stay on the shelf."
      - name: max_stock
        data_type: double
        description: "The most that it may hold just after a delivery."
      - name: is_reordered
        data_type: boolean
        description: "False if it is being sold through, or is made from its parts."
      - name: is_made
        data_type: boolean
        description: "Whether it is a bundle that is made up here, so that its parts are ordered in its place."
