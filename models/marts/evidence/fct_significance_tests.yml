version: 2

models:
  - name: fct_significance_tests
    description: >
      Whether differences between forecasters are real. One row per test, forecaster,
      other_forecaster.
    config:
      meta:
        grain: [test, forecaster, other_forecaster]
        required: [test, forecaster]
        rules:
          is_consistent: >-
            p_value between 0 and adjusted_p_value
    columns:
      - name: test
        data_type: varchar
        description: "diebold_mariano, paired_t or pesaran_timmermann."
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
      - name: other_forecaster
        data_type: varchar
        description: The one it is compared with; null for pesaran_timmermann.
      - name: point_count
        data_type: bigint
        description: Periods or folds of evidence.
      - name: estimate
        data_type: double
        description: "Mean scaled loss less the other's, or hit rate above chance."
      - name: statistic
        data_type: double
        description: "The test statistic, allowing for shared shocks."
      - name: p_value
        data_type: double
        description: The chance of so large a difference if there were none.
      - name: adjusted_p_value
        data_type: double
        description: The p-value after Holm's adjustment. The verdict uses it.
      - name: statistic_if_independent
        data_type: double
        description: "The textbook statistic, which takes series as independent. It overstates."
      - name: verdict
        data_type: varchar
        description: "The conclusion in words, at the 5% level."
