version: 2

models:
  - name: raw_drivers
    description: The same for the plans, signals, events, scenarios and outside forecasts, each into a table of its own.
  - name: raw_sales
    description: Reads the sales into shelfcast_raw.sales, typed and in base units, with each row's file, line and outcome.
  - name: raw_terms
    description: The same for the stores, the products, the overrides and all that the orders rest on.
