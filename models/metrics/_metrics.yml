# A host project shares one namespace with these, so every name and label here is one that it is unlikely to have.
version: 2

semantic_models:
  - name: shelfcast_series
    config: &if_defined
      enabled: "{{ (var('define_metrics', project_name == 'shelfcast') | lower | trim in ['true', 'without_time_spine']) | as_bool }}"
    description: What each metric can be grouped by.
    model: ref('shelfcast', 'dim_series_groups')
    entities:
      - {name: shelfcast_series, type: primary, expr: series_id}
    dimensions:
      - {name: store_code, type: categorical, expr: store_id}
      - {name: product_code, type: categorical, expr: product_id}
      - {name: region_name, type: categorical, expr: region}
      - {name: channel_name, type: categorical, expr: channel}
      - {name: category_name, type: categorical, expr: category}
      - {name: level_1, type: categorical}
      - {name: level_2, type: categorical}
      - {name: level_3, type: categorical}

  # Joined like any other table, so that fiscal periods work whichever time spine the project has.
  - name: shelfcast_days
    config: *if_defined
    description: The fiscal calendar. A period counts where its first day does.
    model: ref('shelfcast', 'dim_calendar')
    entities:
      - {name: shelfcast_day, type: primary, expr: date_day}
    dimensions:
      - {name: fiscal_year_number, type: categorical, expr: fiscal_year}
      - {name: fiscal_quarter_number, type: categorical, expr: fiscal_quarter}
      - {name: fiscal_period_name, type: categorical}
      - {name: fiscal_week_number, type: categorical, expr: fiscal_week}

  - name: shelfcast_sales
    config: *if_defined
    description: What has sold.
    model: ref('shelfcast', 'fct_sales')
    primary_entity: shelfcast_sale
    entities: &of_series_and_period
      - {name: shelfcast_series, type: foreign, expr: series_id}
      - {name: shelfcast_day, type: foreign, expr: period_start}
    dimensions: &by_period
      - {name: shelfcast_date, type: time, expr: period_start, type_params: {time_granularity: day}}
    defaults: &dated {agg_time_dimension: shelfcast_date}
    measures:
      - {name: shelfcast_sales, agg: sum, expr: actual}

  - name: shelfcast_forecasts
    config: *if_defined
    description: What will sell.
    model: ref('shelfcast', 'fct_forecasts')
    primary_entity: shelfcast_forecast_point
    entities: *of_series_and_period
    dimensions: *by_period
    defaults: *dated
    measures:
      - {name: shelfcast_forecast, agg: sum, expr: forecast}
      - {name: shelfcast_final_forecast, agg: sum, expr: final_forecast}

  # Each measure picks the ensemble's rows itself, so that no query can count a series twice.
  - name: shelfcast_backtests
    config: *if_defined
    description: The ensemble's backtests.
    model: ref('shelfcast', 'fct_backtests')
    primary_entity: shelfcast_backtest
    entities: *of_series_and_period
    dimensions: *by_period
    defaults: *dated
    measures:
      - {name: shelfcast_backtest_sales, agg: sum, expr: "if(forecaster = 'ensemble', actual, null)"}
      - {name: shelfcast_absolute_sales, agg: sum, expr: "if(forecaster = 'ensemble', abs(actual), null)"}
      - {name: shelfcast_error, agg: sum, expr: "if(forecaster = 'ensemble', forecast - actual, null)"}
      - {name: shelfcast_absolute_error, agg: sum, expr: "if(forecaster = 'ensemble', abs(forecast - actual), null)"}
      - name: shelfcast_coverage
        agg: average
        expr: if(forecaster = 'ensemble', (actual between p10 and p90)::integer, null)

  - name: shelfcast_replay
    config: *if_defined
    description: The recommended orders, replayed through the backtest periods.
    model: ref('shelfcast', 'fct_inventory_ledger')
    primary_entity: shelfcast_replayed_period
    entities: *of_series_and_period
    dimensions: *by_period
    defaults: *dated
    measures:
      - {name: shelfcast_replayed_demand, agg: sum, expr: "if(policy = 'recommended', demand_units, null)"}
      - {name: shelfcast_replayed_sales, agg: sum, expr: "if(policy = 'recommended', sold_units, null)"}
      - {name: shelfcast_waste, agg: sum, expr: "if(policy = 'recommended', expired_units, null)"}

  - name: shelfcast_orders
    config: *if_defined
    description: Today's orders, and the later ones in the horizon.
    model: ref('shelfcast', 'fct_order_schedule')
    primary_entity: shelfcast_order
    entities:
      - {name: shelfcast_series, type: foreign, expr: series_id}
      - {name: shelfcast_day, type: foreign, expr: order_date}
    dimensions:
      - {name: shelfcast_date, type: time, expr: order_date, type_params: {time_granularity: day}}
      - {name: supplier_name, type: categorical, expr: supplier}
    defaults: *dated
    measures:
      - {name: shelfcast_order_value, agg: sum, expr: order_value}

metrics:
  - name: shelfcast_sales
    config: *if_defined
    label: Sales (Shelfcast)
    description: What has sold, in the measure that is forecast.
    type: simple
    type_params: {measure: shelfcast_sales}

  - name: shelfcast_forecast
    config: *if_defined
    label: Forecast (Shelfcast)
    description: The ensemble's mean forecast.
    type: simple
    type_params: {measure: shelfcast_forecast}

  - name: shelfcast_final_forecast
    config: *if_defined
    label: Final forecast (Shelfcast)
    description: The forecast after overrides.
    type: simple
    type_params: {measure: shelfcast_final_forecast}

  - name: shelfcast_wape
    config: *if_defined
    label: WAPE (Shelfcast)
    description: The backtests' misses as a share of sales. Each miss is one series' in one period.
    type: ratio
    type_params: {numerator: shelfcast_absolute_error, denominator: shelfcast_absolute_sales}

  - name: shelfcast_bias
    config: *if_defined
    label: Bias (Shelfcast)
    description: How far the backtests ran above sales, as a share of them.
    type: ratio
    type_params: {numerator: shelfcast_error, denominator: shelfcast_backtest_sales}

  - name: shelfcast_coverage
    config: *if_defined
    label: Coverage (Shelfcast)
    description: The share of backtest periods whose sales fell inside the 80% interval.
    type: simple
    type_params: {measure: shelfcast_coverage}

  - name: shelfcast_fill_rate
    config: *if_defined
    label: Fill rate (Shelfcast)
    description: The share of demand that the recommended orders met in the replay.
    type: ratio
    type_params: {numerator: shelfcast_replayed_sales, denominator: shelfcast_replayed_demand}

  - name: shelfcast_waste
    config: *if_defined
    label: Waste (Shelfcast)
    description: Units that expired in the stores in the replay.
    type: simple
    type_params: {measure: shelfcast_waste}

  - name: shelfcast_order_value
    config: *if_defined
    label: Order value (Shelfcast)
    description: What suppliers are to be paid, by the day of the order. Orders to a warehouse add nothing.
    type: simple
    type_params: {measure: shelfcast_order_value}

  # The parts of the ratios above.
  - name: shelfcast_backtest_sales
    config: *if_defined
    label: Backtest sales (Shelfcast)
    description: Sales in the backtests, once for each origin that forecast them.
    type: simple
    type_params: {measure: shelfcast_backtest_sales}

  - name: shelfcast_absolute_sales
    config: *if_defined
    label: Absolute backtest sales (Shelfcast)
    description: The same, with a period's net returns counted as positive.
    type: simple
    type_params: {measure: shelfcast_absolute_sales}

  - name: shelfcast_error
    config: *if_defined
    label: Error (Shelfcast)
    description: Backtest forecasts less sales.
    type: simple
    type_params: {measure: shelfcast_error}

  - name: shelfcast_absolute_error
    config: *if_defined
    label: Absolute error (Shelfcast)
    description: The same, with every miss counted as positive.
    type: simple
    type_params: {measure: shelfcast_absolute_error}

  - name: shelfcast_replayed_demand
    config: *if_defined
    label: Replayed demand (Shelfcast)
    description: Units asked for in the replay.
    type: simple
    type_params: {measure: shelfcast_replayed_demand}

  - name: shelfcast_replayed_sales
    config: *if_defined
    label: Replayed sales (Shelfcast)
    description: Units sold in the replay.
    type: simple
    type_params: {measure: shelfcast_replayed_sales}
