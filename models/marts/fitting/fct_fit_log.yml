version: 2

models:
  - name: fct_fit_log
    description: >
      Every fit, with those that failed or were skipped. One row per fit_number.
    config:
      meta:
        grain: [fit_number]
        required: [fit_number]
        rules:
          is_consistent: >-
            (status = 'ok') = (reason is null)
    columns:
      - name: fit_number
        data_type: bigint
        description: The row's number within this build.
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
