version: 2

models:
  - name: fct_scenario_forecasts
    description: >
      The ensemble's forecast under each what-if plan, before overrides. Changes are against the
      real plan. One row per scenario, series_id, period_start.
    config:
      meta:
        grain: [scenario, series_id, period_start]
        required: [series_id]
        rules:
          is_consistent: >-
            forecast >= 0
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
      - name: store_id
        data_type: varchar
        description: The store; null if it is not a series key.
      - name: region
        data_type: varchar
        description: The region; null if it is not a series key.
      - name: channel
        data_type: varchar
        description: The channel; null if it is not a series key.
      - name: category
        data_type: varchar
        description: The category; null if it is not a series key.
      - name: product_id
        data_type: varchar
        description: The product; null if it is not a series key.
      - name: scenario
        data_type: varchar
        description: Its name in the scenarios input.
      - name: period_start
        data_type: date
        description: First day of the period.
      - name: horizon
        data_type: integer
        description: "Periods ahead, from 1."
      - name: forecast
        data_type: double
        description: The mean under the scenario.
      - name: plan_forecast
        data_type: double
        description: "The mean under the real plan, as in fct_forecasts."
      - name: units_change
        data_type: double
        description: Null unless the measure is units.
      - name: revenue_change
        data_type: double
        description: "It counts a change of price on every unit, not only on the extra ones. Null if the measure is orders, or if no price is known."
      - name: margin_change
        data_type: double
        description: The change in revenue less the cost of the extra units. Null where a unit_cost is needed and not given.
      - name: is_named
        data_type: boolean
        description: "Whether the scenario changes this series' own plan in this period. Others move as its neighbours, or because of the period before or after."
      - name: is_outside_history
        data_type: boolean
        description: "Whether the scenario asks for something here that the past has not shown, so that its effect was held back or is unknown."
      - name: plan_changes
        data_type: varchar
        description: "What the scenario changes here, as in 'promo from 0 to 1'. Null unless is_named."
