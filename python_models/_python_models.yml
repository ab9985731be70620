version: 2

# Each has its stage's folder. The stage's SQL has a schema and a materialization that these do not share.
models:
  # ingest
  - name: raw_deliveries
    description: The deliveries input, typed, with each row's file, line and outcome.
  - name: raw_events
    description: The events input, typed, with each row's file, line and outcome.
  - name: raw_outside_forecasts
    description: The outside forecasts input, typed, with each row's file, line and outcome.
  - name: raw_overrides
    description: The overrides input, typed, with each row's file, line and outcome.
  - name: raw_plans
    description: The plans input, typed, with each row's file, line and outcome.
  - name: raw_products
    description: The products input, typed, with each row's file, line and outcome.
  - name: raw_sales
    description: The sales input, typed, with each row's file, line and outcome.
  - name: raw_scenarios
    description: The scenarios input, typed, with each row's file, line and outcome.
  - name: raw_signals
    description: The signals input, typed, with each row's file, line and outcome.
  - name: raw_stock
    description: The stock input, typed, with each row's file, line and outcome.
  - name: raw_suppliers
    description: The suppliers input, typed, with each row's file, line and outcome.
  - name: raw_receipts
    description: The receipts input, typed, with each row's file, line and outcome.
  - name: raw_stores
    description: The stores input, typed, with each row's file, line and outcome.
  # panel
  - name: driver_screening
    description: One row per driver, with the reason if it is dropped.
    config: &learning {schema: shelfcast_learning, materialized: table}
  - name: event_days
    description: One row per holiday or retail event and day.
    config: {schema: shelfcast_setup, materialized: table}
  - name: missing_sales
    description: One row per outlet and newest period whose sales have not all arrived.
    config: *learning
  # features
  - name: freak_values
    description: One row per freak value and span of origins at which it was judged so.
    config: *learning
  # forecasts
  - name: ensemble
    description: Forecasts with quantiles, those past the horizon and of launches, weights, effects and the persistence of errors, told apart by kind.
    config: *learning
  - name: int_member_outputs
    description: Each forecaster's forecasts, fits, statistics and what-ifs, the guide past the horizon, and each series' states and judgements, told apart by kind.
    config: {materialized: table}
  - name: store_clustering
    description: Stores, clusters and barycentre points, told apart by kind.
    config: *learning
  - name: totals
    description: One row per level, member, origin and horizon.
    config: *learning
  - name: tuning
    description: Trials, chosen parameters and group members, told apart by kind.
    config: *learning
  # vetting
  - name: sales_faults
    description: One row per series and fault, where its unit or one of its keys seems to have changed.
    config: *learning
  # planning
  - name: order_plan
    description: One row per stock point, with its order, and lists of its projected stock and its later orders.
    config: *learning
  - name: stock_simulation
    description: Results, the ensemble's ledger, and the corrections for today's orders, told apart by kind.
    config: *learning
  # evidence
  - name: significance_tests
    description: One row per test and pair of forecasters.
    config: *learning
  - name: studies
    description: One row per study, forecaster and variant.
    config: *learning
