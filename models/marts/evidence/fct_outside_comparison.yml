version: 2

models:
  - name: fct_outside_comparison
    description: >
      Another system against the ensemble, on the periods that both cover. One row per forecaster.
    config:
      meta:
        grain: [forecaster]
        required: [forecaster]
    columns:
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
      - name: series_count
        data_type: bigint
        description: Series covered.
      - name: point_count
        data_type: bigint
        description: Forecasts compared with an actual.
      - name: outside_horizon
        data_type: double
        description: "How many periods ahead it forecast, on average."
      - name: ensemble_horizon
        data_type: double
        description: The same for the ensemble.
      - name: outside_wape
        data_type: double
        description: Its WAPE.
      - name: ensemble_wape
        data_type: double
        description: The ensemble's WAPE.
      - name: gain
        data_type: double
        description: Share of its error that the ensemble removes.
      - name: adjusted_p_value
        data_type: double
        description: The p-value after Holm's adjustment. The verdict uses it.
      - name: verdict
        data_type: varchar
        description: "The conclusion in words, at the 5% level."
      - name: left_out_count
        data_type: bigint
        description: "Periods of a series that were not scored, because its forecasts made in time covered only some of their days."
