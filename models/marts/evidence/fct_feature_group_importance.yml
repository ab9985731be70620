version: 2

models:
  - name: fct_feature_group_importance
    description: >
      Feature importance, added up by group. One row per forecaster, feature_group.
    data_tests:
      - one_row_per:
          name: fct_feature_group_importance_keeps_its_grain
          arguments:
            mart: ref('shelfcast', 'fct_feature_group_importance')
            columns: [forecaster, feature_group]
      - holds:
          name: fct_feature_group_importance_is_consistent
          arguments:
            mart: ref('shelfcast', 'fct_feature_group_importance')
            condition: "importance between 0 and 1.000001"
    columns:
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
        constraints: [{type: not_null}]
      - name: feature_group
        data_type: varchar
        description: "history, season, events, plans, signals or attributes."
        constraints: [{type: not_null}]
      - name: importance
        data_type: double
        description: Share of the movement in predictions when features are shuffled. A forecaster's shares add up to 1.
