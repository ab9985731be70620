version: 2

models:
  - name: fct_tuning_trials
    description: >
      Every tuning trial. One row per forecaster, tuning_group, trial.
    config:
      meta:
        grain: [forecaster, tuning_group, trial]
        required: [forecaster, tuning_group, trial]
    columns:
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
      - name: tuning_group
        data_type: varchar
        description: The group of series that shares parameters.
      - name: trial
        data_type: bigint
        description: Its number. 0 is the defaults.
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
