version: 2

models:
  - name: fct_supplier_orders
    description: >
      The orders that are still to be sent to suppliers. fct_sent_orders has those that were. A supplier from whom nothing is needed has no row. One
      row per supplier, destination.
    config:
      meta:
        grain: [supplier, destination]
        required: [status]
        rules:
          is_consistent: >-
            status != 'to_send' or order_value >= min_order_value - 0.005 * line_count - 0.01
    columns:
      - name: supplier
        data_type: varchar
        description: Null for the lines that name none.
      - name: destination
        data_type: varchar
        description: The store or warehouse that it is delivered to; null if store_id is not a series key.
      - name: order_number
        data_type: varchar
        description: "The same lines on the same day keep it, and no other order has it; null if nothing is ordered."
      - name: status
        data_type: varchar
        description: "to_send; or, if nothing is ordered: withheld, over_budget, or below_minimum where waiting costs less than filling it."
      - name: order_date
        data_type: date
        description: The day on which to send it.
      - name: arrives_on
        data_type: date
        description: When its slowest line should arrive.
      - name: line_count
        data_type: bigint
        description: Lines with a quantity.
      - name: withheld_line_count
        data_type: bigint
        description: "Lines that are withheld, and so are missing from it."
      - name: order_units
        data_type: double
        description: Its units.
      - name: order_value
        data_type: double
        description: Its value; null if a line has no unit_cost.
      - name: min_order_value
        data_type: double
        description: "The supplier's minimum; null if it has none."
      - name: added_value
        data_type: double
        description: What was added to reach the minimum. It is negative if the order waits instead.
      - name: left_out_value
        data_type: double
        description: What order_budget left out.
      - name: lost_to_budget_units
        data_type: double
        description: The sales that this will probably cost.
      - name: stated_lead_time_days
        data_type: double
        description: "The mean of its lines' stated lead times."
      - name: lead_time_days
        data_type: double
        description: The mean of those that were planned for.
      - name: receipt_count
        data_type: bigint
        description: The past orders that those rest on; null if the stated ones were used.
      - name: currency
        data_type: varchar
        description: "That of the purchase order. The values here are in our own money."
