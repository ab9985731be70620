version: 2

models:
  - name: fct_overrides
    description: >
      What became of each override, and its forecast value added. One row per override_id.
    config:
      meta:
        grain: [override_id]
        required: [override_id]
    columns:
      - name: override_id
        data_type: bigint
        description: The override's number within this build.
      - name: file
        data_type: varchar
        description: The file or table that the row came from.
      - name: line
        data_type: bigint
        description: "Its line in that file, or its row in a table."
      - name: store_id
        data_type: varchar
        description: The store that it names; null for all.
      - name: region
        data_type: varchar
        description: The region that it names; null for all.
      - name: channel
        data_type: varchar
        description: The channel that it names; null for all.
      - name: category
        data_type: varchar
        description: The category that it names; null for all.
      - name: product_id
        data_type: varchar
        description: The product that it names; null for all.
      - name: period_start
        data_type: date
        description: First day of the period.
      - name: override_forecast
        data_type: double
        description: The figure given.
      - name: made_on
        data_type: date
        description: The day it was made.
      - name: reason
        data_type: varchar
        description: The reason given.
      - name: status
        data_type: varchar
        description: "applied, superseded, made too late, negative, matches no series, or no forecast for its period."
      - name: series_count
        data_type: bigint
        description: Series that it was applied to.
      - name: model_forecast
        data_type: double
        description: The model's forecast for those.
      - name: final_forecast
        data_type: double
        description: Its share for those.
      - name: actual
        data_type: double
        description: "Their sales, once known."
      - name: model_error
        data_type: double
        description: "The model's absolute errors, added up."
      - name: override_error
        data_type: double
        description: "The override's absolute errors, added up."
      - name: value_added
        data_type: double
        description: The error that it removed. Negative means the model was better.
      - name: date
        data_type: date
        description: "Its date as given. Several dates in one period each stand for their own day, and share the period's figures."
      - name: last_day
        data_type: date
        description: The last day of the fiscal week or period that it names; otherwise its date.
      - name: levels
        data_type: varchar
        description: The total_levels that it names, with their values, as JSON.
