version: 2

models:
  - name: fct_plan_effects
    description: >
      The linear model's coefficients, for the plans and events that vary in a series. One row per
      series_id, feature.
    data_tests:
      - one_row_per:
          name: fct_plan_effects_keeps_its_grain
          arguments:
            mart: ref('shelfcast', 'fct_plan_effects')
            columns: [series_id, feature]
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
        constraints: [{type: not_null}]
      - name: feature
        data_type: varchar
        description: "The feature, as family__name."
        constraints: [{type: not_null}]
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
