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
    # The stages, in their order. Each reads only those above it.
    setup: {+schema: shelfcast_setup}
    inputs:
      +schema: shelfcast_raw
      +post-hook: &stop_on_problem {sql: "{{ shelfcast.stop_on_problem() }}", transaction: false}
    staging: {+schema: shelfcast_staging}
    demand: {+schema: shelfcast_intermediate}
    features: {+schema: shelfcast_features}
    forecast:
      +schema: shelfcast_forecast
      forecast: {+post-hook: *stop_on_problem}
    scores: {+schema: shelfcast_intermediate}
    history: {+schema: shelfcast_intermediate}
    orders: {+schema: shelfcast_orders}
    marts:
      +schema: marts # or the marts_schema var: see generate_schema_name
      +access: public
      +contract: {enforced: true}
