version: 2

models:
  - name: fct_order_recommendations
    description: >
      What each series, and each part of a bundle, should order now, from its supplier or its warehouse. Empty unless the measure is units. One row per series_id.
    config:
      meta:
        grain: [series_id]
        required: [series_id]
        rules:
          is_consistent: >-
            order_quantity >= 0 and stockout_risk between 0 and 1 and (order_quantity = 0 or order_quantity >=
            min_order - 0.01) and abs(exact_order_quantity / exact_pack_size - round(exact_order_quantity / exact_pack_size))
            < 0.001 and transfer_quantity between 0 and exact_order_quantity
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
      - name: review_period
        data_type: integer
        description: Periods between reviews.
      - name: lead_time
        data_type: integer
        description: Periods from order to delivery, rounded up.
      - name: expected_demand
        data_type: double
        description: The final forecast over review period + lead time.
      - name: extended_periods
        data_type: integer
        description: How many of those periods lie past the horizon, and were forecast for the order alone.
      - name: safety_stock
        data_type: double
        description: order_up_to less expected_demand. It can be negative for a very slow mover.
      - name: order_up_to
        data_type: double
        description: The service level's quantile of demand over review period + lead time.
      - name: on_hand
        data_type: double
        description: Stock on hand and in date when the sales end; null if the stock input lacks the series.
      - name: on_order
        data_type: double
        description: Stock on its way, with or without a date.
      - name: order_quantity
        data_type: double
        description: "Units to order, in packs and within minimums and the budget. It has fractions for goods sold by weight. Null without stock, or if withheld."
      - name: stockout_risk
        data_type: double
        description: The chance of running out before what is bought now can arrive, by way of the warehouse if it has one.
      - name: runs_out_in
        data_type: date
        description: "First day of the period by which a lost sale is more likely than not, if nothing more is bought; null if that is past fct_stock_projection."
      - name: excess_units
        data_type: double
        description: "Stock on hand, and arriving within review period + lead time, above order_up_to."
      - name: order_value
        data_type: double
        description: order_quantity x unit_cost, to the cent; null if products gives no cost. With supplied_by, it is no purchase.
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
        description: At the price break that applies, in our own money. A series of many products weighs them by units sold.
      - name: arrives_on
        data_type: date
        description: The first day on which the order would be on sale, at the median lead time.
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
      - name: supplied_by
        data_type: varchar
        description: The warehouse that it orders from; null if it orders from its supplier.
      - name: transfer_quantity
        data_type: double
        description: "What the warehouse can send of the order; null without a warehouse, or if that has no usable count."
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
        description: "The sales that order_budget will probably cost, by what it left out."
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
      - name: moved_in_units
        data_type: double
        description: "What other stores are to send it. The order is net of that."
      - name: moved_out_units
        data_type: double
        description: "What it is to send to other stores."
