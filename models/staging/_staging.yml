version: 2

models:
  - name: input_findings
    description: One row per offender among the files and lookups.
  - name: stg_attributes
    description: One row per product or store and attribute, with the name that total_levels has for it.
  - name: stg_components
    description: One row per part of a bundle or recipe, as it was given.
  - name: stg_drivers
    description: One row per plan or signal, date and scope.
  - name: stg_event_rules
    description: One row per retail event rule, Shelfcast's and the user's.
  - name: stg_events
    description: One row per event in the events input, and per product or store if it names an attribute.
  - name: stg_input_rows
    description: One row per row of any input, with its outcome.
  - name: stg_order_lines
    description: One row per sales line that has an order id.
  - name: stg_overrides
    description: One row per override.
  - name: stg_products
    description: 'One row per product: its first listing.'
  - name: stg_sales
    description: One row per sales line that counts.
  - name: stg_sales_days
    description: One row per day, channel and exclusion.
  - name: stg_sales_lines
    description: One row per readable sales line, with the reason if it is excluded.
  - name: stg_sales_rows
    description: One row per row of the sales input, with every column that it may have.
  - name: stg_stores
    description: 'One row per store: its first listing.'
  - name: stg_successors
    description: One row per store or product that has been replaced, with the key that it has now.
  - name: stg_supplied_keys
    description: Whether some input supplies each key. One row.
  - name: stg_supply_routes
    description: One row per store that a warehouse supplies, and one for each warehouse itself.
