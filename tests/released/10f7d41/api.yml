shelfcast: {}
shelfcast.arrays:
  cache_sized: [count, size]
  mean_of_known: [values, axis=]
  quantile_of_known: [values, levels]
  median_of_known: [values]
  window_sums: [values, before, after]
  ratio: [top, bottom, otherwise=]
  carried_forward: [values]
  sum_by: [values, groups, count]
  sum_of_known_by: [values, groups, count]
  mean_of_known_by: [values, groups]
  codes_of: [keys]
shelfcast.cli:
  main: [argv=]
shelfcast.cli.command:
  main: [argv=]
shelfcast.cli.guessing:
  Guess: [source, why, is_by_name=]
  Sample: [title, filled, row_count]
  Sample.share: [test]
  Sample.could_be: [column, kind]
  Sample.examples: null
  known_names: [name]
  samples_of: [session, sheet, table]
  guess_mapping: [name, samples]
shelfcast.cli.inspection:
  inspect: [source, name]
shelfcast.cli.proposal:
  Proposal: [lines=, report=, to_do=]
  Proposal.set: [name, value, why]
  mapping_lines: [survey]
  propose: [start, formats]
shelfcast.cli.querying:
  query: [sql, published]
shelfcast.cli.scaffold:
  dbt_package: []
  init: [folder, proposal=]
shelfcast.cli.survey:
  Reading: [sheets, remarks, table]
  Survey: [session, name, source, first_sheet, guesses, present=]
  Survey.of: [name, source]
  Survey.mapping: null
  Survey.measure: null
  Survey.read: []
  Survey.row: [columns]
  Survey.days: []
  Survey.checks: [reading]
  checked_encoding: [encoding]
shelfcast.errors:
  UserError: null
  unknown: [what, found, allowed]
shelfcast.evidence: {}
shelfcast.evidence.comparisons:
  Comparison: [test, forecaster, other_forecaster, points, estimate, statistic, p_value, statistic_if_independent, adjusted_p_value,
    verdict]
  compare_forecasters: [predicted, outcomes]
  compare_with_outside: [shared, horizon]
shelfcast.evidence.significance:
  Result: [points, estimate, statistic=, p_value=, statistic_if_independent=]
  diebold_mariano: [differences, horizon]
  paired_t: [differences]
  pesaran_timmermann: [predicted, actual]
  holm: [p_values]
  verdict: [estimate, p_value, if_below, if_above]
  by_period: [differences, periods]
shelfcast.evidence.studies:
  Variant: [name, compared_with, backtester, groups]
  StudyRow: [study, forecaster, variant, compared_with, mase, wape, gain, p_value, adjusted_p_value, verdict]
  run_studies: [source]
shelfcast.families:
  Family: [known, group, meaning, view_of=, reads_next_period=, linear_term=, moves_with_plans=, for_lstm=, blank=]
  Family.is_users_figure: null
  family_of: [feature]
  about: [feature]
  group_of: [feature]
  features_in: [model, columns]
shelfcast.forecasters: {}
shelfcast.forecasters.baselines:
  naive: [history, params, explain]
  mean: [history, params, explain]
  seasonal_naive: [history, params, explain]
  recent_mean: [history]
shelfcast.forecasters.boosting:
  forecast: [history, params, explain]
  learn: [history, params]
shelfcast.forecasters.catalogue:
  Entry: [path, parameters=, library=, feature_groups=, on_parts=, per_series=, parallelism=, prior_weight=, prepare_path=,
    adapts=, learn_path=, on_slow_movers=, uses_level=, reads_blanks=]
  Entry.defaults: null
  Entry.is_installed: null
  Entry.load: []
  Entry.learn: [history, params]
  Entry.prepare: [history, params]
  chosen_forecasters: [settings]
  left_out_of_all: [settings]
  running_forecasters: [settings]
shelfcast.forecasters.ets:
  forecast: [history, params, explain]
  damped_trend: [demand, alpha, beta, damping, start]
  tsb: [demand, weights, start, size]
shelfcast.forecasters.forest:
  forecast: [history, params, explain]
  learn: [history, params]
  fit_forest: [inputs, target, weights, params]
shelfcast.forecasters.linear:
  forecast: [history, params, explain]
shelfcast.forecasters.linear.coefficients:
  fit_coefficients: [terms, sample]
  groupings: [history, spreads]
shelfcast.forecasters.linear.effects:
  log_effect: [group, terms, coefficients, sample]
  what_if_effects: [terms, coefficients, history]
  plan_effects: [terms, coefficients, sample]
shelfcast.forecasters.linear.level:
  Level: [residuals, followed, expected, ahead]
  find_level: [residuals, sample]
  signal_effects: [level, sample, weights]
  offsets: [misses, sample]
shelfcast.forecasters.linear.model:
  forecast: [history, params, explain]
shelfcast.forecasters.linear.promotions:
  with_sensible_prices: [terms, coefficients, weights]
  overreach: [predicted, from_plans, sample, nodes]
shelfcast.forecasters.linear.ridge:
  Design: [shared, own]
  Design.__getitem__: [nodes]
  Design.first: [periods]
  Design.times: [coefficients]
  Design.totals: [weights]
  fit: [design, target, weights, groupings, node_spread]
shelfcast.forecasters.linear.sample:
  Sample: [history, scale, target, known, recency]
  Sample.of: [history, half_life_years]
  Sample.week: null
  fading: [history, half_life_years]
  weighted_mean: [values, weights]
  decayed_sum: [values, half_life]
shelfcast.forecasters.linear.terms:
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
  learn: [history, params]
shelfcast.forecasters.prophet:
  forecast: [history, params, explain]
shelfcast.forecasters.protocol:
  Statistic: [topic, term, measure, value]
  Forecast: [mean, median, effects=, statistics=, what_ifs=]
  Fitted: null
  Fitted.__call__: [history, explain]
  Forecaster: null
  Forecaster.__call__: [history, params, explain]
shelfcast.forecasters.sarimax:
  Order: [p=, d=, q=, seasonal_p=, seasonal_d=, seasonal_q=]
  forecast: [history, params, explain]
  choose_order: [history, params]
shelfcast.forecasters.shared: {}
shelfcast.forecasters.shared.explain:
  importances: [predict, seen]
  log_effects: [predict, ahead, future, features_of, history]
shelfcast.forecasters.shared.network:
  Examples: [past, ahead, target]
  train: [examples, newest, params]
shelfcast.forecasters.shared.parameters:
  Parameter: [default, search=, valid=]
  Parameter.is_whole: null
  Parameter.is_logarithmic: null
  Parameter.unmet_need: [value]
  count: [default, low=, high=, most=]
  positive: [default, low, high, most=]
shelfcast.forecasters.shared.plans:
  Taming: [history, price_factors, held_back, what_if_factors, far_what_ifs]
  tame_plans: [history]
  is_price: [feature]
  price_sign: [feature]
  price_signs: [seen, logged, history]
  defies_economics: [change, logged, sign]
shelfcast.forecasters.shared.regressors:
  Series: [logged, scale, regressors, history]
  is_derived: [feature]
  only_series: [history]
shelfcast.forecasters.shared.rows:
  Rows: [node, origin, step]
  Rows.__len__: []
  Rows.__getitem__: [index]
  Rows.period: null
  training_rows: [history, budget]
  future_rows: [history]
  rows_ahead: [history, nodes]
  labels: [history, rows]
  features: [history, rows, changes=]
shelfcast.forecasters.shared.shape:
  Shape: [weekdays, peaks, season, growth, named_peaks]
  Shape.factors: null
  shape_of: [history]
  season_of_totals: [history, group]
  without: [demand, factors]
shelfcast.forecasters.shared.shape.growth:
  growth_factors: [demand, history]
shelfcast.forecasters.shared.shape.peaks:
  Peak: [node, occasion, is_ahead]
  find_peaks: [demand, history]
shelfcast.forecasters.shared.shape.recall:
  remembered: [find]
shelfcast.forecasters.shared.shape.season:
  Season: [factors, is_strong]
  find_season: [demand, history]
shelfcast.forecasters.shared.shape.weekdays:
  weekday_factors: [history]
shelfcast.forecasters.shared.shifts:
  Shifts: [start, size]
  Shifts.since: [periods]
  shifts_in: [demand, history]
  find_shifts: [logged, history]
shelfcast.forecasters.shared.tabular:
  MeanFactors: [noise, factors]
  MeanFactors.at: [history, rows]
  Learned: [predict, to_mean, examples, baseline]
  Learned.__call__: [history, explain]
  forecast_with: [fit, history, budget, explain, ignored, baseline=]
  learn_with: [fit, history, budget, ignored, baseline=]
  ignored_by_trees: [history]
  for_trees: [values]
shelfcast.forecasters.shared.transform:
  to_log: [demand, level]
  from_log: [logged, level=]
  share_out: [total, log_effects]
  standardiser: [seen]
  share_out_by_group: [mean, level, terms]
shelfcast.forecasting: {}
shelfcast.forecasting.assembly:
  Members: [names, means, medians, effects]
  Weight: [forecaster, origin_index, segment, series_count, forecast_weight, p50_weight]
  Ensemble: [mean, median, disagreement, effects, weights, final_weights]
  assemble_learned: [members, outcomes, states, is_slow]
  assemble: [members, outcomes, states]
  combine: [forecasts, weights]
shelfcast.forecasting.backtest:
  FitRecord: [origin_index, series_index, status, reason, seconds]
  FoldForecast: [origin, mean, median, effects, log=, statistics=, tried=]
  Backtester: [data, executor, max_series, kept=, learner=, folder=, progress=]
  Backtester.run: [name, groups, origins, '*explain_at=', '*label=']
  Backtester.with_panel: []
  backtester_for: [name, source]
  skipped: [origin, series, max_series]
shelfcast.forecasting.choices:
  Choice: [forecaster, tuning_group, params, is_tuned]
  choose_parameters: [source, labels, every_label]
  tune_groups: [name, backtester, groups, source, trials]
shelfcast.forecasting.clusters:
  Clustering: [labels, distances, barycentres, periods, silhouettes]
  by_store: [rows, periods]
  cluster_stores: [sales, year, count=]
shelfcast.forecasting.dispersion:
  Dispersion: [ahead, past, standard, weights, evidence]
  ErrorRecord: [median, mean, outcomes, disagreement]
  ErrorRecord.dispersion: [fold]
shelfcast.forecasting.ensemble:
  Loss: [error_power, size_power]
  Segment: [name, state, series, members]
  segments: [forecasts, states]
  Judge: [forecasts, outcomes, states, loss]
  Judge.weights: [fold, segment, prior]
shelfcast.forecasting.events:
  EventRule: [name, countries, anchor, month, day, weekday, holiday, first_day, last_day]
  EventDay: [day, name, source, calendar=]
  events_of_chain: [rules, calendars, fallback, years]
  public_holidays: [country, years]
  retail_events: [rules, country, years]
shelfcast.forecasting.executor:
  Executor: null
  Executor.map: [work, jobs, parallelism]
  Executor.shared: [panel, folder]
  LocalExecutor: [workers]
  LocalExecutor.map: [work, jobs, parallelism]
  LocalExecutor.shared: [panel, folder]
  DaskExecutor: [address]
  DaskExecutor.map: [work, jobs, parallelism]
  DaskExecutor.shared: [panel, folder]
  executor_for: [settings]
shelfcast.forecasting.extension:
  guide_of: [backtester]
  extended: [near, guide_mean, guide_median]
shelfcast.forecasting.figures:
  Figure: [tuning_group, series_index, topic, term, label, measure, value]
  figures_of: [fold, data, per_series]
  label_of: [feature, data]
shelfcast.forecasting.fingerprints:
  fingerprint: []
  of_history: [history, nodes, '*with_blanks=']
  of_what_ifs: [what_ifs, nodes]
shelfcast.forecasting.fits:
  Job: [forecaster, histories, params, explain, fitted=]
  Fit: [values, fell_back, statistics, error, seconds, what_ifs, far_what_ifs]
  Fit.unexplained: []
  run_job: [job]
  packed: [fits]
  unpacked: [arrays]
shelfcast.forecasting.freaks:
  Spans: [drift, burst, hindsights]
  Caps: [node_index, period_index, known_from, known_until, capped_to]
  Caps.joined: [parts]
  Caps.applied: [demand, origin]
  find_freaks: [demand, is_planned, calendar, grain]
shelfcast.forecasting.groups:
  group_labels: [by, source]
  groups_of: [name, labels, source, others=]
shelfcast.forecasting.intervals:
  Spread: [quantiles, persistence, evidence]
  quantiles: [median, mean, outcomes, folds]
  spread_of: [median, mean, outcomes, folds, disagreement=, is_whole=]
  with_whole_units: [quantiles, mean]
shelfcast.forecasting.judgements:
  Judgement: [series_index, finding, first_index, last_index, period_count, subject, reason]
  judgements: [series, leaves]
shelfcast.forecasting.kept:
  Kept: [folder, '*refresh=']
  Kept.find: [origin, key]
  Kept.holds: [origin, key]
  Kept.keep: [origin, key, arrays]
  Kept.tidy: [origins]
shelfcast.forecasting.kernels:
  keep_compiled_kernels: []
shelfcast.forecasting.launches:
  PlanEffects: [names, slopes]
  Facts: [start, is_opening, item, outlet, category, brand, store_type, log_price, like_item, like_series]
  Launches: [ensemble, planned, plan_effects]
  Planned: [series, mean, quantiles]
  with_launches: [ensemble, data, facts, outcomes]
shelfcast.forecasting.launches.analogues:
  Prior: [mean, shape]
  Prior.take: [launches]
  prior_from: [paths, weights, launch]
shelfcast.forecasting.launches.context:
  PlanEffects: [names, slopes]
  PlanEffects.of: [changes, category]
  Context: [season, plans, effects]
  Context.factors: null
  context_of: [standing]
shelfcast.forecasting.launches.facts:
  Facts: [start, is_opening, item, outlet, category, brand, store_type, log_price, like_item, like_series]
  Facts.renumbered: [series]
  Standing: [facts, history]
  Standing.origin: null
  Standing.ages: null
  Standing.has_sold: null
  Standing.first_sale: null
  Standing.is_launch: null
  Standing.is_planned: null
  Standing.start: null
  Standing.is_young: null
  Standing.grace: null
  Standing.by_age: [values, series, start=]
  Standing.by_period: [values, series, periods]
shelfcast.forecasting.launches.openings:
  opening_priors: [standing, timeline, wanted]
shelfcast.forecasting.launches.outlets:
  outlet_sizes: [standing, demand]
shelfcast.forecasting.launches.overlay:
  Planned: [series, mean, quantiles]
  Planned.none: [steps]
  Launches: [ensemble, planned, plan_effects]
  with_launches: [ensemble, data, facts, outcomes]
shelfcast.forecasting.launches.products:
  product_priors: [standing, demand, wanted]
shelfcast.forecasting.occasions:
  occasions: [starts, end, events, grain]
shelfcast.forecasting.parcels:
  Parcel: null
  Parcel.__call__: []
  Held: [panel]
  Held.__call__: []
  InParquet: [path, outline, nodes]
  InParquet.written: [panel, path]
  InParquet.__call__: []
shelfcast.forecasting.parts:
  add_up: [parts, series, count]
  newcomers: [data, origin]
  range_factors: [data, origin]
shelfcast.forecasting.pools:
  pools: [keys, cells, most]
  sampled: [draws, cells, most]
shelfcast.forecasting.public_holidays:
  place_of: [text]
  holidays_in: [place, year, '*substitutes']
  doubts_about: [place, years]
shelfcast.forecasting.sampled:
  SampledLearner: [name, sample, groups, executor, folder=, _keys=, _fitted=, _lock=]
  SampledLearner.key: [group, origin]
  SampledLearner.fitted: [wanted]
shelfcast.forecasting.screening:
  Span: [low, high, has_gaps]
  is_price: [column]
  uninformative: [role, column, span]
  redundant: [values, node, labels]
shelfcast.forecasting.slow_movers:
  with_slow_movers: [ensemble, data, steps]
  slow_rates: [history]
shelfcast.forecasting.states:
  State: null
  Diagnosis: [states, shape, shifts]
  diagnose: [history]
  states_at: [data, origin, kept=]
  yearly_growth: [shape, history]
shelfcast.forecasting.stores:
  attribute_table: [stores]
  attribute_features: [attributes, store_ids]
shelfcast.forecasting.suspects:
  Record: [demand, year]
  Record.may_spike: [margin]
  Record.may_burst: [margin, burst, cycle]
  Record.stands_out: [node, period, hindsight]
shelfcast.forecasting.threads:
  one_core_each: []
  in_threads: [work, items, workers]
shelfcast.forecasting.totals:
  Totals: [forecast, actual, error, naive_error, quantiles]
  widened: [totals, unsold, member, launch]
  Sums: [forecast, error, actual, fair_error, sales, fair_sales]
  Sums.plus: [other]
  Sums.take: [members]
  Sums.placed: [places, count]
  sums_of: [forecasts, outcomes, fair, member, count]
  totals_of: [sums, like, folds]
shelfcast.forecasting.track_record:
  Outcomes: [sales, origins, horizon, year, lag, given_actual=]
  Outcomes.periods: null
  Outcomes.actual: null
  Outcomes.scale: null
  Outcomes.root_square_scale: null
  Outcomes.take: [series]
  Outcomes.known_by: [origin]
  Outcomes.scaled_errors: [forecasts]
  Outcomes.recent: [origin]
  Outcomes.relevance: [fold, history_power]
  Outcomes.is_whole: []
shelfcast.forecasting.training:
  Group: [name, series, params]
  Folds: [origins, first_scored, trained_until=]
  Folds.final: null
  Folds.published: null
  Folds.scored: null
  Trading: [open_share, is_listed_open, is_inactive, is_stopped, in_scope, is_slow_mover, usual_opening, cycle]
  Trading.take: [nodes]
  Trading.opening: [origin, horizon]
  Trading.exposure: [origin, horizon]
  Parts: [series, demand, trading]
  TrainingSet: [panel, series_of_node, nodes, series, folds, window=, labels=, caps=, parts=]
  TrainingSet.history: [origin]
  TrainingSet.history_from: [panel, origin, nodes]
  TrainingSet.nodes_of: [group]
  TrainingSet.fitted_nodes: [origin, group, '*with_slow_movers=']
  TrainingSet.series_count: null
  Source: null
  Source.settings: null
  Source.folds: null
  Source.outcomes: null
  Source.series: null
  Source.store_attributes: null
  Source.store_sales: []
  Source.training_set: ['*on_parts', '*groups', '*with_level=']
  Source.demand: ['*on_parts', '*smoothed']
shelfcast.forecasting.tuning:
  Trial: [forecaster, tuning_group, trial, params, mase, seconds, is_chosen]
  tuning_origins: [first_scored, horizon]
  tune: [name, backtester, group, outcomes, trials, search]
  tuned_groups: [name, groups, trials]
shelfcast.forecasting.what_ifs:
  Tried: [scenario, node, under_plan, under_scenario, is_far]
  Tried.nothing: []
  as_sales: [data, what_ifs, demand, factors, is_far]
  of_planned: [data, what_ifs, planned, effects, category]
shelfcast.ingest: {}
shelfcast.ingest.calendars:
  check_years: [texts, date_format, place]
  check_not_half_converted: [texts, place]
  check_not_retail_periods: [days, files]
shelfcast.ingest.cells:
  text_of: [cell]
  unmarked: [text]
shelfcast.ingest.databases:
  open_database: [name, source, expected]
shelfcast.ingest.dates:
  readings: [text]
  read_as: [text, date_format]
  likely_orders: [texts, place]
  decide_order: [texts, '*place']
  lacks_year: [text]
  month_named: [word]
shelfcast.ingest.decoding:
  as_utf8: [path, encoding, scratch]
  seems_garbled: [path]
  line_too_long: [path]
shelfcast.ingest.demo:
  write_demo: [folder, stores, products]
shelfcast.ingest.doubts:
  doubtful_keys: [session, sheets]
shelfcast.ingest.downloads:
  origin_of: [header, body=, raw_start=]
  is_open_meteo: [raw_start]
shelfcast.ingest.drivers:
  driver_rows: [session, sheets, options]
  detect_grain: [days]
  default_aggregate: [name]
shelfcast.ingest.grids:
  Grid: [name, is_visible, rows]
  is_workbook: [path]
  read_grids: [path, scratch]
shelfcast.ingest.header:
  header_score: [cells, expected]
  find_header: [rows, expected, file]
  check_width: [columns, file]
shelfcast.ingest.layout:
  Layout: [found, constants, rest, launch_weeks]
  Layout.wanted: null
  expected_names: [name, mapping]
  inherited: [name, sheet, mappings]
  check_mapping_is_used: [name, sheets, mapping]
  lay_out: [name, sheet, mapping, measure]
shelfcast.ingest.locate:
  files_named: [name, folder]
  data_files: [folder, skipped=]
  files_matching: [name, pattern]
  files_at: [path]
shelfcast.ingest.marks:
  sort_out_columns: [session, sheet, kept]
shelfcast.ingest.numbers:
  readings: [text]
  MarkEvidence: [votes=, doubtful=]
  MarkEvidence.of: [texts]
  decide_mark: [own, '*place']
shelfcast.ingest.read:
  read_input: [session, name, settings, folder]
  rows_of: [session, sheets, settings]
  open_input: [session, name, settings, folder]
  message_row: [name, outcome=, file=, reason=, content=]
  load_sheet: [session, name, sheet, mapping, measure, table]
  settle_values: [session, sheets, formats]
shelfcast.ingest.relations:
  open_parquet: [session, path]
  open_table: [session, table, database]
shelfcast.ingest.reshaping:
  reshaped: [sheet, name, mapping, measure]
shelfcast.ingest.rows:
  LoadedSheet: [input_name, sheet, layout, query, named, rest, launch_weeks, is_subtotal=]
  LoadedSheet.columns: null
  LoadedSheet.dates: null
  LoadedSheet.source: []
  LoadedSheet.select: [extra, replaced=, checked=, needed=, where=]
shelfcast.ingest.sales:
  sales_rows: [session, sheets, settings]
  main_span: [days, as_of]
  compact: [rows, other_files, sheets]
shelfcast.ingest.schema:
  InputSpec: [columns, required, rest=, dispensable=]
  plain_name: [name]
shelfcast.ingest.sheet:
  Remark: [finding, text]
  Loader: null
  Loader.__call__: [session, table, wanted]
  Sheet: [file, header, load, facts=, titles=, origin=, remarks=]
  load_rows: [session, table, wanted, header, rows]
shelfcast.ingest.sources:
  source_of: [name, settings]
  files_of: [name, source, folder]
  unread_files: [settings, folder]
  open_sheets: [session, name, source, folder, expected]
shelfcast.ingest.subtotals:
  mark_subtotals: [session, sheet, measure]
shelfcast.ingest.text_files:
  open_text: [path, given, expected, scratch]
shelfcast.ingest.trends:
  is_trends: [sheet]
  signal_name: [sheet, column]
  stitch: [session, downloads]
shelfcast.ingest.values:
  Column: [name, kind, file, table, cell, cell_type, texts=, style=, mark=]
  Column.is_parsed: null
  Column.lookup: null
  Column.text: null
  Column.value: null
  Column.is_blank: null
  Column.is_error: null
  Column.is_percentage: null
  Column.join: null
  Column.place: null
  collect_texts: [session, column]
  is_numeric: [session, column]
  decide_styles: [columns, formats]
  store_values: [session, column]
shelfcast.ingest.workbooks:
  open_workbook: [path, name, expected, scratch]
shelfcast.ingest.xlsx_scan:
  readable_copy: [path, scratch]
  check_limit: [path, size, limit, unit]
shelfcast.panel:
  Features: [names, values]
  Features.where: [keep]
  Features.of: []
  Features.without_blanks: [nodes]
  Features.column: [name]
  Features.__getitem__: [index]
  WhatIfs: [scenario, node, target]
  WhatIfs.take: [rows]
  Panel: [grain, horizon, dates, demand, level, origin, target, calendar, attributes, keys, is_planned=, occasions=, measure=,
    what_ifs=]
  Panel.periods: null
  Panel.year: null
  Panel.month: null
  Panel.has_sold: null
  Panel.__len__: []
  Panel.until: [origin, window=]
  Panel.take: [nodes]
  Panel.what_if_changes: [names]
  Panel.without: [groups]
  is_intermittent: [recent]
shelfcast.planning: {}
shelfcast.planning.economics:
  Shortfall: [unmet, closing, cover]
  Shortfall.need: null
  Shortfall.charged_from: [capacity]
  cheapest: [shortfall, terms, is_ending]
  larger_lot_pays: [shortfall, terms, fewer, enough]
shelfcast.planning.inventory:
  Ledger: [received, ordered, demand, sold, closing]
  Ledger.lost: null
  Costs: [shortage, holding, capacity]
  replay: [demand, targets, review_period, lead_time]
  excess_units: [ledger, capacity]
  running_cost: [ledger, costs]
  performance: [ledger, review_period, lead_time, capacity, cycles=]
  cycle_numbers: [periods, review_period, lead_times]
shelfcast.planning.orders:
  Order: [expected_demand, order_up_to, service_level, needed_units, order_quantity]
  leftover_periods: [year]
  decide: [outlook, supply, terms, lead_time, cover]
shelfcast.planning.paths:
  Persistence: [lasting=, fading=, memory=]
  Persistence.fitted_to: [correlations]
  Persistence.correlations: [periods]
  Outlook: [mean, quantiles, is_whole, persistence, year]
  Outlook.take: [series]
  Outlook.window: [start, length]
  Outlook.moved_to: [overrides]
  Outlook.ending_after: [periods]
  draw: [outlook]
shelfcast.planning.projection:
  Projection: [opening_stock, arriving_units, demand_units, expected_lost_units, closing_stock, stockout_risk, risk_so_far]
  Plan: [series, order, projection, stockout_risk, runs_out_step, excess_units]
  plan_today: [outlook, supply, terms, review_period, horizon, '*has_stock=']
  project: [outlook, supply]
shelfcast.planning.recommended:
  recommended: [outlooks, demand, terms, review_period]
shelfcast.planning.replenishment:
  Simulation: [ledger, safety_stock, factor]
  demand_over: [forecast, skip, periods]
  known_rmse: [forecasts, outcomes, period]
  safety_stock: [rmse, periods_at_risk, service_level]
  order_up_to: [forecasts, outcomes, periods, scenario, service_level, fair=]
  top_up: [forecasts, outcomes, periods, review_period, costs, factor=]
  cheapest_factor: [forecasts, outcomes, periods, review_period, costs]
shelfcast.planning.simulation:
  Demand: [units, is_known, is_on_sale]
  Demand.of: [outcomes, in_stock, is_on_sale, forecasts]
  Run: [policy, review_period, lead_time, service_level, simulation, cycles]
  Replay: [outcomes, fair, demand, folds, terms, settings]
  Replay.periods: null
  Replay.scenarios: null
  Replay.costs: null
  Replay.series_of: [forecasts]
  Replay.top_up_factors: [forecasts]
  Replay.textbook: [forecasts, top_up_factors]
  Replay.recommended: [outlooks]
  Replay.figures: [run]
shelfcast.planning.stock:
  Supply: [on_hand, arriving, wait]
  Supply.take: [series]
  Supply.over: [periods]
  Played: [closing, lost]
  play: [supply, demand]
shelfcast.planning.terms:
  Terms: [lead_time, pack_size, min_order, service_level, shortage_cost, holding_cost, capacity, write_off, periods_left]
  Terms.is_by_cost: null
  Terms.take: [series]
  Terms.alike: [least_periods]
  Terms.lots_around: [needed]
shelfcast.postgres:
  transaction: [variable, task]
shelfcast.progress:
  say: [message]
  Progress: [label, total, every=]
  Progress.advance: [amount=]
shelfcast.publishing:
  publish: [session, marts, folder, run_id, report]
shelfcast.publishing.buckets:
  publish_to_bucket: [address, run_id, write]
shelfcast.publishing.database:
  load_database: [variable, schema, marts, source]
shelfcast.publishing.headline:
  headline_scores: [marts]
shelfcast.publishing.history:
  History: [session, relations]
  History.run_id: null
  History.is_published: []
  History.store: [timings]
  History.going_live: []
shelfcast.publishing.marts:
  Marts: [session, relations]
  Marts.rows: [query]
  Marts.stream: [query]
shelfcast.publishing.purchase_orders:
  write: [marts, settings, path]
  sheet_name: [supplier, taken]
shelfcast.publishing.readiness:
  Node: [name, kind, is_ours, is_mart, relation, parents, description=, columns=, grain=]
  Result: [status, started_at, finished_at]
  Project: [nodes, results]
  Project.relations: null
  Project.marts: null
  Project.started: [model]
  Project.timings: []
  Project.unbuilt: []
  Project.failed: [input_tables]
  Project.stale: []
  Project.untested: []
shelfcast.publishing.report:
  render: [marts, settings, run_id]
shelfcast.publishing.report.charts:
  chart_data: [marts, settings, named=]
shelfcast.publishing.report.content:
  page_content: [marts, settings]
  named_series: [content]
shelfcast.publishing.sets:
  publish: [session, marts, folder, run_id, report]
  publish_to_folder: [folder, run_id, write]
  write_set: [session, marts, run_id, report, folder]
shelfcast.publishing.summary:
  summary: [marts, settings]
shelfcast.settings:
  setting: [default, meaning, '*unset=']
  Checked: null
  Formats: null
  InputSource: null
  InputSource.paths: null
  DriverOptions: null
  SignalOptions: null
  Scenario: null
  Reading: null
  Subject: null
  Forecasting: null
  Replenishment: null
  Running: null
  Settings: null
  Settings.worker_count: null
  Settings.window: null
  parse_settings: [declared]
shelfcast.sql:
  literal: [value]
  identifier: [name]
shelfcast.steps: {}
shelfcast.steps.clusters:
  store_clusters: [checked, store_sales]
shelfcast.steps.ensemble:
  ensemble: [session, training_set, members, further=]
shelfcast.steps.events:
  event_days: [checked, rules, periods, stores=]
shelfcast.steps.forecast:
  forecast: [name, session, training_set, parameters]
  forecast_further: [session, training_set, reach]
shelfcast.steps.freaks:
  freak_values: [session, demand_set]
shelfcast.steps.grids:
  cube: [rows, columns, nodes, periods]
  grid: [rows, column, nodes, periods, usual]
  held_cube: [rows, columns, nodes, periods, room]
  release_cubes: []
shelfcast.steps.heartbeat:
  Heartbeat: [quiet=]
  Heartbeat.__call__: [event]
  Heartbeat.beat: []
  start_heartbeat: [quiet=]
shelfcast.steps.ingest:
  ingest: [name, session, place]
shelfcast.steps.judgements:
  series_judgements: [session, training_set]
shelfcast.steps.launches:
  launched: [ensemble, warehouse, fair]
  likenesses_of: [warehouse, series]
  planned_rows: [launches, warehouse, is_whole]
  planned_what_ifs: [launches, warehouse]
shelfcast.steps.memory:
  Budget: [total, workers, spare]
  Budget.of: [settings, session]
  Budget.overrun: []
shelfcast.steps.once: {}
shelfcast.steps.order_inputs:
  batches: [series, cells_per_series, workers]
  with_defaults: [given, settings]
  terms_in: [rows]
  supply_in: [rows, periods]
  longest_step: [forecasts]
  persistence_in: [rows]
  outlook_in: [forecasts, steps, persistence, rows, settings]
shelfcast.steps.orders:
  order_plan: [session, training_set, forecasts, final_forecasts, series_stock, persistence=]
shelfcast.steps.plugin:
  Plugin: null
  Plugin.configure_connection: [conn]
  register: [owner]
shelfcast.steps.pools:
  wide_pools: [warehouse]
  learned_pools: [warehouse]
  learned_sample: [warehouse, groups=, most=]
  through: [label, warehouse, batches, work]
shelfcast.steps.preflight:
  check: [settings]
  misspelt: [names]
  left_out: [settings]
shelfcast.steps.publish:
  Request: null
  Outcome: [status, lines]
  answer: [session, request]
shelfcast.steps.publisher:
  Versions: [versions]
  register_publisher: [checked]
shelfcast.steps.query:
  Query: [session, text]
  Query.where: [condition]
  Query.frame: [key, indices, order=]
  Query.batches: [key, indices, columns]
  Query.by_step: [series, steps, columns]
shelfcast.steps.screening:
  Screened: [role, name, column_name, marks_promotion, dropped_because]
  screen: [drivers, values, parts, folds, periods=]
shelfcast.steps.setup:
  SettingsCheck: [settings, problem]
  InputFolder: [settings, folder]
  check_settings: [declared]
  input_folder: [session, checked, demo_stores, demo_products]
shelfcast.steps.significance:
  significance_tests: [session, training_set, forecasts, outside]
shelfcast.steps.simulation:
  simulate: [session, training_set, forecasts, series_costs, replay_set=]
shelfcast.steps.studies:
  studies: [session, training_set]
shelfcast.steps.tables:
  only_row: [relation]
  settings_in: [relation]
  arrays: [relation]
  forecasters_in: [rows]
  from_rows: [kind, rows]
  from_arrays: [columns]
  from_cells: [grids]
  layers: [names, values]
  finished: [table]
  stack: []
  renumbered: [table, series]
shelfcast.steps.totals:
  totals: [session, training_set, forecasts]
shelfcast.steps.training_set:
  Warehouse: [session, training_set, '*horizon=']
  Warehouse.of: [series]
  Warehouse.relation: [name]
  Warehouse.rows: [name]
  Warehouse.query: [text]
  Warehouse.nodes: null
  Warehouse.series: null
  Warehouse.leaves: null
  Warehouse.indices: null
  Warehouse.folds: null
  Warehouse.calendar: null
  Warehouse.store_attributes: null
  Warehouse.series_trading: null
  Warehouse.outcomes: null
  Warehouse.fair_outcomes: null
  Warehouse.forecasts: [rows, names]
  Warehouse.store_sales: []
  Warehouse.training_set: ['*on_parts', '*groups', '*with_level=']
  Warehouse.plans_and_sales: ['*on_parts']
  Warehouse.demand: ['*on_parts', '*smoothed']
  Warehouse.grid: [table, column, nodes, usual=]
shelfcast.steps.tuning:
  Problem: [message]
  tune_forecasters: [session, training_set]
shelfcast.steps.turns:
  one_heavy_step: [step]
shelfcast.steps.what_ifs:
  what_ifs_in: [warehouse]
  what_if_rows: [tried, warehouse]
shelfcast.steps.work:
  warehouse_file: [session]
  work_folder: [session, settings]
  kept_for: [step, session, settings]
  gathered: [session, tables]
shelfcast.storage:
  is_remote: [place]
  path_of: [text]
  reaching: [place]
  local_copy: [path, scratch]
