version: 2

models:
  - name: fct_feature_group_importance
    description: >
      Feature importance, added up by group. One row per forecaster, feature_group.
    config:
      meta:
        grain: [forecaster, feature_group]
        required: [forecaster, feature_group]
        rules:
          is_consistent: >-
            importance between 0 and 1.000001
    columns:
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
      - name: feature_group
        data_type: varchar
        description: "history, season, events, plans, signals or attributes."
      - name: importance
        data_type: double
        description: Share of the movement in predictions when features are shuffled. A forecaster's shares add up to 1.
