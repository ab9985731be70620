version: 2

models:
  - name: int_calendar_events
    description: One row per holiday or retail event and day of the calendar.
  - name: int_coming
    description: One row per product or store that is about to go on sale.
  - name: int_day_shares
    description: One row per day, with its usual share of its period's sales.
  - name: int_days
    description: One row per day of those periods.
  - name: int_driver_reach
    description: One row per scope and part that it covers.
  - name: int_driver_rows
    description: One row per plan, event, launch or signal value.
  - name: int_driver_scopes
    description: One row per driver and set of keys.
  - name: int_drivers
    description: One row per plan, event or signal.
  - name: int_folds
    description: 'One row per origin: warm-up, scored or final.'
  - name: int_launches
    description: One row per series, with its start, its likeness and the codes that launches are compared by.
  - name: int_likenesses
    description: One row per product or store that names a likeness, with the one that is used.
  - name: int_listed_range
    description: One row per store and product that the plans, stock or deliveries name together, if either is new.
  - name: int_node_periods
    description: One row per node and period, with its sales, opening and drivers.
  - name: int_nodes
    description: One row per series, and per part that is forecast.
  - name: int_origins
    description: One row per period at which a fold, a tuning trial or a learner is fitted.
  - name: int_panel
    description: One row per node and period, past and future, with its availability and demand.
  - name: int_part_drivers
    description: One row per part and period, with a column for each driver.
  - name: int_part_keys
    description: Which keys cut the sales into parts. One row.
  - name: int_part_panel
    description: One row per part and period, with its drivers.
  - name: int_part_sales
    description: One row per part and period with sales lines.
  - name: int_parts
    description: One row per part. Without finer plans, a part is a series.
  - name: int_periods
    description: One row per period, from the first whole one to the end of the horizon.
  - name: int_plan_periods
    description: One row per plan scope and period, with gaps filled.
  - name: int_plan_slots
    description: One row per scope and listed day or period.
  - name: int_planned_series
    description: One row per series that has no sales lines, but is about to go on sale.
  - name: int_planning_reach
    description: How many periods past an origin the orders look. One row.
  - name: int_product_placements
    description: One row per new product and outlet that will sell it.
  - name: int_recent_range
    description: One row per outlet and product that sold in the last year, if anything is about to go on sale.
  - name: int_sales_grains
    description: One row per channel, with what its rows cover.
  - name: int_recurring_events
    description: One row per set of days on which one of the user's events has come more than once.
  - name: int_scenario_plans
    description: One row per scenario, node, period and plan whose value it changes.
  - name: int_scenario_reach
    description: One row per set of keys in the scenarios and part that it covers.
  - name: int_scenario_rows
    description: One row per scenario, plan, date and scope, with whether it changes the plan.
  - name: int_series
    description: One row per series.
  - name: int_series_labels
    description: One row per series, with its series keys alone.
  - name: int_series_products
    description: One row per series and product sold in it.
  - name: int_series_sales
    description: One row per series and whole period, with no gaps.
  - name: int_signal_periods
    description: One row per signal scope and period, as known at its end.
  - name: int_sold_parts
    description: One row per part that has sales lines.
  - name: int_store_calendars
    description: One row per store, with the country whose holidays it keeps, or '' for the setting's.
  - name: int_store_ranges
    description: One row per new store, channel and product that it will sell.
  - name: int_store_sales
    description: One row per store and period with sales lines.
  - name: int_usual_closures
    description: One row per scope and weekday that is usually closed.
  - name: int_whole_periods
    description: One row per period that the sales cover whole.
  - name: int_stock_rows
    description: One row per stock row, with its series.
  - name: int_outlet_periods
    description: One row per store, channel and period, with its number of sales lines and the share that was open.
  - name: int_unknown_sales
    description: One row per series and newest period whose sales have not all arrived, with the reason.
  - name: int_stock_points
    description: >
      One row per series, and one for what each warehouse holds for its stores' series. The warehouses' rows carry
      on the series' numbers.
  - name: int_stock_counts
    description: One row per stock point that the stock input lists, with its rows added up.
  - name: int_sales_end
    description: The last day that the sales cover, and each weekday's share of them. One row.
  - name: int_series_levels
    description: One row per series or warehouse's stock and level of total_levels, with its member.
