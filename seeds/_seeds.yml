version: 2

seeds:
  - name: demo_stores
    description: The synthetic demo retailer's stores. `size` scales the generated sales.
  - name: demo_products
    description: The synthetic demo retailer's products. `popularity` scales the generated sales.
  - name: finding_kinds
    description: Each kind of finding about a series, and each fault, with what to do about it. A fault's severity varies.
  - name: retail_events
    description: Rules that date retail events in any year. Add rows to add events.
    config:
      column_types:
        countries: varchar
        month: integer
        day: integer
        weekday: varchar
        holiday: varchar
        first_day: integer
        last_day: integer
