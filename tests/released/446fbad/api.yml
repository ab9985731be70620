shelfcast: {}
shelfcast.backtest:
  Group: [name, series, params]
  FitRecord: [origin_index, series_index, status, reason, seconds]
  FoldForecast: [origin, mean, median, effects, log=, statistics=]
  Backtester: [data, executor, max_series]
  Backtester.run: [name, groups, origins, '*explain_at=', '*label=']
  add_up: [parts, series, count]
shelfcast.cli:
  main: [argv=]
shelfcast.clusters:
  Clustering: [labels, distances, barycentres, periods, silhouettes]
  cluster_stores: [sales, year, count=]
shelfcast.demo:
  write_demo: [folder, stores, products]
shelfcast.ensemble:
  Blend: [fold, segment, series, for_mean, for_median]
  blends: [means, medians, priors, outcomes]
  combine: [forecasts, weights]
shelfcast.errors:
  UserError: null
  unknown: [what, found, allowed]
shelfcast.events:
  EventRule: [name, countries, anchor, month, day, weekday, holiday, first_day, last_day]
  EventDay: [day, name, source]
  public_holidays: [country, years]
  retail_events: [rules, country, years]
shelfcast.executor:
  Executor: null
  Executor.map: [work, jobs, parallelism]
  LocalExecutor: [workers]
  LocalExecutor.map: [work, jobs, parallelism]
  DaskExecutor: [address]
  DaskExecutor.map: [work, jobs, parallelism]
  executor_for: [settings]
shelfcast.forecasters: {}
shelfcast.forecasters.baselines:
  naive: [history, params, explain]
  mean: [history, params, explain]
  seasonal_naive: [history, params, explain]
  recent_mean: [history]
shelfcast.forecasters.boosting:
  forecast: [history, params, explain]
shelfcast.forecasters.catalogue:
  Entry: [path, parameters=, library=, feature_groups=, on_parts=, per_series=, parallelism=, prior_weight=, prepare_path=]
  Entry.defaults: null
  Entry.load: []
  Entry.prepare: [history, params]
  chosen_forecasters: [settings]
  running_forecasters: [settings]
shelfcast.forecasters.ets:
  forecast: [history, params, explain]
  damped_trend: [demand, alpha, beta, damping, start]
  tsb: [demand, weights, start, size]
shelfcast.forecasters.explain:
  importances: [predict, seen]
  log_effects: [predict, ahead, future, features_of, history]
shelfcast.forecasters.forest:
  forecast: [history, params, explain]
  fit_forest: [inputs, target, weights, params]
shelfcast.forecasters.linear:
  forecast: [everything, params, explain]
shelfcast.forecasters.linear_terms:
  Terms: [design, names, spreads, units]
  terms_of: [history]
  standardised: [features, known]
shelfcast.forecasters.lstm:
  forecast: [history, params, explain]
  fit: [history, params, '*with_features']
shelfcast.forecasters.lstm_rf:
  forecast: [history, params, explain]
shelfcast.forecasters.mlp:
  forecast: [history, params, explain]
shelfcast.forecasters.network:
  Examples: [past, ahead, target]
  train: [examples, newest, params]
shelfcast.forecasters.parameters:
  Parameter: [default, search=, valid=]
  Parameter.is_whole: null
  Parameter.is_logarithmic: null
  Parameter.unmet_need: [value]
  count: [default, low=, high=, most=]
  positive: [default, low, high, most=]
shelfcast.forecasters.prophet:
  forecast: [history, params, explain]
shelfcast.forecasters.protocol:
  Statistic: [topic, term, measure, value]
  Forecast: [mean, median, effects=, statistics=]
  Forecaster: null
  Forecaster.__call__: [history, params, explain]
shelfcast.forecasters.regressors:
  Series: [logged, scale, regressors, history]
  is_derived: [feature]
  only_series: [history]
shelfcast.forecasters.ridge:
  Design: [shared, own]
  Design.__getitem__: [nodes]
  Design.first: [periods]
  Design.times: [coefficients]
  Design.totals: [weights]
  fit: [design, target, weights, groupings, node_spread]
shelfcast.forecasters.rows:
  Rows: [node, origin, step]
  Rows.__len__: []
  Rows.__getitem__: [index]
  Rows.period: null
  training_rows: [history, budget]
  future_rows: [history]
  labels: [history, rows]
  features: [history, rows]
shelfcast.forecasters.sarimax:
  Order: [p=, d=, q=, seasonal_p=, seasonal_d=, seasonal_q=]
  forecast: [history, params, explain]
  choose_order: [history, params]
shelfcast.forecasters.tabular:
  forecast_with: [fit, history, budget, explain, ignored, baseline=]
  ignored_by_trees: [history]
  for_trees: [values]
shelfcast.forecasters.transform:
  to_log: [demand, level]
  from_log: [logged, level=]
  share_out: [total, log_effects]
  standardiser: [seen]
  share_out_by_group: [mean, level, terms]
shelfcast.ingest: {}
shelfcast.ingest.dates:
  readings: [text]
  read_as: [text, date_format]
  likely_orders: [texts, place]
  decide_order: [texts, '*place']
shelfcast.ingest.decoding:
  as_utf8: [path, encoding, scratch]
  line_too_long: [path]
shelfcast.ingest.drivers:
  driver_rows: [session, sheets, options]
  detect_grain: [days]
  default_aggregate: [name]
shelfcast.ingest.header:
  header_score: [cells, expected]
  find_header: [rows, expected, file]
  check_width: [columns, file]
shelfcast.ingest.layout:
  Layout: [found, constants, rest, launch_weeks]
  Layout.wanted: null
  expected_names: [name, mapping]
  lay_out: [name, sheet, mapping, measure]
shelfcast.ingest.locate:
  files_named: [name, folder]
  files_matching: [name, pattern]
  files_at: [path]
shelfcast.ingest.numbers:
  readings: [text]
  MarkEvidence: [votes=, doubtful=]
  MarkEvidence.of: [texts]
  decide_mark: [own, '*place']
shelfcast.ingest.read:
  read_input: [session, name, settings, folder]
  message_row: [name, outcome=, file=, reason=]
  load_sheet: [session, name, sheet, mapping, measure, table]
  settle_values: [session, sheets, formats]
shelfcast.ingest.relations:
  open_parquet: [session, path]
  open_table: [session, table, database]
shelfcast.ingest.rows:
  LoadedSheet: [input_name, sheet, layout, query, named, rest, launch_weeks]
  LoadedSheet.columns: null
  LoadedSheet.dates: null
  LoadedSheet.source: []
  LoadedSheet.select: [extra, replaced=, checked=, needed=, where=]
shelfcast.ingest.sales:
  sales_rows: [session, sheets, settings]
  main_span: [days, as_of]
  compact: [rows, sheets]
shelfcast.ingest.schema:
  InputSpec: [columns, required, rest=]
  plain_name: [name]
shelfcast.ingest.sheet:
  Loader: null
  Loader.__call__: [session, table, wanted]
  Sheet: [file, header, load, facts=, titles=]
  load_rows: [session, table, wanted, header, rows]
shelfcast.ingest.sources:
  source_of: [name, settings]
  open_sheets: [session, name, source, folder, expected]
shelfcast.ingest.text_files:
  open_text: [path, encoding, expected, scratch]
shelfcast.ingest.trends:
  is_trends: [sheet]
  signal_name: [sheet, column]
  stitch: [session, downloads]
shelfcast.ingest.values:
  Column: [name, kind, file, table, cell, cell_type, texts=, style=]
  Column.is_parsed: null
  Column.lookup: null
  Column.text: null
  Column.value: null
  Column.is_blank: null
  Column.join: null
  Column.place: null
  collect_texts: [session, column]
  is_numeric: [session, column]
  decide_styles: [columns, formats]
  store_values: [session, column]
shelfcast.ingest.workbooks:
  open_workbook: [path, name, expected]
shelfcast.inspection:
  suggest_mapping: [name, header]
  inspect: [source, name]
shelfcast.intervals:
  quantiles: [median, mean, outcomes, folds]
shelfcast.inventory:
  Ledger: [received, ordered, demand, sold, closing]
  Ledger.lost: null
  Costs: [shortage, holding, capacity]
  replay: [demand, targets, review_period, lead_time]
  excess_units: [ledger, capacity]
  running_cost: [ledger, costs]
  performance: [ledger, review_period, lead_time, capacity]
shelfcast.marts:
  Marts: [session, relations]
  Marts.rows: [query]
shelfcast.panel:
  family_of: [feature]
  group_of: [feature]
  Features: [names, values]
  Features.where: [keep]
  Features.of: []
  Features.__getitem__: [index]
  Panel: [grain, horizon, dates, demand, level, origin, target, calendar, attributes, keys]
  Panel.periods: null
  Panel.year: null
  Panel.has_sold: null
  Panel.__len__: []
  Panel.until: [origin, window=]
  Panel.take: [nodes]
  Panel.without: [groups]
  mean_of_known: [values, axis=, weights=]
  ratio: [top, bottom, otherwise=]
  carried_forward: [values]
  sum_by: [values, groups, count]
shelfcast.preflight:
  check: [settings]
  misspelt: [names]
shelfcast.progress:
  say: [message]
  Progress: [label, total, every=]
  Progress.advance: []
shelfcast.publishing:
  publish: [session, marts, folder, run_id, report]
shelfcast.replenishment:
  Simulation: [ledger, safety_stock, factor]
  demand_over: [forecast, skip, periods]
  known_rmse: [forecasts, outcomes, period]
  safety_stock: [rmse, periods_at_risk, service_level]
  order_up_to: [forecasts, outcomes, periods, scenario, service_level]
  top_up: [forecasts, outcomes, periods, review_period, costs]
  stockout_risk: [stock, expected, rmse, lead_time]
shelfcast.report:
  render: [marts, settings, run_id]
shelfcast.report.content:
  page_content: [marts, settings]
  chart_data: [marts, settings]
shelfcast.scaffold:
  dbt_package: []
  init: [folder]
shelfcast.screening:
  redundant: [values, nodes, labels]
shelfcast.settings:
  Checked: null
  Formats: null
  InputSource: null
  DriverOptions: null
  SignalOptions: null
  Scenario: null
  Settings: null
  Settings.worker_count: null
  Settings.window: null
  parse_settings: [declared]
shelfcast.significance:
  Result: [points, estimate, statistic=, p_value=, statistic_if_independent=]
  diebold_mariano: [differences, horizon]
  paired_t: [differences]
  pesaran_timmermann: [predicted, actual]
  holm: [p_values]
  verdict: [estimate, p_value, if_below, if_above]
  by_period: [differences, periods]
shelfcast.sql:
  literal: [value]
  identifier: [name]
shelfcast.steps: {}
shelfcast.steps.clusters:
  store_clusters: [checked, store_sales]
shelfcast.steps.ensemble:
  Weight: [forecaster, origin_index, segment, series_count, forecast_weight, p50_weight]
  ensemble: [session, training_set, members]
shelfcast.steps.events:
  event_days: [checked, rules, periods]
shelfcast.steps.forecast:
  Figure: [tuning_group, series_index, topic, term, label, measure, value]
  forecast: [name, session, training_set, parameters]
shelfcast.steps.groups:
  backtester_for: [name, warehouse]
  group_labels: [by, warehouse]
  groups_of: [name, labels, warehouse]
  tune_groups: [name, backtester, groups, warehouse, trials]
shelfcast.steps.ingest:
  ingest: [name, session, place]
shelfcast.steps.orders:
  order_plan: [session, training_set, forecasts, final_forecasts, series_stock]
shelfcast.steps.publisher:
  Versions: [versions]
  register_publisher: [checked]
shelfcast.steps.screening:
  Screened: [role, name, column_name, marks_promotion, dropped_because]
  screen: [drivers, values, parts, folds]
shelfcast.steps.setup:
  SettingsCheck: [settings, problem]
  InputFolder: [settings, folder]
  check_settings: [declared]
  input_folder: [session, checked, demo_stores, demo_products]
shelfcast.steps.significance:
  TestRow: [test, forecaster, other_forecaster, points, estimate, statistic, p_value, statistic_if_independent, adjusted_p_value,
    verdict]
  significance_tests: [session, training_set, forecasts, outside]
shelfcast.steps.simulation:
  simulate: [session, training_set, forecasts, series_costs]
shelfcast.steps.studies:
  Variant: [name, compared_with, backtester, groups]
  StudyRow: [study, forecaster, variant, compared_with, mase, wape, gain, p_value, adjusted_p_value, verdict]
  studies: [session, training_set]
shelfcast.steps.tables:
  only_row: [relation]
  settings_in: [relation]
  arrays: [relation]
  from_rows: [kind, rows]
  from_arrays: [columns]
  stack: []
  from_cells: [grids]
shelfcast.steps.totals:
  totals: [session, training_set, forecasts]
shelfcast.steps.training_set:
  one_heavy_step: [step]
  Warehouse: [session, training_set]
  Warehouse.relation: [name]
  Warehouse.folds: null
  Warehouse.series_trading: null
  Warehouse.outcomes: null
  Warehouse.forecasts: [rows]
  Warehouse.store_attributes: null
  Warehouse.training_set: ['*on_parts', '*groups']
  Warehouse.demand: [nodes, smoothed]
shelfcast.steps.tuning:
  Choice: [forecaster, tuning_group, params, is_tuned]
  Member: [series_index, tuning_group]
  Problem: [message]
  tune_forecasters: [session, training_set]
shelfcast.summary:
  summary: [marts, settings]
shelfcast.track_record:
  Outcomes: [sales, origins, horizon, year, lag, given_actual=]
  Outcomes.periods: null
  Outcomes.actual: null
  Outcomes.scale: null
  Outcomes.root_square_scale: null
  Outcomes.known_by: [origin]
  Outcomes.scaled_errors: [forecasts]
  Outcomes.recent: [origin]
shelfcast.training:
  Folds: [origins, first_scored]
  Folds.final: null
  Folds.scored: null
  Trading: [actual, open_share, is_listed_open, is_inactive, in_scope]
  Trading.exposure: [origin, horizon]
  TrainingSet: [panel, series_of_node, nodes, series, folds, window=, labels=]
  TrainingSet.series_count: null
shelfcast.tuning:
  Trial: [forecaster, tuning_group, trial, params, mase, seconds, is_chosen]
  tuning_origins: [first_scored, horizon]
  tune: [name, backtester, group, outcomes, trials, search]
  tuned_groups: [name, groups, trials]
