version: 2

models:
  - name: fct_order_history
    description: >
      What was recommended for each series or warehouse and origin, by the run that counts in fct_forecast_history. One row
      per series_id, grain, calendar, origin.
    config:
      meta:
        grain: [series_id, grain, calendar, origin]
        required: [series_id]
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
      - name: grain
        data_type: varchar
        description: "day, week or month."
      - name: origin
        data_type: date
        description: First day of the last whole period that the run saw.
      - name: order_quantity
        data_type: double
        description: "As in fct_order_recommendations."
      - name: order_value
        data_type: double
        description: Those units at their unit cost.
      - name: supplier
        data_type: varchar
        description: The series' supplier then.
      - name: arrives_on
        data_type: date
        description: First day of the period in which the order would be on sale.
      - name: withheld_for
        data_type: varchar
        description: The finding for which the order was withheld; null if it was not.
      - name: expected_demand
        data_type: double
        description: The final forecast over review period + lead time.
      - name: order_up_to
        data_type: double
        description: The stock that it aimed for.
      - name: on_hand
        data_type: double
        description: Stock on hand when its sales ended.
      - name: on_order
        data_type: double
        description: Stock on its way then.
      - name: counted_on
        data_type: date
        description: "When that stock was counted, if the input said."
      - name: counted_units
        data_type: double
        description: The count itself; null for a backdated run.
      - name: review_period
        data_type: integer
        description: Periods between reviews.
      - name: lead_time
        data_type: integer
        description: Periods from order to delivery.
      - name: service_level
        data_type: double
        description: The service level aimed for.
      - name: pack_size
        data_type: double
        description: The pack size then.
      - name: min_order
        data_type: double
        description: "The minimum order then, in units."
      - name: run_id
        data_type: varchar
        description: dbt's invocation id for the run.
      - name: made_at
        data_type: timestamp
        description: "When the run started, in UTC."
      - name: is_demo
        data_type: boolean
        description: Whether the run was the synthetic demo.
      - name: was_live
        data_type: boolean
        description: False if it was made after a later origin had been published.
      - name: exact_order_quantity
        data_type: double
        description: "The same as order_quantity."
      - name: supplied_by
        data_type: varchar
        description: The warehouse that it orders from; null if it orders from its supplier.
      - name: transfer_quantity
        data_type: double
        description: "What the warehouse can send of the order; null without a warehouse, or if that has no usable count."
      - name: is_warehouse
        data_type: boolean
        description: "Whether it is a warehouse's order, whose warehouse_id is in store_id."
      - name: calendar
        data_type: varchar
        description: The fiscal calendar that its periods were cut by, or gregorian.
      - name: sent_quantity
        data_type: double
        description: "What was sent in that period and not cancelled; 0 if it was struck out, and null with no word of it. order_quantity is then what had been recommended."
