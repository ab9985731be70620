version: 2

models:
  - name: fct_store_transfers
    description: >
      What each store should send to another today. Empty without store_transfers. One row per from_series_id,
      to_series_id.
    config:
      meta:
        grain: [from_series_id, to_series_id]
        required: [order_number, from_store_id, to_store_id, units]
        rules:
          is_a_move: units >= 1 and units % 1 = 0 and from_store_id != to_store_id
    columns:
      - name: order_number
        data_type: varchar
        description: "That of its pick list."
      - name: from_store_id
        data_type: varchar
        description: "The store that gives."
      - name: to_store_id
        data_type: varchar
        description: "The store that takes."
      - name: from_series_id
        data_type: varchar
        description: "The giver's series."
      - name: to_series_id
        data_type: varchar
        description: "The taker's series."
      - name: region
        data_type: varchar
        description: "The taker's region; null if it is not a series key."
      - name: channel
        data_type: varchar
        description: "The channel; null if it is not a series key."
      - name: category
        data_type: varchar
        description: "The category; null if it is not a series key."
      - name: product_id
        data_type: varchar
        description: "The product; null if it is not a series key."
      - name: order_date
        data_type: date
        description: "The day on which to send it."
      - name: arrives_on
        data_type: date
        description: "The first day on which it would be on sale."
      - name: units
        data_type: double
        description: "Whole units."
      - name: saving
        data_type: double
        description: "The sales, holding and waste that it saves, less its cost; null if those are not known as money."
