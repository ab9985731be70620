shelfcast:
  target: "{{ env_var('DBT_TARGET', 'local') }}"
  outputs:
    local:
      type: duckdb
      path: "{{ env_var('SHELFCAST_WAREHOUSE', 'shelfcast.duckdb') }}"
      schema: shelfcast_setup
      # Small models overlap with dbt's own work. Steps that use every core still take turns.
      threads: 2
      # It checks the settings, and publishes.
      plugins: [{module: shelfcast.steps.plugin}]
      # Past this DuckDB spills to disk. The memory_limit var replaces it.
      config_options: {memory_limit: 2GB}
    # For MetricFlow, so that a query sees what was published and blocks no build.
    published:
      type: duckdb
      path: "{{ env_var('SHELFCAST_PUBLISHED', 'published') }}/shelfcast.duckdb"
      config_options: {access_mode: read_only}
