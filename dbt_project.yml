name: shelfcast
version: "0.2.0"
profile: shelfcast
require-dbt-version: [">=1.11.0", "<2.0.0"]

model-paths: [models, python_models]
test-paths: [tests/data]
clean-targets: [target]

flags:
  send_anonymous_usage_stats: false

on-run-start:
  - "{{ shelfcast.prepare_warehouse() }}"
on-run-end:
  - "{{ shelfcast.publish_if_green(results) }}"

seeds:
  shelfcast:
    +schema: shelfcast_seeds
    +full_refresh: true

models:
  shelfcast:
    +materialized: table
    # The stages, in their order. Each reads only those above it.
    setup: {+schema: shelfcast_setup, +materialized: replaced_table}
    ingest:
      +schema: shelfcast_raw
      # After the commit, so that the rejected rows can still be queried.
      +post-hook: {sql: "{{ shelfcast.stop_on_bad_input(this) }}", transaction: false}
    staging: {+schema: shelfcast_staging, +materialized: replaced_table}
    panel: &intermediate {+schema: shelfcast_intermediate, +materialized: replaced_table}
    features: {+schema: shelfcast_features, +materialized: replaced_table}
    forecasts: *intermediate
    vetting: *intermediate
    planning: *intermediate
    evidence: *intermediate
    health: *intermediate
    history: *intermediate
    marts:
      +schema: marts # or the marts_schema var: see generate_schema_name
      +access: public
      +contract: {enforced: true}
    checks: {+schema: shelfcast_checks, +materialized: view}
