version: 2

models:
  - name: driver_screening
    description: One row per driver, with the reason if it is dropped.
  - name: event_days
    description: One row per holiday or retail event and day.
  - name: int_calendar_events
    description: One row per holiday or retail event and day of the calendar.
  - name: int_coming
    description: One row per product or store that is about to go on sale.
  - name: int_days
    description: One row per day, with its period and its share of that.
  - name: int_driver_reach
    description: One row per scope and sub-series that it covers.
  - name: int_driver_rows
    description: One row per plan, event, launch or signal value.
  - name: int_driver_scopes
    description: One row per driver and set of keys.
  - name: int_drivers
    description: One row per plan, event or signal.
  - name: int_folds
    description: 'One row per origin: warm-up, scored or final.'
  - name: int_launches
    description: One row per series, with its start, its like item and the codes that launches are compared by.
  - name: int_like_items
    description: One row per product or store that names a like item, with the one that is used.
  - name: int_node_periods
    description: One row per node and period, with its sales, opening and drivers.
  - name: int_nodes
    description: One row per series, and per sub-series that is forecast.
  - name: int_outlet_periods
    description: One row per store, channel and period, with its number of sales lines and the share that was open.
  - name: int_panel
    description: One row per node and period, past and future, with its availability and demand.
  - name: int_periods
    description: One row per period, from the first whole one to the end of the horizon.
  - name: int_plan_periods
    description: One row per plan scope and period, with gaps filled.
  - name: int_plan_slots
    description: One row per scope and listed day or period.
  - name: int_planned_series
    description: One row per series that has no sales lines, but is about to go on sale.
  - name: int_recurring_events
    description: One row per set of days on which one of the user's events has come more than once.
  - name: int_sales_end
    description: The last day that the sales cover, and each weekday's share of them. One row.
  - name: int_sales_grains
    description: One row per channel, with what its rows cover.
  - name: int_scenario_plans
    description: One row per scenario, node, period and plan whose value it changes.
  - name: int_scenario_rows
    description: One row per scenario, plan, date and scope, with whether it changes the plan.
  - name: int_series
    description: One row per series.
  - name: int_series_levels
    description: One row per series or warehouse's stock and level of total_levels, with its member.
  - name: int_series_products
    description: One row per series and product that it sells, or is stocked with.
  - name: int_series_sales
    description: One row per series and whole period, with no gaps.
  - name: int_sold_subseries
    description: One row per sub-series that has sales lines.
  - name: int_stock_points
    description: One row per series, and one for what each warehouse holds for its stores' series. The warehouses' rows carry on the series' numbers.
  - name: int_store_calendars
    description: One row per store, with the country whose holidays it keeps, or '' for the setting's.
  - name: int_store_sales
    description: One row per store and period with sales lines.
  - name: int_subseries
    description: One row per sub-series. Without finer plans, a sub-series is a series.
  - name: int_subseries_drivers
    description: One row per sub-series and period, with a column for each driver.
  - name: int_subseries_keys
    description: Which keys cut the sales into sub-series. One row.
  - name: int_subseries_panel
    description: One row per sub-series and period, with its drivers.
  - name: int_subseries_sales
    description: One row per sub-series and period with sales lines.
  - name: int_unknown_sales
    description: One row per series and newest period whose sales have not all arrived, with the reason.
  - name: missing_sales
    description: One row per outlet and newest period whose sales have not all arrived.
  - name: order_reach
    description: One row that says how many periods past an origin the orders have to look.
