version: 2

models:
  - name: fct_studies
    description: >
      Backtests of variants. Empty unless the studies setting asks for some. One row per study,
      forecaster, variant.
    config:
      meta:
        grain: [study, forecaster, variant]
        required: [study, forecaster, variant]
    columns:
      - name: study
        data_type: varchar
        description: "drivers, grouping or smoothing."
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
      - name: variant
        data_type: varchar
        description: What the forecaster was given.
      - name: compared_with
        data_type: varchar
        description: The variant that the gain is measured from.
      - name: p50_mase
        data_type: double
        description: MASE of the median.
      - name: p50_wape
        data_type: double
        description: WAPE of the median.
      - name: gain
        data_type: double
        description: Share of that variant's MASE that this one removes.
      - name: p_value
        data_type: double
        description: The chance of so large a difference if there were none.
      - name: adjusted_p_value
        data_type: double
        description: The p-value after Holm's adjustment. The verdict uses it.
      - name: verdict
        data_type: varchar
        description: "The conclusion in words, at the 5% level."
