version: 2

exposures:
  - name: forecast_dashboards
    label: Forecast dashboards
    type: dashboard
    description: BI tools that read the published Parquet files or DuckDB file.
    owner: {name: The team that runs this project}
    depends_on:
      - ref('shelfcast', 'dim_series')
      - ref('shelfcast', 'dim_stores')
      - ref('shelfcast', 'dim_products')
      - ref('shelfcast', 'dim_series_levels')
      - ref('shelfcast', 'dim_calendar')
      - ref('shelfcast', 'fct_fiscal_periods')
      - ref('shelfcast', 'fct_sales')
      - ref('shelfcast', 'fct_forecasts')
      - ref('shelfcast', 'fct_forecast_totals')
      - ref('shelfcast', 'fct_forecast_history')
      - ref('shelfcast', 'fct_order_recommendations')
      - ref('shelfcast', 'fct_warehouse_orders')
      - ref('shelfcast', 'fct_supplier_orders')
      - ref('shelfcast', 'fct_order_schedule')
      - ref('shelfcast', 'fct_order_reasons')
      - ref('shelfcast', 'fct_stock_health')
      - ref('shelfcast', 'fct_stock_outlook')

  - name: accuracy_analysis
    label: Accuracy analysis
    type: analysis
    description: The questions in analyses/, and analysts' own.
    owner: {name: The team that runs this project}
    depends_on:
      - ref('shelfcast', 'fct_backtests')
      - ref('shelfcast', 'fct_accuracy')
      - ref('shelfcast', 'fct_accuracy_by_segment')
      - ref('shelfcast', 'fct_significance_tests')
      - ref('shelfcast', 'fct_outside_comparison')
      - ref('shelfcast', 'fct_studies')

  - name: planner_report
    label: report.html
    type: dashboard
    description: The self-contained report that every green build publishes.
    owner: {name: The team that runs this project}
    depends_on:
      - ref('shelfcast', 'fct_forecasts')
      - ref('shelfcast', 'fct_leaderboard')
      - ref('shelfcast', 'fct_accuracy_by_horizon')
      - ref('shelfcast', 'fct_cluster_barycentres')
      - ref('shelfcast', 'fct_feature_group_importance')
      - ref('shelfcast', 'fct_plan_effects')
      - ref('shelfcast', 'fct_order_recommendations')
      - ref('shelfcast', 'fct_warehouse_orders')
      - ref('shelfcast', 'fct_supplier_orders')
      - ref('shelfcast', 'fct_order_schedule')
      - ref('shelfcast', 'fct_order_reasons')
      - ref('shelfcast', 'fct_stock_projection')
      - ref('shelfcast', 'fct_scenario_forecasts')
      - ref('shelfcast', 'fct_inventory_costs')
      - ref('shelfcast', 'fct_alerts')
      - ref('shelfcast', 'fct_data_health')
      - ref('shelfcast', 'fct_series_findings')
