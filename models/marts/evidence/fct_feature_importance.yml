version: 2

models:
  - name: fct_feature_importance
    description: >
      What the learners rely on, on one scale. One row per forecaster, feature.
    config:
      meta:
        grain: [forecaster, feature]
        required: [forecaster, feature]
    columns:
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
      - name: feature
        data_type: varchar
        description: "The feature, as family__name."
      - name: label
        data_type: varchar
        description: The feature in the user's own words.
      - name: feature_group
        data_type: varchar
        description: "history, season, events, plans, signals or attributes."
      - name: importance
        data_type: double
        description: Share of the movement in predictions when features are shuffled. A forecaster's shares add up to 1.
