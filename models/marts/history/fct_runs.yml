version: 2

models:
  - name: fct_runs
    description: >
      The run log. A killed run leaves no row. One row per run_id.
    config:
      meta:
        grain: [run_id]
        required: [run_id]
    columns:
      - name: run_id
        data_type: varchar
        description: dbt's invocation id for the run.
      - name: started_at
        data_type: timestamp
        description: "When it started, in UTC."
      - name: seconds
        data_type: double
        description: Time taken.
      - name: status
        data_type: varchar
        description: "green (published), unpublished (built, but its publication failed), held (by a finding), withdrawn (published, and then undone), failed or partial."
      - name: is_demo
        data_type: boolean
        description: Whether the run was the synthetic demo.
      - name: first_period
        data_type: date
        description: First period of its sales.
      - name: origin
        data_type: date
        description: Last whole period of its sales.
      - name: series_count
        data_type: bigint
        description: Series covered.
      - name: settings
        data_type: varchar
        description: "Its settings, as JSON."
      - name: versions
        data_type: varchar
        description: "Versions of Python and the main libraries, as JSON."
      - name: timings
        data_type: varchar
        description: "Seconds for each model that took half a second or more, as JSON."
      - name: last_sale_on
        data_type: date
        description: The last day that its sales cover.
