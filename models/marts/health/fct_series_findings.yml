version: 2

models:
  - name: fct_series_findings
    description: >
      Each judgement that changed a series' forecast, with its reason and what to supply if it is
      wrong. One row per series_id, finding.
    config:
      meta:
        grain: [series_id, finding]
        required: [series_id, finding, severity, reason, fix]
        rules:
          periods_are_in_order: >-
            first_period <= last_period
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
      - name: finding
        data_type: varchar
        description: The kind of judgement. fct_data_health counts each kind.
      - name: severity
        data_type: varchar
        description: "error if its order is withheld, warning if a planner should look at it, else info."
      - name: first_period
        data_type: date
        description: First day of the first period that it is about.
      - name: last_period
        data_type: date
        description: First day of the last one.
      - name: period_count
        data_type: integer
        description: How many periods it is about.
      - name: reason
        data_type: varchar
        description: What was seen in this series.
      - name: fix
        data_type: varchar
        description: What to supply if the judgement is wrong.
      - name: advice
        data_type: varchar
        description: "What a buyer or planner can do about it, where fix is for the data team."
