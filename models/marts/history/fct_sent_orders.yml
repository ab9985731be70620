version: 2

models:
  - name: fct_sent_orders
    description: >
      Every line that was sent, beside what had been recommended and what the difference was worth. One row per
      order_number, line_id.
    config:
      meta:
        grain: [order_number, line_id]
        required: [order_number, line_id, ordered_on, expected_on, state, sent_quantity]
    columns:
      - name: order_number
        data_type: varchar
        description: "Shelfcast's, or the ERP's own."
      - name: line_id
        data_type: varchar
        description: "The series_id, or the keys of a line that matches no series."
      - name: series_id
        data_type: varchar
        description: "As in fct_order_recommendations or fct_warehouse_orders; null if it matches none."
      - name: store_id
        data_type: varchar
        description: "The store or warehouse that it goes to; null if that is not a series key."
      - name: region
        data_type: varchar
        description: "The region; null if it is not a series key."
      - name: channel
        data_type: varchar
        description: "The channel; null if it is not a series key."
      - name: category
        data_type: varchar
        description: "The category; null if it is not a series key."
      - name: product_id
        data_type: varchar
        description: "The product; null if it is not a series key."
      - name: supplier
        data_type: varchar
        description: "The supplier, or the warehouse of a pick list, as the order names it."
      - name: ordered_on
        data_type: date
        description: "The day on which it was sent."
      - name: expected_on
        data_type: date
        description: "As the order gives it, or else by the lead time."
      - name: state
        data_type: varchar
        description: "sent; due, within a week; overdue; received; cancelled; or struck_out."
      - name: recommended_quantity
        data_type: double
        description: "What the order that it answers had: 0 for an added line, and null if it answers none."
      - name: sent_quantity
        data_type: double
        description: "The units that were ordered."
      - name: received_units
        data_type: double
        description: "Those that the order or the receipts say have come."
      - name: added_to_on_order
        data_type: double
        description: "The units that count as on order because of this line alone. It is 0 if the stock or the deliveries list them."
      - name: sent_value
        data_type: double
        description: "sent_quantity at today's unit_cost."
      - name: sales_saved
        data_type: double
        description: "For an edit whose sales are in: the sales that it saved. Negative were lost."
      - name: stock_added
        data_type: double
        description: "And the stock that it left over when the next order came. Negative was spared."
      - name: value_added
        data_type: double
        description: "Those two at their shortage_cost and holding_cost; null if either is not known."
