version: 2

models:
  - name: int_calendar_events
    description: One row per holiday or retail event and day of the calendar.
  - name: int_days
    description: One row per day of those periods.
  - name: int_origins
    description: One row per period at which a fold, a tuning trial or a learner is fitted.
  - name: int_folds
    description: "One row per origin: warm-up, scored or final."
  - name: int_periods
    description: One row per period, from the first whole one to the end of the horizon.
  - name: int_sales_grains
    description: One row per channel, with what its rows cover.
  - name: int_whole_periods
    description: One row per period that the sales cover whole.
  - name: int_driver_reach
    description: One row per scope and part that it covers.
  - name: int_driver_rows
    description: One row per plan, event, launch or signal value.
  - name: int_driver_scopes
    description: One row per driver and set of keys.
  - name: int_drivers
    description: One row per plan, event or signal.
  - name: int_part_drivers
    description: One row per part and period, with a column for each driver.
  - name: int_plan_periods
    description: One row per plan scope and period, with gaps filled.
  - name: int_plan_slots
    description: One row per scope and listed day or period.
  - name: int_signal_periods
    description: One row per signal scope and period, as known at its end.
  - name: int_usual_closures
    description: One row per scope and weekday that is usually closed.
  - name: int_naive_errors
    description: One row per series and origin.
  - name: int_outside_errors
    description: The outside forecasts that have an actual.
  - name: int_outside_forecasts
    description: One row per outside forecaster, series and period.
  - name: int_outside_shared
    description: The outside forecasts that the ensemble's backtests also cover.
  - name: int_backtest_periods
    description: One row per series, scored origin and horizon, with how many forecasters cover it.
  - name: int_scored_periods
    description: One row per series, scored origin and horizon, with what every forecaster is scored against.
  - name: int_scored_errors
    description: One row per forecaster, series, scored origin and horizon, with the actual.
  - name: int_shared_errors
    description: The scored errors where every forecaster has one.
  - name: int_forecast_findings
    description: One row per kind of finding about series, and one for rough intervals.
  - name: int_series_findings
    description: One row per series and judgement that changed its forecast.
  - name: int_input_findings
    description: One row per finding about files and lookups.
  - name: int_plan_findings
    description: One row per finding about plans, stock, overrides and outside forecasts.
  - name: int_sales_findings
    description: One row per finding about sales, folds and fits.
  - name: int_history_entries
    description: One row per series and future period.
  - name: int_run_facts
    description: This run's data span, settings and versions. One row.
  - name: int_stored_forecasts
    description: One row per stored forecast.
  - name: int_error_persistence
    description: One row per forecaster, origin and distance in periods, with the correlation of errors that far apart.
  - name: int_ensemble_rows
    description: Every forecast with its dates, including those past the horizon that only the orders use.
  - name: int_forecasts
    description: One row per forecaster, series, origin and horizon.
  - name: int_member_outputs
    description: All the forecasters' tables together.
  - name: int_parameters
    description: One row per forecaster that runs and tuning group.
  - name: int_series_labels
    description: One row per series, with its series keys alone.
  - name: int_adjusted_forecasts
    description: One row per forecaster, series and future period.
  - name: int_applied_overrides
    description: One row per series and overridden period.
  - name: int_final_forecasts
    description: "One row per series and future period: the ensemble."
  - name: int_override_reach
    description: One row per override and series that it covers.
  - name: int_override_shares
    description: One row per timely override and series.
  - name: int_series_costs
    description: One row per series, with its price and costs for a unit.
  - name: int_series_stock
    description: One row per series, with its terms, its stock and a list of its deliveries.
  - name: int_stock_rows
    description: One row per stock row, with its series.
  - name: int_node_periods
    description: One row per node and period, with its sales, opening and drivers.
  - name: int_nodes
    description: One row per series, and per part that is forecast.
  - name: int_panel
    description: One row per node and period, past and future, with its availability and demand.
  - name: int_part_keys
    description: Which keys cut the sales into parts. One row.
  - name: int_part_panel
    description: One row per part and period, with its drivers.
  - name: int_sold_parts
    description: One row per part that has sales lines.
  - name: int_part_sales
    description: One row per part and period with sales lines.
  - name: int_parts
    description: One row per part. Without finer plans, a part is a series.
  - name: int_series
    description: One row per series.
  - name: int_series_sales
    description: One row per series and whole period, with no gaps.
  - name: int_store_sales
    description: One row per store and period with sales lines.
  - name: int_planning_reach
    description: How many periods past an origin the orders look. One row.
  - name: int_planning_forecasts
    description: One row per forecaster, published origin, series and step. The ensemble's run past the horizon.
  - name: int_order_forecasts
    description: One row per series and step that today's orders look at, with overrides applied.
  - name: int_reviews
    description: One row per review in the replay.
  - name: int_review_overrides
    description: One row per replayed review, series and step that an override had set by then.
  - name: replay_set
    description: The names of the relations that the recommended orders are replayed from. One row.
  - name: int_stocked_products
    description: The products whose terms and costs apply to each series. A new store's are those sold elsewhere.
  - name: int_series_products
    description: One row per series and product sold in it.
  - name: int_series_classes
    description: One row per series, with its ABC class and mean demand.
  - name: int_series_terms
    description: One row per series, with the terms on which it is ordered.
  - name: int_deliveries
    description: One row per delivery, with its series and whether it counts.
  - name: int_order_findings
    description: One row per finding about stock, deliveries, terms and the service reached.
  - name: int_series_order_findings
    description: One row per series and finding about its orders.
  - name: int_coming
    description: One row per product or store that is about to go on sale.
  - name: int_likenesses
    description: One row per product or store that names a likeness, with the one that is used.
  - name: int_recent_range
    description: One row per outlet and product that sold in the last year, if anything is about to go on sale.
  - name: int_listed_range
    description: One row per store and product that the plans, stock or deliveries name together, if either is new.
  - name: int_product_placements
    description: One row per new product and outlet that will sell it.
  - name: int_store_ranges
    description: One row per new store, channel and product that it will sell.
  - name: int_planned_series
    description: One row per series that has no sales lines, but is about to go on sale.
  - name: int_launches
    description: One row per series, with its start, its likeness and the codes that launches are compared by.
  - name: int_launch_findings
    description: One row per series and finding about its launch.
  - name: int_errors_by_age
    description: One row per scored forecast, with the series' age at its origin. It has those made before a launch too.
  - name: int_scenario_rows
    description: One row per scenario, plan, date and scope, with whether it changes the plan.
  - name: int_scenario_reach
    description: One row per set of keys in the scenarios and part that it covers.
  - name: int_scenario_plans
    description: One row per scenario, node, period and plan whose value it changes.
  - name: int_scenario_effects
    description: One row per scenario, node that it moves and step, with its sales under the plan and the scenario.
  - name: int_scenario_findings
    description: One row per finding about the scenarios.
  - name: int_node_prices
    description: One row per node that a scenario moves, with what a unit of it costs and brings.
  - name: int_outside_days
    description: One row per outside forecast and day that it covers.
  - name: int_outside_periods
    description: One row per outside forecaster, series and period, with whether it covers the whole period.
  - name: int_day_shares
    description: One row per day, with its usual share of its period's sales.
  - name: int_store_calendars
    description: One row per store, with the country whose holidays it keeps, or '' for the setting's.
