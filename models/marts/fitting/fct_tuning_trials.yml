version: 2

models:
  - name: fct_tuning_trials
    description: >
      Every tuning trial. One row per forecaster, tuning_group, trial.
    data_tests:
      - one_row_per:
          name: fct_tuning_trials_keeps_its_grain
          arguments:
            mart: ref('shelfcast', 'fct_tuning_trials')
            columns: [forecaster, tuning_group, trial]
    columns:
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
        constraints: [{type: not_null}]
      - name: tuning_group
        data_type: varchar
        description: The group of series that shares parameters.
        constraints: [{type: not_null}]
      - name: trial
        data_type: bigint
        description: Its number. 0 is the defaults.
        constraints: [{type: not_null}]
      - name: params
        data_type: varchar
        description: "Its parameters, as JSON."
      - name: p50_mase
        data_type: double
        description: MASE of the median.
      - name: seconds
        data_type: double
        description: Time taken.
      - name: is_chosen
        data_type: boolean
        description: Whether it won.
