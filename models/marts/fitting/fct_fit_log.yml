version: 2

models:
  - name: fct_fit_log
    description: >
      Every fit, with those that failed or were skipped. One row per fit_number.
    data_tests:
      - one_row_per:
          name: fct_fit_log_keeps_its_grain
          arguments:
            mart: ref('shelfcast', 'fct_fit_log')
            columns: [fit_number]
      - holds:
          name: fct_fit_log_is_consistent
          arguments:
            mart: ref('shelfcast', 'fct_fit_log')
            condition: "(status = 'ok') = (reason is null)"
    columns:
      - name: fit_number
        data_type: bigint
        description: The row's number within this build.
        constraints: [{type: not_null}]
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
      - name: origin
        data_type: date
        description: First day of the last period that the forecast could see.
      - name: fold_role
        data_type: varchar
        description: "warmup, scored or final."
      - name: series_id
        data_type: varchar
        description: The series; null for a fit over many.
      - name: status
        data_type: varchar
        description: "ok, fallback or skipped."
      - name: reason
        data_type: varchar
        description: Why it was not ok.
      - name: seconds
        data_type: double
        description: Time taken.
