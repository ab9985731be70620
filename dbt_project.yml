name: shelfcast
version: "0.2.0"
profile: shelfcast
require-dbt-version: [">=1.11.0", "<2.0.0"]

test-paths: [tests/data]
clean-targets: [target]

flags:
  send_anonymous_usage_stats: false
  # Logging each statement takes a tenth of a small build. They are in target/run all the same.
  log_level_file: info

on-run-start:
  - "{{ shelfcast.before_command() }}"
on-run-end:
  - "{{ shelfcast.after_command(results) }}"

seeds:
  shelfcast:
    +schema: shelfcast_seeds
    +full_refresh: true

models:
  shelfcast:
    +materialized: replaced_table
    # The stages, in their order. Each reads only those above it. `shelfcast order` runs the tagged models again.
    setup:
      +schema: shelfcast_setup
      checked_settings: &ordering {+tags: shelfcast_order}
    inputs:
      +schema: shelfcast_raw
      +post-hook: &stop_on_problem {sql: "{{ shelfcast.stop_on_problem() }}", transaction: false}
      raw_terms: *ordering
    staging:
      +schema: shelfcast_staging
      input_findings: *ordering
      stg_components: *ordering
      stg_overrides: *ordering
      stg_products: *ordering
      stg_stores: *ordering
    demand: {+schema: shelfcast_intermediate}
    features: {+schema: shelfcast_features}
    forecast:
      +schema: shelfcast_forecast
      forecast: {+post-hook: *stop_on_problem}
      int_final_forecasts: *ordering
      int_override_reach: *ordering
      int_override_shares: *ordering
      int_series_facts: *ordering
    scores:
      +schema: shelfcast_intermediate
      forecast_findings: *ordering
    history: {+schema: shelfcast_intermediate, +tags: shelfcast_order}
    orders:
      +schema: shelfcast_orders
      replay: {+post-hook: *stop_on_problem}
      orders: {+post-hook: *stop_on_problem, +tags: shelfcast_order}
    marts:
      +schema: marts # or the marts_schema var: see generate_schema_name
      +access: public
      +contract: {enforced: true}
      # The other marts that rest on those are views.
      core: {dim_products: *ordering, dim_series_groups: *ordering, dim_stores: *ordering}
      forecasts: {fct_fiscal_periods: *ordering, fct_forecast_totals: *ordering, fct_scenario_forecasts: *ordering}
      health: {fct_data_health: *ordering, fct_rejected_rows: *ordering}
      planning: {fct_overrides: *ordering}
