version: 2

models:
  - name: fct_plan_effects
    description: >
      The linear model's coefficients, for the plans and events that vary in a series. One row per
      series_id, feature.
    config:
      meta:
        grain: [series_id, feature]
        required: [series_id, feature]
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
      - name: feature
        data_type: varchar
        description: "The feature, as family__name."
      - name: label
        data_type: varchar
        description: The feature in the user's own words.
      - name: coefficient
        data_type: double
        description: Change in log(sales / mean + 0.15) for one unit.
      - name: uplift
        data_type: double
        description: Relative change in sales for one unit; 0.25 is a quarter more. Null for prices.
      - name: elasticity
        data_type: double
        description: "Percent change in sales for 1% on the price. Null for other plans."
